using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The checks and the scaling with which every statistic of a plain series starts.</summary>
internal static class Observations
{
    public static void RequireFinite(ReadOnlySpan<double> values)
    {
        if (values.IndexOfAny(double.PositiveInfinity, double.NegativeInfinity) is >= 0 and var index)
        {
            throw new InputException(Invariant($"Value {index + 1} of the series is infinite. Use NaN for a missing value."));
        }
    }

    /// <summary>The number of observed values, which must be finite and at least <paramref name="least"/> for <paramref name="what"/>.</summary>
    public static int Require(ReadOnlySpan<double> values, int least, string what)
    {
        RequireFinite(values);
        int count = Vectors.Observed(values);
        return count >= least ? count : throw new InputException(Invariant($"{what} needs at least {least} observations, and there are {count}."));
    }

    /// <summary>The periods that are observed together with the <paramref name="lags"/> before them.</summary>
    public static int[] RowsWithLags(ReadOnlySpan<double> values, int lags)
    {
        List<int> rows = new(values.Length);
        for (int t = 0, run = 0; t < values.Length; t++)
        {
            run = double.IsNaN(values[t]) ? 0 : run + 1;
            if (run > lags)
            {
                rows.Add(t);
            }
        }

        return [.. rows];
    }

    /// <summary>The values themselves, or a constant in their place where they differ only by rounding.</summary>
    public static ReadOnlySpan<double> WithoutRounding(ReadOnlySpan<double> values) =>
        Differencing.Varies(values, Differencing.Rounding(values)) ? values : Flatten(values);

    /// <summary>The mean in place of every observed value.</summary>
    public static double[] Flatten(ReadOnlySpan<double> values)
    {
        double mean = Vectors.Mean(values);
        return Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? value : mean);
    }

    /// <summary>The deviations from the mean, in a unit near the largest so that their squares stay in range. A hole is zero, and so is a series that varies only by rounding.</summary>
    public static double[] Deviations(ReadOnlySpan<double> values, out double unit)
    {
        double[] deviations = Differencing.Varies(values, Differencing.Rounding(values)) ? Vectors.Centered(values) : new double[values.Length];
        unit = Vectors.Unit(deviations);
        double scale = 1 / unit;
        foreach (ref double value in deviations.AsSpan())
        {
            value *= scale;
        }

        return deviations;
    }
}
