using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Tells a regressor that moves on, like a population, from one that comes back, like the weather.</summary>
internal static class Drift
{
    /// <summary>
    /// Whether the means of the first and the second half of some values differ by more than a standard deviation. They
    /// do in a trend and in most random walks. A flag or a list price does not drift: it stands still in most periods,
    /// and its effect shows where it jumps.
    /// </summary>
    public static bool IsIn(double[] values)
    {
        int moves = Vectors.Difference(values).Count(change => Math.Abs(change) > 0);
        if (2 * moves <= values.Length)
        {
            return false;
        }

        int half = values.Length / 2;
        double gap = Vectors.Mean(values.AsSpan(half)) - Vectors.Mean(values.AsSpan(0, half));
        double[] centered = Vectors.Centered(values);
        return gap * gap > Vectors.Dot(centered, centered) / values.Length;
    }
}
