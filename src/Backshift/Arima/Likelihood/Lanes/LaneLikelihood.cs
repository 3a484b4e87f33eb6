using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The concentrated likelihood by the fast recursion, on lanes of any kind. The recursion itself is in
/// <see cref="LaneRecursion{T}"/>.
/// </summary>
internal abstract class LaneLikelihood(ArmaStructure largest, int width, double[][] columns, int dummyCount)
    : ConcentratedLikelihood(largest, width, columns.Length)
{
    /// <summary>An AR variance this large still leaves eight of 32 digits.</summary>
    private const double MaxExtendedConditioning = 1e24;

    /// <summary>Where one lane of 32 digits needs more memory than this, only one is used.</summary>
    private const int MostBytesPerExtendedLane = 1 << 20;

    /// <summary>Dummies for any missing values, then the regressors, then the response.</summary>
    public double[][] Columns => columns;

    /// <summary>
    /// The number of those dummies. With the determinant of their cross-products added, the likelihood is that of the
    /// observed values, up to a constant (Gómez, Maravall and Peña 1999).
    /// </summary>
    public int DummyCount => dummyCount;

    /// <summary>Whether the recursion is in 32 digits.</summary>
    public abstract bool IsExtended { get; }

    /// <summary>What stands in for the middle of a long sample.</summary>
    public LaggedProducts LaggedProducts => field ??= new LaggedProducts(columns);

    /// <summary>The recursion on the widest vectors that the processor has.</summary>
    /// <param name="largest">The structure in which every one to be evaluated is nested.</param>
    /// <param name="columns">Dummies for any missing values, then the regressors, then the response.</param>
    /// <param name="dummyCount">The number of those dummies.</param>
    /// <param name="extended">Whether to compute in 32 digits.</param>
    public static LaneLikelihood Create(ArmaStructure largest, double[][] columns, int dummyCount, bool extended)
    {
        if (extended)
        {
            return CreateExtended(largest, columns, dummyCount);
        }

        if (Vector512.IsHardwareAccelerated)
        {
            int n = columns[0].Length - dummyCount;
            return new TwoWidthLikelihood<Lanes256, Lanes512>(largest, columns, dummyCount) { Observations = n };
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return OnNarrowLanes<Lanes256>(largest, columns, dummyCount);
        }

        if (Vector128.IsHardwareAccelerated)
        {
            return OnNarrowLanes<Lanes128>(largest, columns, dummyCount);
        }

        return OnNarrowLanes<ScalarLane>(largest, columns, dummyCount);
    }

    /// <summary>Whether the recursion can keep its whole state in registers.</summary>
    public bool FitsInRegisters(ArmaStructure structure) => structure.HasSmallState && columns.Length == 1;

    /// <summary>Evaluates one point, and returns the response's innovations and the state after the last.</summary>
    public FilterTrace Trace(ArmaStructure structure, ReadOnlySpan<double> coefficients)
    {
        int n = columns[0].Length;
        int r = structure.StateSize;
        var trace = new FilterTrace(new double[n], new double[n], new double[r], new double[r], new double[r]);
        Fill(coefficients);
        Trace(structure, trace);
        return trace;
    }

    /// <summary>Evaluates the point in the first lane, and fills in its trace.</summary>
    protected abstract void Trace(ArmaStructure structure, FilterTrace trace);

    /// <summary>Puts the same point in every lane, a whole vector at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Fill<T>(ReadOnlySpan<double> coefficients)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            T.All(coefficients[i]).Store(ref Points[i * T.Count]);
        }
    }

    /// <summary>The recursion in 32 digits, on wide vectors if their multiply-add is fused and they fit.</summary>
    private static LaneLikelihood CreateExtended(ArmaStructure largest, double[][] columns, int dummyCount)
    {
        LaneLikelihood On<T>()
            where T : unmanaged, ILanes<T> =>
            new LaneLikelihood<T>(largest, columns, dummyCount)
            {
                Observations = columns[0].Length - dummyCount,
                MaxConditioning = MaxExtendedConditioning,
            };

        if (LaneBuffers<ExtendedLane>.Bytes(largest.StateSize, columns.Length) > MostBytesPerExtendedLane)
        {
            return On<ExtendedLane>();
        }

        if (Vector512.IsHardwareAccelerated)
        {
            return On<ExtendedLanes<Lanes512>>();
        }

        return Vector256.IsHardwareAccelerated && Fma.IsSupported ? On<ExtendedLanes<Lanes256>>() : On<ExtendedLane>();
    }

    /// <summary>Pairs narrow vectors, where one has too few lanes for a value with its gradient.</summary>
    private static LaneLikelihood OnNarrowLanes<T>(ArmaStructure largest, double[][] columns, int dummyCount)
        where T : unmanaged, ILanes<T>
    {
        int n = columns[0].Length - dummyCount;
        if (largest.Count < T.Count)
        {
            return new LaneLikelihood<T>(largest, columns, dummyCount) { Observations = n };
        }

        return new TwoWidthLikelihood<T, TwinLanes<T>>(largest, columns, dummyCount) { Observations = n };
    }
}
