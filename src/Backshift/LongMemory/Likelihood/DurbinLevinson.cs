using System.Numerics;
using System.Runtime.InteropServices;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// The Durbin-Levinson recursion in O(n) memory (Brockwell and Davis 1991, chapter 5). Unlike <see cref="Levinson"/> it
/// keeps the prediction-error filter both forwards and backwards, so that raising the order and applying the filter
/// both run along memory and are vectorised. That matters at the tens of thousands of lags that long memory needs.
/// </summary>
internal sealed class DurbinLevinson
{
    /// <summary>
    /// A smaller partial autocorrelation is skipped. With no memory they die away geometrically, and subnormal numbers
    /// would slow every later step.
    /// </summary>
    private const double NegligiblePartial = 1e-100;

    private readonly double[] autocovariances;

    /// <summary>The filter from lag zero up, at the start of the array.</summary>
    private readonly double[] forward;

    /// <summary>The filter down to lag zero, at the end of the array.</summary>
    private readonly double[] backward;

    /// <summary>Starts at order zero. The order can rise to one less than the number of autocovariances.</summary>
    public DurbinLevinson(double[] autocovariances)
    {
        this.autocovariances = autocovariances;
        forward = new double[autocovariances.Length];
        backward = new double[autocovariances.Length];
        forward[0] = 1;
        backward[^1] = 1;
        Variance = autocovariances[0];
    }

    public int Order { get; private set; }

    /// <summary>The variance of the error of the prediction from <see cref="Order"/> values.</summary>
    public double Variance { get; private set; }

    /// <summary>
    /// The weights whose product with the values, oldest first, is the newest one's prediction error. The last is 1.
    /// </summary>
    public ReadOnlySpan<double> Filter => backward.AsSpan(backward.Length - 1 - Order);

    /// <summary>A copy at the same order, with the process's autocovariances to another lag.</summary>
    public DurbinLevinson CopyWith(double[] sameProcess)
    {
        var copy = new DurbinLevinson(sameProcess) { Order = Order, Variance = Variance };
        forward.AsSpan(0, Order + 1).CopyTo(copy.forward);
        Filter.CopyTo(copy.backward.AsSpan(copy.backward.Length - 1 - Order));
        return copy;
    }

    /// <summary>Raises the order by one.</summary>
    public void Raise()
    {
        double partial = Vectors.Dot(Filter, autocovariances.AsSpan(1)) / Variance;
        Order++;
        if (Math.Abs(partial) > NegligiblePartial)
        {
            Reflect(forward.AsSpan(0, Order + 1), backward.AsSpan(backward.Length - 1 - Order), partial);
        }

        Variance *= (1 - partial) * (1 + partial);
    }

    /// <summary>
    /// For the innovation at the present order and each later one, its weights in that value and the values after it,
    /// up to <paramref name="horizon"/> values in all, scaled by its standard deviation. These are columns of a
    /// Cholesky factor, by Schur's recursion.
    /// </summary>
    public IEnumerable<double[]> FutureWeights(int horizon)
    {
        // The covariances of the forward and the backward prediction error with each value to come.
        var forwardCovariances = new double[horizon];
        var backwardCovariances = new double[horizon];
        for (int j = 0; j < horizon; j++)
        {
            forwardCovariances[j] = Vectors.Dot(forward.AsSpan(0, Order + 1), autocovariances.AsSpan(j));
            backwardCovariances[j] = Vectors.Dot(Filter, autocovariances.AsSpan(j));
        }

        for (int k = 0; k < horizon; k++)
        {
            int remaining = horizon - k;
            if (k > 0)
            {
                double partial = backwardCovariances[k] / forwardCovariances[0];
                Reflect(forwardCovariances.AsSpan(0, remaining), backwardCovariances.AsSpan(k), partial);
            }

            double innovationVariance = forwardCovariances[0];
            yield return Vectors.Scaled(forwardCovariances.AsSpan(0, remaining), 1 / Math.Sqrt(innovationVariance));
        }
    }

    /// <summary>
    /// Turns two spans of one length into (a - partial b, b - partial a). Each element is independent, so every vector
    /// width gives the same bits.
    /// </summary>
    private static void Reflect(Span<double> a, Span<double> b, double partial)
    {
        Span<Vector<double>> aBlocks = MemoryMarshal.Cast<double, Vector<double>>(a);
        Span<Vector<double>> bBlocks = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (int i = 0; i < aBlocks.Length; i++)
        {
            Vector<double> x = aBlocks[i];
            Vector<double> y = bBlocks[i];
            aBlocks[i] = x - (y * partial);
            bBlocks[i] = y - (x * partial);
        }

        for (int i = aBlocks.Length * Vector<double>.Count; i < a.Length; i++)
        {
            double x = a[i];
            double y = b[i];
            a[i] = x - (y * partial);
            b[i] = y - (x * partial);
        }
    }
}
