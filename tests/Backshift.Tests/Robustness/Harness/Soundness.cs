using System.Text.RegularExpressions;
using Backshift.Inference;
using Backshift.Reports;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Robustness;

/// <summary>What every result must be: fit to show, with a reason given for whatever number it lacks.</summary>
internal static partial class Soundness
{
    /// <summary>Asserts that a text has no value that is not a number.</summary>
    public static void RequireReadable(string text)
    {
        Match match = NotANumber().Match(text);
        Assert.False(match.Success, match.Value);
    }

    /// <summary>Asserts that a result is sound, given the warnings of the fit that it came from.</summary>
    public static void Require(IDescribable result, IEnumerable<Warning>? warningsOfFit = null)
    {
        Description description = result.Describe();
        RequireReadable(description.ToString());
        RequireReadable(description.ToJson());

        bool warnsItself = description.Warnings.Count > 0;
        bool warned = warnsItself || warningsOfFit?.Any() == true;
        foreach (Coefficient coefficient in CoefficientsOf(result))
        {
            bool mayLackEstimate = warned && result is not Fit;
            Assert.True(double.IsFinite(coefficient.Estimate) || mayLackEstimate, $"No estimate: {coefficient}");

            bool hasError = coefficient.StandardError is > 0 and < double.PositiveInfinity;
            bool isExplained = coefficient.Caveat is not null || warned;
            Assert.True(hasError || isExplained, $"No reason for the standard error: {coefficient}");
        }

        foreach (TestResult test in TestsOf(result))
        {
            RequireTest(test, warned);
        }

        foreach (ForecastPoint point in result as IEnumerable<ForecastPoint> ?? [])
        {
            RequirePoint(point, mayLackValues: warnsItself, mayLackWidth: warned);
        }
    }

    private static IEnumerable<Coefficient> CoefficientsOf(IDescribable result) =>
        result switch
        {
            Fit fit => fit.Coefficients,
            RestrictedFit restricted => restricted.Coefficients ?? Enumerable.Empty<Coefficient>(),
            IEnumerable<Coefficient> coefficients => coefficients,
            _ => [],
        };

    private static IEnumerable<TestResult> TestsOf(IDescribable result) =>
        result switch
        {
            Diagnosis diagnosis => diagnosis.Tests,
            RestrictedFit restricted => [restricted.Wald],
            _ => [],
        };

    private static void RequireTest(TestResult test, bool warned)
    {
        if (double.IsFinite(test.Statistic ?? double.NaN))
        {
            Assert.True(test.PValue is null or (>= 0 and <= 1), $"The p-value of {test.Name} is no probability");
        }
        else
        {
            Assert.True(warned, $"No reason for the result of {test.Name}");
        }
    }

    private static void RequirePoint(ForecastPoint point, bool mayLackValues, bool mayLackWidth)
    {
        IEnumerable<double> lowerLimits = point.Intervals.Reverse().Select(interval => interval.Lower);
        IEnumerable<double> upperLimits = point.Intervals.Select(interval => interval.Upper);
        double[] quantiles = [.. lowerLimits, point.Value, .. upperLimits];
        string shown = $"{point.Time}: {string.Join(' ', quantiles.Select(value => Wording.Number(value)))}";

        bool isFinite = quantiles.Append(point.Mean).All(double.IsFinite);
        bool falls = quantiles.Zip(quantiles.Skip(1)).Any(pair => pair.First > pair.Second);
        bool hasWidth = quantiles[0] != quantiles[^1];
        Assert.True(isFinite || mayLackValues, "No reason for the forecast at " + shown);
        Assert.False(falls, "Limits out of order at " + shown);
        Assert.True(hasWidth || mayLackWidth, "No reason for an interval of no width at " + shown);
    }

    [GeneratedRegex(@".{0,80}(?<!['\w])(NaN|Infinity|∞)(?!['\w]).{0,40}")]
    private static partial Regex NotANumber();
}
