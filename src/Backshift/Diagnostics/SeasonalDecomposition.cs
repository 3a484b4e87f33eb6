using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The classical additive decomposition: a centred moving average of one cycle is the trend, and each season's mean about it is its index.</summary>
internal sealed class SeasonalDecomposition
{
    private const int PassesWithHoles = 4;

    private readonly double total, within;
    private readonly int count, seasons;

    /// <summary>Decomposes <paramref name="filled"/>, counting only the periods at which <paramref name="values"/> is observed.</summary>
    private SeasonalDecomposition(ReadOnlySpan<double> values, ReadOnlySpan<double> filled, int start, int period, double rounding)
    {
        Indices = new double[period];
        Span<int> counts = period <= 512 ? stackalloc int[period] : new int[period];
        int half = period / 2;
        double window = 0, mean = 0, scale = 1 / Vectors.Unit(filled);
        for (int t = 0; t < 2 * half; t++)
        {
            window += filled[t];
        }

        for (int t = half, season = (start + half) % period; t + half < filled.Length; t++, season = season + 1 == period ? 0 : season + 1)
        {
            window += filled[t + half];
            if (!double.IsNaN(values[t]))
            {
                double trend = (window - (period % 2 == 0 ? (filled[t - half] + filled[t + half]) / 2 : 0)) / period, detrended = (filled[t] - trend) * scale;
                total += Accumulate(ref mean, ++count, detrended);
                within += Accumulate(ref Indices[season], ++counts[season], detrended);
            }

            window -= filled[t - half];
        }

        seasons = period - counts.Count(0);
        bool flat = !(Math.Sqrt(total / count) > rounding * scale);
        double center = Indices.Sum() / seasons;
        for (int season = 0; season < period; season++)
        {
            Indices[season] = flat || counts[season] == 0 ? 0 : (Indices[season] - center) / scale;
        }

        total = flat ? 0 : total;
    }

    /// <summary>The seasonal effects by position t % period, summing to zero. A season never observed has none.</summary>
    public double[] Indices { get; }

    /// <summary>The share of the detrended variance that the indices explain.</summary>
    public double Strength => total > 0 ? Math.Max(0, 1 - (within / total)) : 0;

    /// <summary>The F of a one-way analysis of variance of the detrended values by season: always finite, and 0 where nothing is left to test against.</summary>
    public double F => Strength > 0 && count > seasons && seasons > 1 ? Strength / (seasons - 1) / (Math.Max(within / total, 1e-30) / (count - seasons)) : 0;

    public double PValue => Tails.F(F, seasons - 1, count - seasons);

    /// <summary>Null with no season, or with fewer than two cycles of observed values. NaN is a hole.</summary>
    public static SeasonalDecomposition? Of(ReadOnlySpan<double> values, int period)
    {
        int observed = Vectors.Observed(values);
        if (period < 2 || observed / 2 < period)
        {
            return null;
        }

        int start = values.IndexOfAnyExcept(double.NaN);
        values = values[start..(values.LastIndexOfAnyExcept(double.NaN) + 1)];
        double[] filled = Vectors.Centered(values);
        double rounding = Differencing.Rounding(values);
        if (observed == values.Length)
        {
            return new SeasonalDecomposition(values, filled, start, period, rounding);
        }

        // One hole would cost a whole cycle of the moving average, so holes are bridged for the trend, each pass with the last one's indices.
        SeasonalDecomposition? decomposition = null;
        for (int pass = 0; pass < PassesWithHoles; pass++)
        {
            Bridge(values, filled, start, decomposition?.Indices ?? [0]);
            decomposition = new SeasonalDecomposition(values, filled, start, period, rounding);
        }

        return decomposition;
    }

    /// <summary>Welford's update: moves the mean and returns the growth of the sum of squares about it.</summary>
    private static double Accumulate(ref double mean, int count, double value)
    {
        double step = value - mean;
        mean += step / count;
        return step * (value - mean);
    }

    /// <summary>Fills each hole with its index plus a straight line between its seasonally adjusted neighbours.</summary>
    private static void Bridge(ReadOnlySpan<double> values, double[] filled, int start, double[] indices)
    {
        double Index(int t) => indices[(start + t) % indices.Length];
        for (int t = 1, last = 0; t < filled.Length; t++)
        {
            if (double.IsNaN(values[t]))
            {
                continue;
            }

            for (int hole = last + 1; hole < t; hole++)
            {
                double from = filled[last] - Index(last), to = filled[t] - Index(t);
                filled[hole] = from + ((to - from) * (hole - last) / (t - last)) + Index(hole);
            }

            last = t;
        }
    }
}
