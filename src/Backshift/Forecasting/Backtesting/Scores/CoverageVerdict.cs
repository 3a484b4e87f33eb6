using MathNet.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Says at which levels and horizons the intervals cover too much or too little. Horizons are judged in stretches that
/// double (1, 2 to 3, 4 to 7), each by a binomial test with Bonferroni's allowance for the number of tests. Forecasts
/// that overlap miss together, so a stretch has only as many trials as its last horizon has forecasts that do not.
/// </summary>
internal static class CoverageVerdict
{
    private const double Significance = 0.05;

    /// <summary>
    /// In a long record any gap is significant. One matters once the misses are off by this factor, as for a 95%
    /// interval that holds under 93.75% or over 96%.
    /// </summary>
    private const double LeastFactor = 1.25;

    private const string NothingFound = "These forecasts do not show that the intervals cover too much or too little.";

    private enum Finding
    {
        None,
        TooLittle,
        TooMuch,
    }

    /// <summary>A sentence for each finding, or one that there is none. Forecasts without limits get nothing.</summary>
    /// <param name="byHorizon">The model's accuracy at each horizon, in order.</param>
    /// <param name="levels">The levels of its intervals.</param>
    public static string[] Of(Accuracy[] byHorizon, double[] levels)
    {
        string[] findings = Findings(byHorizon, levels);
        bool hasLimits = byHorizon.Any(row => row.Intervals.Any(interval => !double.IsNaN(interval.Coverage)));
        return findings.Length == 0 && hasLimits ? [NothingFound] : findings;
    }

    /// <summary>A sentence for each finding.</summary>
    public static string[] Findings(Accuracy[] byHorizon, double[] levels)
    {
        Accuracy[][] stretches = Stretches(byHorizon);
        double threshold = Significance / (stretches.Length * levels.Length);
        return [.. Enumerable.Range(0, levels.Length).SelectMany(k => Sentences(stretches, k, threshold))];
    }

    /// <summary>Whether the intervals of some level cover too little at some horizons.</summary>
    public static bool IsTooNarrow(Accuracy[] byHorizon, int levelCount)
    {
        Accuracy[][] stretches = Stretches(byHorizon);
        double threshold = Significance / (stretches.Length * levelCount);
        bool FallsShort(int k) => stretches.Any(stretch => Judge(stretch, k, threshold) == Finding.TooLittle);

        return Enumerable.Range(0, levelCount).Any(FallsShort);
    }

    private static Accuracy[][] Stretches(Accuracy[] byHorizon)
    {
        IEnumerable<Accuracy> scored = byHorizon.Where(row => row.Count > 0);
        return [.. scored.GroupBy(row => int.Log2(row.Horizon!.Value)).Select(stretch => stretch.ToArray())];
    }

    private static double Coverage(Accuracy[] rows, int k) =>
        rows.Sum(row => row.Count * row.Intervals[k].Coverage) / rows.Sum(row => row.Count);

    /// <summary>Neighbouring stretches with the same finding share a sentence.</summary>
    private static IEnumerable<string> Sentences(Accuracy[][] stretches, int k, double threshold)
    {
        Finding[] findings = Array.ConvertAll(stretches, stretch => Judge(stretch, k, threshold));
        int first = 0;
        for (int end = 1; end <= findings.Length; end++)
        {
            if (end < findings.Length && findings[end] == findings[first])
            {
                continue;
            }

            if (findings[first] != Finding.None)
            {
                yield return Sentence([.. stretches[first..end].SelectMany(rows => rows)], k, findings[first]);
            }

            first = end;
        }
    }

    private static string Sentence(Accuracy[] rows, int k, Finding finding)
    {
        string level = Wording.Number(rows[0].Intervals[k].Level);
        string fault = finding == Finding.TooLittle ? "too little" : "too much";
        string place =
            rows.Length == 1
                ? Invariant($"horizon {rows[0].Horizon}")
                : Invariant($"horizons {rows[0].Horizon} to {rows[^1].Horizon}");
        string inside = Wording.Number(Coverage(rows, k), digits: 3);
        return $"The {level}% intervals cover {fault} at {place}: {inside}% of the values fell inside.";
    }

    private static Finding Judge(Accuracy[] stretch, int k, double threshold)
    {
        double promised = 1 - (stretch[0].Intervals[k].Level / 100);
        double missed = Math.Clamp(1 - (Coverage(stretch, k) / 100), 0, 1);
        double trials = stretch[^1].IndependentCount;
        if (missed > promised * LeastFactor && 2 * AtLeast(missed * trials, trials, promised) < threshold)
        {
            return Finding.TooLittle;
        }

        double hits = (1 - missed) * trials;
        bool isTooWide = missed < promised / LeastFactor && 2 * AtLeast(hits, trials, 1 - promised) < threshold;
        return isTooWide ? Finding.TooMuch : Finding.None;
    }

    /// <summary>The binomial's upper tail, as the incomplete beta function extends it to fractional counts.</summary>
    private static double AtLeast(double count, double trials, double probability) =>
        SpecialFunctions.BetaRegularized(count, trials - count + 1, probability);
}
