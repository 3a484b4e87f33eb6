using System.Globalization;
using System.Text.RegularExpressions;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Tests.Robustness;

/// <summary>Runs many cases, and at the end fails with every one that went wrong, so that one run shows a whole kind of fault.</summary>
internal sealed partial class Trials : IDisposable
{
    private readonly List<string> faults = [];

    /// <summary>How many times deeper than usual the fuzzers go, from the environment variable BACKSHIFT_FUZZ.</summary>
    public static int Depth { get; } = int.TryParse(Environment.GetEnvironmentVariable("BACKSHIFT_FUZZ"), CultureInfo.InvariantCulture, out int depth) ? depth : 1;

    /// <summary>About one case in <paramref name="every"/>, and others for each <paramref name="key"/>, so that the models share the cases; all of them in a deeper run.</summary>
    public static IEnumerable<T> Share<T>(IEnumerable<T> cases, string key, int every) => cases.Where((_, i) => Depth > 1 || (i + key.Sum(letter => letter)) % every == 0);

    /// <summary>Asserts that a text has no value that is not a number.</summary>
    public static void Readable(string text) => Assert.False(NotANumber().IsMatch(text), NotANumber().Match(text).Value);

    /// <summary>Asserts that a result can be shown, and that whatever number it lacks is explained.</summary>
    public static void Sound(IDescribable result, IEnumerable<Warning>? known = null)
    {
        Description description = result.Describe();
        Readable(description.ToString());
        Readable(description.ToJson());
        bool warned = description.Warnings.Count > 0 || known?.Any() == true;
        foreach (Coefficient c in (result as Fit)?.Coefficients ?? (result as RestrictedFit)?.Coefficients ?? result as IEnumerable<Coefficient> ?? [])
        {
            Assert.True(double.IsFinite(c.Estimate) || (warned && result is not Fit), $"No estimate: {c}");
            Assert.True(c.StandardError is > 0 and < double.PositiveInfinity || c.Caveat is not null || warned, $"No reason for the standard error: {c}");
        }

        foreach (Inference.TestResult test in (result as Diagnosis)?.Tests ?? (result is RestrictedFit restricted ? [restricted.Wald] : []))
        {
            Assert.True(test.Statistic is { } statistic && double.IsFinite(statistic) ? test.PValue is null or (>= 0 and <= 1) : warned, $"No reason for the result of {test.Name}");
        }

        foreach (ForecastPoint point in result as IEnumerable<ForecastPoint> ?? [])
        {
            double[] ladder = [.. point.Intervals.Reverse().Select(interval => interval.Lower), point.Value, .. point.Intervals.Select(interval => interval.Upper)];
            string shown = $"{point.Time}: {string.Join(' ', ladder.Select(value => Wording.Number(value)))}";
            Assert.True(ladder.Append(point.Mean).All(double.IsFinite) || description.Warnings.Count > 0, "No reason for the forecast at " + shown);
            Assert.False(ladder.Zip(ladder.Skip(1)).Any(pair => pair.First > pair.Second), "Limits out of order at " + shown);
            Assert.True(ladder[0] != ladder[^1] || warned, "No reason for an interval of no width at " + shown);
        }
    }

    /// <summary>Runs a case that must succeed.</summary>
    public void Run(string name, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            string? place = error.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains(" Backshift.", StringComparison.Ordinal));
            faults.Add($"{name}: {error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")} {place?.Trim()}");
        }
    }

    /// <summary>Runs a case that may end in one of our own errors.</summary>
    public void RunOrRefuse(string name, Action action) => Run(name, () => Attempt(action));

    /// <summary>Whether the action ran, as against ending in one of our own errors.</summary>
    public static bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (BackshiftException error)
        {
            Readable(error.Message);
            return false;
        }
    }

    public void Dispose() => Assert.True(faults.Count == 0, string.Join('\n', faults.Take(50)));

    [GeneratedRegex(@".{0,80}(?<!['\w])(NaN|Infinity|∞)(?!['\w]).{0,40}")]
    private static partial Regex NotANumber();
}
