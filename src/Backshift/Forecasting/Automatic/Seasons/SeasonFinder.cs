using Backshift.Data;
using Backshift.Diagnostics;

namespace Backshift.Forecasting;

/// <summary>What a series shows of its calendar's cycles.</summary>
/// <param name="Cycles">The cycles that were looked for.</param>
/// <param name="Indices">The indices of the short season; none where they are only noise.</param>
/// <param name="Harmonics">The pattern of a long cycle that is not nested; none where they are only noise.</param>
/// <param name="Differences">The lag of the short season's difference, if it is strong enough to need one.</param>
internal sealed record SeriesSeasons(
    CalendarCycles Cycles,
    SeasonalPattern[] Indices,
    SeasonalPattern[] Harmonics,
    int[] Differences
);

/// <summary>
/// Estimates fixed seasons. Each estimate is shrunk by 1 - 1/F, the share of its apparent size that noise does not
/// explain.
/// </summary>
internal static class SeasonFinder
{
    /// <summary>Below this F, seasonal indices are taken for noise.</summary>
    private const double LeastF = 2;

    /// <summary>Above this p-value, the indices of a long season are taken for noise.</summary>
    private const double Significance = 0.01;

    /// <summary>The seasons of values that start at the first period of <paramref name="time"/>.</summary>
    public static SeriesSeasons Find(double[] values, TimeIndex time, CancellationToken cancellation)
    {
        CalendarCycles cycles = CalendarCycles.Of(time);
        SeasonalDecomposition? decomposition = SeasonalDecomposition.Of(values, cycles.ShortPeriod);
        SeasonalPattern[] indices = Indices(decomposition, time);
        SeasonalPattern[] harmonics = [];
        if (cycles.HasLong && !cycles.AreNested)
        {
            double[] adjusted = SeasonalPattern.Remove(values, indices, time);

            // A cycle with closures in it is not smooth, so it gets an index for each period.
            bool isUnevenWeek = time.Grid.IsSchedule && time.PeriodsInDay is null && time.GivenPeriod is null;
            bool hasClosures = isUnevenWeek || SeasonalDecomposition.IsPartOfCycle(values, cycles.LongPeriod);
            harmonics = hasClosures
                ? LongIndices(adjusted, time, cycles.LongPeriod)
                : HarmonicRegression.Fit(adjusted, time, cycles.LongCycle, cancellation);
        }

        int[] differences = Differencing.SeasonalOrder(decomposition) == 1 ? [cycles.ShortPeriod] : [];
        return new SeriesSeasons(cycles, indices, harmonics, differences);
    }

    /// <summary>
    /// The shrunken indices of a decomposition of values that start at the first period of <paramref name="time"/>;
    /// none where there is no season.
    /// </summary>
    public static SeasonalPattern[] Indices(SeasonalDecomposition? decomposition, TimeIndex time) =>
        decomposition is { F: >= LeastF } ? [Shrunken(decomposition, time)] : [];

    /// <summary>
    /// The same for a long season. With so many degrees of freedom even a small F is real, so it is judged by its
    /// p-value.
    /// </summary>
    public static SeasonalPattern[] LongIndices(double[] values, TimeIndex time, int period)
    {
        SeasonalDecomposition? decomposition = SeasonalDecomposition.Of(values, period);
        return decomposition is { PValue: < Significance } ? [Shrunken(decomposition, time)] : [];
    }

    /// <summary>The share of an estimate that is kept, given its F statistic.</summary>
    public static double Shrinkage(double f) => Math.Max(0, 1 - (1 / f));

    private static SeasonalPattern Shrunken(SeasonalDecomposition decomposition, TimeIndex time)
    {
        int period = decomposition.Indices.Length;
        double share = Shrinkage(decomposition.F);
        var indices = new double[period];
        for (int t = 0; t < period; t++)
        {
            indices[(time.Start + t) % period] = share * decomposition.Indices[t];
        }

        return new SeasonalPattern(period, indices, Harmonic: false) { Parameters = share * (period - 1) };
    }
}
