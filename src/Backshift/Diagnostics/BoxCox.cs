using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The choice of lambda in the Box-Cox transform (y^lambda - 1) / lambda, which is log y at zero.</summary>
public static class BoxCox
{
    private const double Lowest = -1, Highest = 2;

    /// <summary>
    /// Guerrero's (1993) choice: the lambda from -1 to 2 under which sd / mean^(1 - lambda) varies least, in proportion, over blocks of one season.
    /// It is 1 where the blocks all have one mean or no spread, so that the data says nothing of it.
    /// </summary>
    /// <param name="values">A positive series, oldest first; NaN is a hole.</param>
    /// <param name="period">The length of the season. A series with none, period 1, is cut into pairs.</param>
    /// <exception cref="InputException">A value is not positive, or there are fewer than two blocks.</exception>
    public static double Choose(ReadOnlySpan<double> values, int period)
    {
        Observations.RequireFinite(values);
        int size = Math.Max(2, Limits.Check("The period", period, 1, Limits.Lag));
        if (FirstNotPositive(values) is >= 0 and var index)
        {
            throw new InputException(Invariant($"A Box-Cox parameter can be chosen only for positive data, and value {index + 1} of the series is {Wording.Number(values[index])}."));
        }

        (double[] logMeans, double[] spreads) = Blocks(values, size);
        return logMeans.Length >= 2
            ? Choose(logMeans, spreads)
            : throw new InputException(Invariant($"The choice of a Box-Cox parameter needs at least {2 * size} observations, in two blocks of {size}, and there are {Vectors.Observed(values)}."));
    }

    /// <summary>Guerrero's lambda where the data is positive and its blocks' spread rises with their level at the 1% level (one-sided); otherwise null.</summary>
    internal static double? Advise(ReadOnlySpan<double> values, int period)
    {
        if (FirstNotPositive(values) >= 0)
        {
            return null;
        }

        (double[] logMeans, double[] spreads) = Blocks(values, Math.Max(2, period));
        double[] x = Observations.Deviations(logMeans, out _), y = Observations.Deviations(spreads, out _);
        double r = Vectors.Dot(x, y) / Math.Sqrt(Vectors.Dot(x, x) * Vectors.Dot(y, y));
        bool rises = x.Length > 2 && Differencing.Varies(spreads, 1e-12) && r > 0 && Tails.StudentT(r * Math.Sqrt((x.Length - 2) / Math.Max(1e-16, 1 - (r * r))), x.Length - 2) < 0.01;
        return rises ? Choose(logMeans, spreads) : null;
    }

    private static int FirstNotPositive(ReadOnlySpan<double> values) => Array.FindIndex(values.ToArray(), value => value <= 0);

    /// <summary>The log mean and standard deviation of each block with two observed values, counted back from the end, in a unit near the largest value.</summary>
    private static (double[] LogMeans, double[] Spreads) Blocks(ReadOnlySpan<double> values, int size)
    {
        List<double> logMeans = [], spreads = [];
        double[] scaled = Vectors.Scaled(values, 1 / Vectors.Unit(values));
        for (int start = values.Length % size; start < values.Length; start += size)
        {
            ReadOnlySpan<double> block = scaled.AsSpan(start, size);
            if (Vectors.Observed(block) is > 1 and var count)
            {
                double[] centered = Vectors.Centered(block);
                logMeans.Add(Math.Log(Vectors.Mean(block)));
                spreads.Add(Math.Sqrt(Vectors.Dot(centered, centered) / (count - 1)));
            }
        }

        return ([.. logMeans], [.. spreads]);
    }

    private static double Choose(double[] logMeans, double[] spreads)
    {
        if (spreads.Count(spread => spread > 0) < 2 || !Differencing.Varies(logMeans, 1e-14))
        {
            return 1;
        }

        // The coefficient of variation rises with log(sum of squares) - 2 log(sum), whose slope in lambda this has the sign of.
        double center = logMeans.Average();
        (double Value, double Slope) Variation(double lambda)
        {
            double sum = 0, squares = 0, sumSlope = 0, squaresSlope = 0;
            for (int i = 0; i < spreads.Length; i++)
            {
                double level = logMeans[i] - center, ratio = spreads[i] * Math.Exp((lambda - 1) * level);
                (sum, squares, sumSlope, squaresSlope) = (sum + ratio, squares + (ratio * ratio), sumSlope + (level * ratio), squaresSlope + (level * ratio * ratio));
            }

            return (squares / (sum * sum), (squaresSlope / squares) - (sumSlope / sum));
        }

        // A coarse grid picks the valley, of which there may be several, and bisection of the slope finds its floor.
        const double Step = 0.125;
        double best = Enumerable.Range(0, (int)((Highest - Lowest) / Step) + 1).Select(i => Lowest + (i * Step)).MinBy(lambda => Variation(lambda).Value);
        double low = Math.Max(Lowest, best - Step), high = Math.Min(Highest, best + Step);
        while (high - low > 1e-10)
        {
            double middle = (low + high) / 2;
            (low, high) = Variation(middle).Slope > 0 ? (low, middle) : (middle, high);
        }

        return Math.Round((low + high) / 2, 9);
    }
}
