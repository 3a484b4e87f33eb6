using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// One system's innovations v and their variances F over a run of periods that is short enough to stay in the cache. A
/// period that is missing or diffuse has v = 0 and F = 1, and so adds nothing to any sum.
/// </summary>
internal sealed class InnovationBlock
{
    /// <summary>The most periods in a block, which is a whole number of vectors.</summary>
    public const int Capacity = 256;

    /// <summary>A product of variances gives way to its logarithm at this many times above or below 1.</summary>
    private const double Far = 1e100;

    private readonly double[] innovations = new double[Capacity];
    private readonly double[] variances = new double[Capacity];
    private int length;

    /// <summary>The number of periods that count.</summary>
    public int Count { get; private set; }

    public void Clear()
    {
        length = 0;
        Count = 0;
    }

    public void Add(double innovation, double variance)
    {
        innovations[length] = innovation;
        variances[length] = variance;
        length++;
        Count++;
    }

    /// <summary>Adds a period that does not count.</summary>
    public void Skip()
    {
        innovations[length] = 0;
        variances[length] = 1;
        length++;
    }

    /// <summary>Adds periods from one lane of a filter's results, of which <paramref name="counted"/> count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(ReadOnlySpan<T> laneInnovations, ReadOnlySpan<T> laneVariances, int lane, int counted)
        where T : unmanaged, ILanes<T>
    {
        CopyLane(laneInnovations, lane, innovations.AsSpan(length));
        CopyLane(laneVariances, lane, variances.AsSpan(length));
        length += laneInnovations.Length;
        Count += counted;
    }

    /// <summary>Fills the last vector with periods that do not count.</summary>
    public void Complete()
    {
        while (length % Vector<double>.Count != 0)
        {
            Skip();
        }
    }

    /// <summary>The sums of v^2 / F and of log F; not finite where a variance is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Squares, double LogVariances) Sums()
    {
        ReadOnlySpan<Vector<double>> v = InVectors(innovations);
        ReadOnlySpan<Vector<double>> f = InVectors(variances);
        Vector<double> product = Vector<double>.One;
        Vector<double> squares = default;
        double logVariances = 0;
        for (int k = 0; k < f.Length; k++)
        {
            product *= f[k];
            squares += v[k] * (v[k] / f[k]);
            if (Vector.LessThanAny(product, new(1 / Far)) || Vector.GreaterThanAny(product, new(Far)))
            {
                logVariances += SumOfLogs(product);
                product = Vector<double>.One;
            }
        }

        return (Vector.Sum(squares), logVariances + SumOfLogs(product));
    }

    /// <summary>
    /// The log-likelihood less that of a system close by. It is taken period by period: each sum holds n times the log
    /// of the data's units, whose rounding would swamp the effect of a small variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double RiseFrom(InnovationBlock center)
    {
        ReadOnlySpan<Vector<double>> v = InVectors(innovations);
        ReadOnlySpan<Vector<double>> f = InVectors(variances);
        ReadOnlySpan<Vector<double>> centerV = InVectors(center.innovations);
        ReadOnlySpan<Vector<double>> centerF = InVectors(center.variances);
        Vector<double> ratios = Vector<double>.One;
        Vector<double> squares = default;
        for (int k = 0; k < f.Length; k++)
        {
            ratios *= f[k] / centerF[k];
            squares += (v[k] * (v[k] / f[k])) - (centerV[k] * (centerV[k] / centerF[k]));
        }

        return -0.5 * (((Count - center.Count) * Math.Log(2 * Math.PI)) + SumOfLogs(ratios) + Vector.Sum(squares));
    }

    /// <summary>
    /// Writes the changes dv / sqrt(F) and dF / (F sqrt(2)) from a system close by, and returns how many they are. Over
    /// the step that made them, their cross-products are the expected information.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int WriteChangesFrom(InnovationBlock center, Span<double> changes)
    {
        ReadOnlySpan<Vector<double>> v = InVectors(innovations);
        ReadOnlySpan<Vector<double>> f = InVectors(variances);
        ReadOnlySpan<Vector<double>> centerV = InVectors(center.innovations);
        ReadOnlySpan<Vector<double>> centerF = InVectors(center.variances);
        Span<Vector<double>> ofMean = InVectors(changes);
        Span<Vector<double>> ofVariance = InVectors(changes[length..]);
        for (int k = 0; k < f.Length; k++)
        {
            Vector<double> precision = Vector<double>.One / centerF[k];
            ofMean[k] = (v[k] - centerV[k]) * Vector.SquareRoot(precision);
            ofVariance[k] = (f[k] - centerF[k]) * precision * Math.Sqrt(0.5);
        }

        return 2 * length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyLane<T>(ReadOnlySpan<T> source, int lane, Span<double> target)
        where T : unmanaged, ILanes<T>
    {
        // The lane is checked once, here, and not at every period.
        ref double first = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<T, double>(source)[lane..]);
        target = target[..source.Length];
        for (int t = 0; t < target.Length; t++)
        {
            target[t] = Unsafe.Add(ref first, (nint)t * T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double SumOfLogs(Vector<double> values)
    {
        double sum = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            sum += Math.Log(values[lane]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> InVectors(Span<double> periods) =>
        MemoryMarshal.Cast<double, Vector<double>>(periods[..length]);
}
