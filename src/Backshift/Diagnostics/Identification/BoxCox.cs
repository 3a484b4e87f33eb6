using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>The choice of lambda in the Box-Cox transform (y^lambda - 1) / lambda, which is log y at zero.</summary>
public static class BoxCox
{
    private const double LowestLambda = -1;
    private const double HighestLambda = 2;
    private const double GridStep = 0.125;
    private const double LambdaTolerance = 1e-10;

    /// <summary>
    /// Lambda is rounded to this many decimals, so that 0 and the ends of its range come out exactly.
    /// </summary>
    private const int LambdaDecimals = 9;

    /// <summary>
    /// The one-sided level at which the spread must rise with the mean for a transform to be advised.
    /// </summary>
    private const double Significance = 0.01;

    // Blocks whose log means or standard deviations differ by less than these differ only by rounding.
    private const double LogMeanRounding = 1e-14;
    private const double DeviationRounding = 1e-12;

    /// <summary>The least 1 - r^2, which keeps the t ratio of a perfect correlation finite.</summary>
    private const double LeastUnexplainedShare = 1e-16;

    /// <summary>
    /// Guerrero's (1993) choice: the lambda from -1 to 2 under which sd / mean^(1 - lambda) varies least, in
    /// proportion, over blocks of one season. It is 1 where the blocks all have one mean or no spread, so that the data
    /// says nothing of it.
    /// </summary>
    /// <param name="values">A positive series, oldest first; NaN is missing.</param>
    /// <param name="period">The length of the season. A series with none, period 1, is cut into pairs.</param>
    /// <exception cref="InputException">A value is not positive, or there are fewer than two blocks.</exception>
    public static double Choose(ReadOnlySpan<double> values, int period)
    {
        Observations.RequireFinite(values);
        Limits.Check("The period", period, 1, Limits.Lag);
        int notPositive = FirstNotPositive(values);
        if (notPositive >= 0)
        {
            throw new InputException(
                "A Box-Cox parameter can be chosen only for positive data, "
                    + Invariant($"and value {notPositive + 1} of the series is {Wording.Number(values[notPositive])}.")
            );
        }

        int size = BlockSize(period);
        Blocks blocks = CutIntoBlocks(values, size);
        if (blocks.Count < 2)
        {
            throw new InputException(
                Invariant($"The choice of a Box-Cox parameter needs at least {2 * size} observations, ")
                    + Invariant($"in two blocks of {size}, and there are {Vectors.CountObserved(values)}.")
            );
        }

        return Choose(blocks);
    }

    /// <summary>
    /// Guerrero's lambda where the data is positive and its blocks' spread rises significantly with their level;
    /// otherwise null.
    /// </summary>
    internal static double? Advise(ReadOnlySpan<double> values, int period)
    {
        if (FirstNotPositive(values) >= 0)
        {
            return null;
        }

        Blocks blocks = CutIntoBlocks(values, BlockSize(period));
        return SpreadRisesWithLevel(blocks) ? Choose(blocks) : null;
    }

    private static int BlockSize(int period) => Math.Max(2, period);

    private static int FirstNotPositive(ReadOnlySpan<double> values) =>
        Array.FindIndex(values.ToArray(), value => value <= 0);

    /// <summary>
    /// The blocks with two or more observed values, counted back from the end, in a unit near the largest value.
    /// </summary>
    private static Blocks CutIntoBlocks(ReadOnlySpan<double> values, int size)
    {
        List<double> logMeans = [];
        List<double> deviations = [];
        double[] scaled = Vectors.Scaled(values, 1 / Vectors.Unit(values));
        for (int start = values.Length % size; start < values.Length; start += size)
        {
            ReadOnlySpan<double> block = scaled.AsSpan(start, size);
            int count = Vectors.CountObserved(block);
            if (count > 1)
            {
                double[] centered = Vectors.Centered(block);
                logMeans.Add(Math.Log(Vectors.Mean(block)));
                deviations.Add(Math.Sqrt(Vectors.Dot(centered, centered) / (count - 1)));
            }
        }

        return new Blocks([.. logMeans], [.. deviations]);
    }

    /// <summary>The t test of the correlation between the blocks' log means and standard deviations.</summary>
    private static bool SpreadRisesWithLevel(Blocks blocks)
    {
        int degreesOfFreedom = blocks.Count - 2;
        if (degreesOfFreedom < 1 || !RoundingNoise.Varies(blocks.StandardDeviations, DeviationRounding))
        {
            return false;
        }

        double[] x = Observations.Deviations(blocks.LogMeans, out _);
        double[] y = Observations.Deviations(blocks.StandardDeviations, out _);
        double r = Vectors.Dot(x, y) / Math.Sqrt(Vectors.Dot(x, x) * Vectors.Dot(y, y));
        double t = r * Math.Sqrt(degreesOfFreedom / Math.Max(LeastUnexplainedShare, 1 - (r * r)));
        return r > 0 && Tails.StudentT(t, degreesOfFreedom) < Significance;
    }

    private static double Choose(Blocks blocks)
    {
        int blocksWithSpread = blocks.StandardDeviations.Count(deviation => deviation > 0);
        if (blocksWithSpread < 2 || !RoundingNoise.Varies(blocks.LogMeans, LogMeanRounding))
        {
            return 1;
        }

        // There may be several local minima. A coarse grid picks the lowest, and bisection then locates it.
        int gridPoints = (int)((HighestLambda - LowestLambda) / GridStep) + 1;
        IEnumerable<double> grid = Enumerable.Range(0, gridPoints).Select(i => LowestLambda + (i * GridStep));
        double best = grid.MinBy(lambda => Variation(blocks, lambda).Value);
        double low = Math.Max(LowestLambda, best - GridStep);
        double high = Math.Min(HighestLambda, best + GridStep);
        double minimum = Bisection.Minimize(lambda => Variation(blocks, lambda).Slope, low, high, LambdaTolerance);
        return Math.Round(minimum, LambdaDecimals);
    }

    /// <summary>
    /// The sum of squares over the squared sum of the ratios sd / mean^(1 - lambda), which rises with their coefficient
    /// of variation; and half the derivative of its logarithm in lambda.
    /// </summary>
    private static (double Value, double Slope) Variation(Blocks blocks, double lambda)
    {
        double sum = 0;
        double sumOfSquares = 0;
        double sumSlope = 0;
        double squaresSlope = 0;
        for (int i = 0; i < blocks.Count; i++)
        {
            double level = blocks.LogMeans[i] - blocks.Center;
            double ratio = blocks.StandardDeviations[i] * Math.Exp((lambda - 1) * level);
            sum += ratio;
            sumOfSquares += ratio * ratio;
            sumSlope += level * ratio;
            squaresSlope += level * ratio * ratio;
        }

        return (sumOfSquares / (sum * sum), (squaresSlope / sumOfSquares) - (sumSlope / sum));
    }

    private sealed record Blocks(double[] LogMeans, double[] StandardDeviations)
    {
        public int Count => LogMeans.Length;

        /// <summary>The mean of the log means, about which the powers are taken so that they stay in range.</summary>
        public double Center { get; } = LogMeans.Sum() / LogMeans.Length;
    }
}
