using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A distribution as equally likely values: its quantiles at (i + 1/2) / n. Most are interpolated in the normal score,
/// between exact ones that are added until a straight line is close enough.
/// </summary>
internal static class QuantileTable
{
    /// <summary>The number of values. The outermost lie 3.3 standard deviations from a normal's mean.</summary>
    public const int Size = 1000;

    /// <summary>A stretch is straight if its middle is off the line by at most this share of its rise.</summary>
    public const double Tolerance = 0.02;

    /// <summary>A stretch of more normal scores than this could hide two bends that cancel at its middle.</summary>
    public const double WidestStretch = 1;

    /// <summary>The normal score of each value.</summary>
    public static readonly double[] Scores =
    [
        .. Enumerable.Range(0, Size).Select(rank => Tails.NormalQuantile(Probability(rank))),
    ];

    /// <summary>The values, rising.</summary>
    /// <param name="distribution">The distribution.</param>
    /// <param name="isDiscrete">Whether it has no values between its steps, so that none may be interpolated.</param>
    public static double[] Of(IPredictiveDistribution distribution, bool isDiscrete)
    {
        var values = new double[Size];
        void Solve(int rank) => values[rank] = distribution.Quantile(new(Probability(rank), Scores[rank]));
        void Fill(int low, int high)
        {
            if (high - low < 2 || values[low] == values[high])
            {
                values.AsSpan(low, high - low).Fill(values[low]);
                return;
            }

            int middle = Math.Clamp((int)(Size * Tails.Normal(-(Scores[low] + Scores[high]) / 2)), low + 1, high - 1);
            Solve(middle);
            if (!isDiscrete && IsStraight(values, low, middle, high))
            {
                Interpolate(values, low, middle);
                Interpolate(values, middle, high);
                return;
            }

            Fill(low, middle);
            Fill(middle, high);
        }

        Solve(0);
        Solve(Size - 1);
        Fill(0, Size - 1);
        return values;
    }

    private static double Probability(int rank) => (rank + 0.5) / Size;

    private static bool IsStraight(double[] values, int low, int middle, int high)
    {
        double error = Math.Abs(values[middle] - OnLine(values, low, high, middle));
        double rise = values[high] - values[low];
        return Scores[high] - Scores[low] <= WidestStretch && double.IsFinite(rise) && error <= Tolerance * rise;
    }

    private static void Interpolate(double[] values, int low, int high)
    {
        for (int rank = low + 1; rank < high; rank++)
        {
            values[rank] = OnLine(values, low, high, rank);
        }
    }

    private static double OnLine(double[] values, int low, int high, int rank)
    {
        double share = (Scores[rank] - Scores[low]) / (Scores[high] - Scores[low]);
        return values[low] + (share * (values[high] - values[low]));
    }
}
