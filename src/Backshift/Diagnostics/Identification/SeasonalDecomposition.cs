using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The classical additive decomposition: a centred moving average of one cycle is the trend, and each season's mean
/// about it is its index.
/// </summary>
internal sealed class SeasonalDecomposition
{
    private const int PassesWithMissingValues = 4;

    /// <summary>Up to this period, the counts by season are kept on the stack.</summary>
    private const int LongestStackPeriod = 512;

    /// <summary>The least unexplained share of the variance, which keeps F finite for an exact season.</summary>
    private const double LeastUnexplainedShare = 1e-30;

    private readonly VarianceAnalysis analysis;

    /// <summary>The number of seasons that are observed at least once.</summary>
    private readonly int seasons;

    /// <summary>Decomposes a series.</summary>
    /// <param name="values">The series; only the periods at which it is observed are counted.</param>
    /// <param name="filled">The same about its mean, with something in place of each missing value.</param>
    /// <param name="start">The position of the first value in the whole series.</param>
    /// <param name="period">The length of the season.</param>
    /// <param name="rounding">The size of the values' rounding errors.</param>
    private SeasonalDecomposition(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> filled,
        int start,
        int period,
        double rounding
    )
    {
        // The sums of squares are taken in a unit that keeps them in range.
        double scale = 1 / Vectors.Unit(filled);
        var seasonMeans = new double[period];
        Span<int> counts = period <= LongestStackPeriod ? stackalloc int[period] : new int[period];
        analysis = AnalyzeDetrended(values, filled, start, scale, seasonMeans, counts);
        seasons = period - counts.Count(0);
        Indices = new double[period];

        double deviation = Math.Sqrt(analysis.Total / analysis.Count);
        if (!(deviation > rounding * scale))
        {
            analysis = analysis with { Total = 0 };
            return;
        }

        double center = seasonMeans.Sum() / seasons;
        for (int season = 0; season < period; season++)
        {
            if (counts[season] > 0)
            {
                Indices[season] = (seasonMeans[season] - center) / scale;
            }
        }
    }

    /// <summary>
    /// The seasonal effects by position t % period, summing to zero. A season never observed has none.
    /// </summary>
    public double[] Indices { get; }

    /// <summary>The share of the detrended variance that the indices explain.</summary>
    public double Strength => analysis.Total > 0 ? Math.Max(0, 1 - UnexplainedShare) : 0;

    /// <summary>
    /// The F of a one-way analysis of variance of the detrended values by season: always finite, and 0 where nothing is
    /// left to test against.
    /// </summary>
    public double F
    {
        get
        {
            bool isTestable = Strength > 0 && BetweenDegrees > 0 && WithinDegrees > 0;
            if (!isTestable)
            {
                return 0;
            }

            double between = Strength / BetweenDegrees;
            double within = Math.Max(UnexplainedShare, LeastUnexplainedShare) / WithinDegrees;
            return between / within;
        }
    }

    public double PValue => Tails.F(F, BetweenDegrees, WithinDegrees);

    private double UnexplainedShare => analysis.Within / analysis.Total;

    private int BetweenDegrees => seasons - 1;

    private int WithinDegrees => analysis.Count - seasons;

    /// <summary>
    /// Null with no season, or with fewer than two cycles of the seasons that are ever observed. NaN is missing.
    /// </summary>
    public static SeasonalDecomposition? Of(ReadOnlySpan<double> values, int period)
    {
        int observed = Vectors.CountObserved(values);
        bool isPartOfCycle = period >= 2 && IsPartOfCycle(values, period);
        if (period < 2 || (observed / 2 < period && !isPartOfCycle))
        {
            return null;
        }

        int start = values.IndexOfAnyExcept(double.NaN);
        int end = values.LastIndexOfAnyExcept(double.NaN) + 1;
        ReadOnlySpan<double> trimmed = values[start..end];
        if (isPartOfCycle)
        {
            // The moving average would otherwise lose all of the first and the last season in trade.
            double[] margin = Vectors.Filled(period, double.NaN);
            trimmed = (double[])[.. margin, .. trimmed, .. margin];
        }

        double[] filled = Vectors.Centered(trimmed);
        double rounding = RoundingNoise.Size(trimmed);
        if (observed == trimmed.Length)
        {
            return new SeasonalDecomposition(trimmed, filled, start, period, rounding);
        }

        // One missing value would cost a whole cycle of the moving average. So they are interpolated for the trend, in
        // each pass with the indices of the one before.
        SeasonalDecomposition? decomposition = null;
        for (int pass = 0; pass < PassesWithMissingValues; pass++)
        {
            Interpolate(trimmed, filled, start, indices: decomposition?.Indices ?? [0]);
            decomposition = new SeasonalDecomposition(trimmed, filled, start, period, rounding);
        }

        return decomposition;
    }

