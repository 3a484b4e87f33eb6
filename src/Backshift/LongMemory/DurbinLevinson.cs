using System.Numerics;
using System.Runtime.InteropServices;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// The Durbin-Levinson recursion in O(n) memory. It keeps the prediction-error filter both forwards and backwards,
/// so that raising the order and applying the filter both run along memory.
/// </summary>
internal sealed class DurbinLevinson
{
    private readonly double[] autocovariances, forward, backward;

    /// <summary>Starts at order zero. The order can rise to one less than the number of autocovariances.</summary>
    public DurbinLevinson(double[] autocovariances)
    {
        this.autocovariances = autocovariances;
        (forward, backward) = (new double[autocovariances.Length], new double[autocovariances.Length]);
        (forward[0], backward[^1], Variance) = (1, 1, autocovariances[0]);
    }

    public int Order { get; private set; }

    /// <summary>The variance of the error of the prediction from <see cref="Order"/> values.</summary>
    public double Variance { get; private set; }

    /// <summary>The weights whose product with the values, oldest first, is the newest one's prediction error. The last is 1.</summary>
    public ReadOnlySpan<double> Filter => backward.AsSpan(backward.Length - 1 - Order);

    /// <summary>Turns two spans of one length into (a - partial b, b - partial a). Each element is independent, so every vector width gives the same bits.</summary>
    public static void Reflect(Span<double> a, Span<double> b, double partial)
    {
        Span<Vector<double>> first = MemoryMarshal.Cast<double, Vector<double>>(a), second = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (int i = 0; i < first.Length; i++)
        {
            (first[i], second[i]) = (first[i] - (second[i] * partial), second[i] - (first[i] * partial));
        }

        for (int i = first.Length * Vector<double>.Count; i < a.Length; i++)
        {
            (a[i], b[i]) = (a[i] - (b[i] * partial), b[i] - (a[i] * partial));
        }
    }

    public void Raise()
    {
        double partial = Vectors.Dot(Filter, autocovariances.AsSpan(1)) / Variance;
        Order++;

        // With no memory the partials die away geometrically, and subnormal numbers would slow every later step.
        if (Math.Abs(partial) > 1e-100)
        {
            Reflect(forward.AsSpan(0, Order + 1), backward.AsSpan(backward.Length - 1 - Order), partial);
        }

        Variance *= (1 - partial) * (1 + partial);
    }

    /// <summary>
    /// For the innovation at the present order and each later one, its weights in that value and the values after it, up to <paramref name="horizon"/>
    /// values in all, scaled by its standard deviation. These are columns of a Cholesky factor, by Schur's recursion.
    /// </summary>
    public IEnumerable<double[]> FutureWeights(int horizon)
    {
        double[] ahead = new double[horizon], behind = new double[horizon];
        for (int j = 0; j < horizon; j++)
        {
            (ahead[j], behind[j]) = (Vectors.Dot(forward.AsSpan(0, Order + 1), autocovariances.AsSpan(j)), Vectors.Dot(Filter, autocovariances.AsSpan(j)));
        }

        for (int k = 0; k < horizon; k++)
        {
            if (k > 0)
            {
                Reflect(ahead.AsSpan(0, horizon - k), behind.AsSpan(k), behind[k] / ahead[0]);
            }

            yield return Vectors.Scaled(ahead.AsSpan(0, horizon - k), 1 / Math.Sqrt(ahead[0]));
        }
    }
}
