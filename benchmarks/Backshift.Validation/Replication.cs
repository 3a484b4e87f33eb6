using Backshift.Inference;
using MathNet.Numerics.Distributions;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Validation;

/// <summary>
/// One replication of a study: its random stream and what it found. Tests are at 5% and intervals at 95%.
/// </summary>
internal sealed class Replication(int observations, long seed)
{
    /// <summary>
    /// The theory of a method that is used where it does not hold, and whose limit has no simple form.
    /// </summary>
    public const double Invalid = double.NaN;

    public const double NominalSize = 5;
    public const double NominalCoverage = 95;

    /// <summary>The 97.5% quantile of the standard normal.</summary>
    private const double CriticalValue = 1.959963984540054;

    private readonly List<Entry> entries = [];

    public static ForecastOptions Limits { get; } = new() { Levels = [NominalCoverage] };

    public static ForecastOptions WiderLimits { get; } = Limits with { ParameterUncertainty = true };

    /// <summary>The sample size.</summary>
    public int N => observations;

    public Draws Draw { get; } = new(seed);

    public bool RunsCostlyParts { get; init; }

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>The message of the error that ended the replication, if one did.</summary>
    public string? Failure { get; set; }

    /// <summary>
    /// The limiting coverage of an interval whose estimator has <paramref name="varianceRatio"/> times the variance
    /// that it claims.
    /// </summary>
    public static double CoverageAt(double varianceRatio) =>
        100 * ((2 * Normal.CDF(0, 1, CriticalValue / Math.Sqrt(varianceRatio))) - 1);

    public void Size(string label, TestResult? result, double theory = NominalSize, Fit? fit = null) =>
        AddRejection(Measure.Size, label, result, theory, fit);

    public void Power(string label, TestResult? result) =>
        AddRejection(Measure.Power, label, result, Invalid, fit: null);

    /// <summary>The size or the power of a test, from its p-value.</summary>
    public void Rejection(Measure kind, string label, double? pValue, double theory, IEnumerable<Warning> warnings)
    {
        double value = pValue.HasValue ? PerCent(pValue < NominalSize / 100) : double.NaN;
        entries.Add(new Entry(kind, label, value, theory, WarnsOfMethod(warnings)));
    }

    /// <summary>The size of a test on one fit and its power on another.</summary>
    public void Test(string label, FitTest test, Fit underNull, Fit underAlternative, double theory = NominalSize)
    {
        Size(label, underNull.Test(test), theory, underNull);
        Power(label, underAlternative.Test(test));
    }

    /// <summary>
    /// The size and power of each test that a fit offers of a restriction, from one that holds and one that does not.
    /// </summary>
    public void Restrictions(Fit fit, string holds, string fails)
    {
        RestrictedFit underNull = fit.Restrict(holds);
        RestrictedFit underAlternative = fit.Restrict(fails);
        AddIfOffered("`wald`", restricted => restricted.Wald);
        AddIfOffered("`wald-f`", restricted => restricted.WaldF);
        AddIfOffered("`lr`", restricted => restricted.LikelihoodRatio);
        AddIfOffered("`lm`", restricted => restricted.LagrangeMultiplier);

        void AddIfOffered(string label, Func<RestrictedFit, TestResult?> test)
        {
            if (test(underNull) is not null)
            {
                Size(label, test(underNull), fit: fit);
                Power(label, test(underAlternative));
            }
        }
    }

    public void Covers(
        string label,
        Interval interval,
        double truth,
        double theory = NominalCoverage,
        IEnumerable<Warning>? warnings = null
    )
    {
        bool isDefined = !double.IsNaN(interval.Lower) && !double.IsNaN(interval.Upper);
        bool covers = interval.Lower <= truth && truth <= interval.Upper;
        double value = isDefined ? PerCent(covers) : double.NaN;
        entries.Add(new Entry(Measure.Coverage, label, value, theory, WarnsOfMethod(warnings)));
    }

    public void Covers(string label, Fit fit, string coefficient, double truth, double theory = NominalCoverage) =>
        Covers(label, fit.Coefficients[coefficient].ConfidenceInterval(), truth, theory, fit.Warnings);

    /// <summary>The coverage of an estimate plus and minus 1.96 standard errors.</summary>
    public void Band(string label, double estimate, double error, double truth, Fit? fit = null)
    {
        double halfWidth = CriticalValue * error;
        var band = new Interval(NominalCoverage, estimate - halfWidth, estimate + halfWidth);
        Covers(label, band, truth, warnings: fit?.Warnings);
    }

    /// <summary>
    /// The coverage of the first and last intervals of a forecast, against the values that came to pass.
    /// </summary>
    public void Forecasts(string label, Forecast forecast, double[] future, FittedModel fit)
    {
        Warning[] warnings = [.. fit.Warnings, .. forecast.Warnings];
        int[] horizons = [1, forecast.Count];
        foreach (int h in horizons.Distinct())
        {
            Covers(Invariant($"{label}, {h} ahead"), forecast[h - 1].Intervals[0], future[h - 1], warnings: warnings);
        }
    }

    public void Moment(string label, double value, double theory) =>
        entries.Add(new Entry(Measure.Moment, label, value, theory, Warned: false));

    /// <summary>n times the squared error, whose mean tends to the limiting variance of an estimator.</summary>
    public void Variance(string label, double estimate, double truth, double theory)
    {
        double error = estimate - truth;
        Moment($"n × MSE, {label}", N * error * error, theory);
    }

    private static double PerCent(bool happened) => happened ? 100 : 0;

    private static bool WarnsOfMethod(IEnumerable<Warning>? warnings) =>
        warnings is not null
        && warnings.Any(warning =>
            warning.Code is WarningCode.SmallSample or WarningCode.InvalidTest or WarningCode.Biased
        );

    private void AddRejection(Measure kind, string label, TestResult? result, double theory, Fit? fit) =>
        Rejection(kind, label, result?.PValue, theory, [.. result?.Warnings ?? [], .. fit?.Warnings ?? []]);
}