    /// <summary>
    /// Whether values come only in a part of the cycle, as those of a summer trade do, and more than twice there.
    /// </summary>
    public static bool IsPartOfCycle(ReadOnlySpan<double> values, int period)
    {
        if (values.Length / 2 < period || !values.Contains(double.NaN))
        {
            return false;
        }

        var isSeen = new bool[period];
        for (int t = 0; t < values.Length; t++)
        {
            isSeen[t % period] |= !double.IsNaN(values[t]);
        }

        // A few places may be missed by chance, but not a whole month's share of them.
        const int MonthsInYear = 12;
        int seen = isSeen.Count(place => place);
        return period - seen >= Math.Max(1, period / MonthsInYear) && Vectors.CountObserved(values) > 2 * seen;
    }

    /// <summary>
    /// Takes out the moving average, and gathers the mean and the count of what is left in each season.
    /// </summary>
    private static VarianceAnalysis AnalyzeDetrended(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> filled,
        int start,
        double scale,
        double[] seasonMeans,
        Span<int> counts
    )
    {
        int period = seasonMeans.Length;
        int half = period / 2;
        double window = 0;
        for (int t = 0; t < 2 * half; t++)
        {
            window += filled[t];
        }

        int count = 0;
        double mean = 0;
        double total = 0;
        double within = 0;
        int season = (start + half) % period;
        for (int t = half; t + half < filled.Length; t++)
        {
            window += filled[t + half];
            if (!double.IsNaN(values[t]))
            {
                // The window of an even period holds one value too many, so its two ends get half the weight.
                double excess = period % 2 == 0 ? (filled[t - half] + filled[t + half]) / 2 : 0;
                double trend = (window - excess) / period;
                double detrended = (filled[t] - trend) * scale;
                count++;
                counts[season]++;
                total += Accumulate(ref mean, count, detrended);
                within += Accumulate(ref seasonMeans[season], counts[season], detrended);
            }

            window -= filled[t - half];
            season = season + 1 == period ? 0 : season + 1;
        }

        return new VarianceAnalysis(count, total, within);
    }

    /// <summary>Welford's update: moves the mean and returns the growth of the sum of squares about it.</summary>
    private static double Accumulate(ref double mean, int count, double value)
    {
        double step = value - mean;
        mean += step / count;
        return step * (value - mean);
    }

    /// <summary>
    /// Fills each missing value with its index plus a straight line between its seasonally adjusted neighbours, or
    /// a level one beyond the ends.
    /// </summary>
    private static void Interpolate(ReadOnlySpan<double> values, double[] filled, int start, double[] indices)
    {
        double IndexAt(int t) => indices[(start + t) % indices.Length];

        int first = values.IndexOfAnyExcept(double.NaN);
        int last = values.LastIndexOfAnyExcept(double.NaN);
        foreach (int t in Enumerable.Range(0, first).Concat(Enumerable.Range(last + 1, filled.Length - last - 1)))
        {
            int nearest = Math.Clamp(t, first, last);
            filled[t] = filled[nearest] - IndexAt(nearest) + IndexAt(t);
        }

        int previous = first;
        for (int t = first + 1; t < filled.Length; t++)
        {
            if (double.IsNaN(values[t]))
            {
                continue;
            }

            for (int missing = previous + 1; missing < t; missing++)
            {
                double before = filled[previous] - IndexAt(previous);
                double after = filled[t] - IndexAt(t);
                double adjusted = before + ((after - before) * (missing - previous) / (t - previous));
                filled[missing] = adjusted + IndexAt(missing);
            }

            previous = t;
        }
    }

    /// <summary>
    /// The number of detrended values, and their sums of squares about their mean and about their seasons' means.
    /// </summary>
    private readonly record struct VarianceAnalysis(int Count, double Total, double Within);
}
