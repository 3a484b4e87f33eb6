using Backshift.Inference;
using MathNet.Numerics.Distributions;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Validation;

/// <summary>One replication of a study: its random stream and what it found. Tests are at 5% and intervals at 95%.</summary>
internal sealed class Replication(int observations, long seed)
{
    /// <summary>The theory of a method that is used where it does not hold, and whose limit has no simple form.</summary>
    public const double Invalid = double.NaN;

    private const double Critical = 1.959963984540054;
    private readonly List<Entry> records = [];

    public static ForecastOptions Limits { get; } = new() { Levels = [95] };

    public static ForecastOptions WiderLimits { get; } = Limits with { ParameterUncertainty = true };

    public int N => observations;

    public Draws Draw { get; } = new(seed);

    public bool RunsCostlyParts { get; init; }

    public IReadOnlyList<Entry> Records => records;

    public string? Failure { get; set; }

    /// <summary>The limiting coverage of an interval whose estimator has <paramref name="ratio"/> times the variance that it claims.</summary>
    public static double CoverageAt(double ratio) => 100 * ((2 * Normal.CDF(0, 1, Critical / Math.Sqrt(ratio))) - 1);

    public void Size(string label, TestResult? result, double theory = 5, Fit? fit = null) => Rejects(Measure.Size, label, result, theory, fit);

    public void Power(string label, TestResult? result) => Rejects(Measure.Power, label, result, Invalid, fit: null);

    /// <summary>The size of a test on one fit and its power on another.</summary>
    public void Test(string label, FitTest test, Fit underNull, Fit underAlternative, double theory = 5)
    {
        Size(label, underNull.Test(test), theory, underNull);
        Power(label, underAlternative.Test(test));
    }

    /// <summary>The size and power of each test that a fit offers of a restriction, from one that holds and one that does not.</summary>
    public void Restrictions(Fit fit, string holds, string fails)
    {
        RestrictedFit right = fit.Restrict(holds), wrong = fit.Restrict(fails);
        (string, Func<RestrictedFit, TestResult?>)[] tests = [("wald", r => r.Wald), ("wald-f", r => r.WaldF), ("lr", r => r.LikelihoodRatio), ("lm", r => r.LagrangeMultiplier)];
        foreach ((string name, Func<RestrictedFit, TestResult?> pick) in tests.Where(test => test.Item2(right) is not null))
        {
            Size($"`{name}`", pick(right), fit: fit);
            Power($"`{name}`", pick(wrong));
        }
    }

    public void Covers(string label, Interval interval, double truth, double theory = 95, IEnumerable<Warning>? warnings = null) =>
        Add(Measure.Coverage, label, double.IsNaN(interval.Lower) || double.IsNaN(interval.Upper) ? null : interval.Lower <= truth && truth <= interval.Upper, theory, warnings);

    public void Covers(string label, Fit fit, string coefficient, double truth, double theory = 95) =>
        Covers(label, fit.Coefficients[coefficient].ConfidenceInterval(), truth, theory, fit.Warnings);

    /// <summary>The coverage of an estimate plus and minus 1.96 standard errors.</summary>
    public void Band(string label, double estimate, double error, double truth, Fit? fit = null) =>
        Covers(label, new Interval(95, estimate - (Critical * error), estimate + (Critical * error)), truth, warnings: fit?.Warnings);

    /// <summary>The coverage of the first and last intervals of a forecast, against the values that came to pass.</summary>
    public void Forecasts(string label, Forecast forecast, double[] future, FittedModel fit)
    {
        foreach (int h in new[] { 1, forecast.Count }.Distinct())
        {
            Covers(Invariant($"{label}, {h} ahead"), forecast[h - 1].Intervals[0], future[h - 1], warnings: fit.Warnings.Concat(forecast.Warnings));
        }
    }

    public void Moment(string label, double value, double theory) => records.Add(new(Measure.Moment, label, value, theory, Warned: false));

    /// <summary>n times the squared error, whose mean tends to the limiting variance of an estimator.</summary>
    public void Variance(string label, double estimate, double truth, double theory) => Moment($"n × MSE, {label}", N * (estimate - truth) * (estimate - truth), theory);

    private void Rejects(Measure kind, string label, TestResult? result, double theory, Fit? fit) =>
        Add(kind, label, result?.PValue is { } p ? p < 0.05 : null, theory, [.. result?.Warnings ?? [], .. fit?.Warnings ?? []]);

    private void Add(Measure kind, string label, bool? happened, double theory, IEnumerable<Warning>? warnings) => records.Add(new(
        kind,
        label,
        happened is { } yes ? (yes ? 100 : 0) : double.NaN,
        theory,
        warnings?.Any(warning => warning.Code is WarningCode.SmallSample or WarningCode.InvalidTest or WarningCode.Biased) == true));
}
