using System.Runtime.Intrinsics;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The concentrated likelihood by the fast recursion, on lanes of any kind. The recursion itself is in
/// <see cref="LaneLikelihood{T}"/>.
/// </summary>
internal abstract class LaneLikelihood(ArmaStructure largest, int width, int columnCount)
    : ConcentratedLikelihood(largest, width, columnCount)
{
    /// <summary>An AR variance this large still leaves eight of 32 digits.</summary>
    private const double MaxExtendedConditioning = 1e24;

    /// <summary>The recursion on the widest vectors that the processor has, or in 32 digits.</summary>
    /// <param name="largest">The structure in which every one to be evaluated is nested.</param>
    /// <param name="columns">Dummies for any missing values, then the regressors, then the response.</param>
    /// <param name="dummyCount">The number of those dummies.</param>
    /// <param name="extended">Whether to compute in 32 digits, on one lane.</param>
    public static LaneLikelihood Create(ArmaStructure largest, double[][] columns, int dummyCount, bool extended)
    {
        int n = columns[0].Length - dummyCount;
        if (extended)
        {
            return new LaneLikelihood<ExtendedLane>(largest, columns, dummyCount)
            {
                Observations = n,
                MaxConditioning = MaxExtendedConditioning,
            };
        }

        if (Vector512.IsHardwareAccelerated)
        {
            return new LaneLikelihood<Lanes512>(largest, columns, dummyCount) { Observations = n };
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

    /// <summary>The recursion for a <see cref="Trace"/>, which has one point, and so no use for paired lanes.</summary>
    public static LaneLikelihood ForTrace(ArmaStructure structure, double[] values, bool extended)
    {
        if (!extended && Vector256.IsHardwareAccelerated && !Vector512.IsHardwareAccelerated)
        {
            return new LaneLikelihood<Lanes256>(structure, [values], dummyCount: 0) { Observations = values.Length };
        }

        return Create(structure, [values], dummyCount: 0, extended);
    }

    /// <summary>Evaluates one point, and returns the response's innovations and the state after the last.</summary>
    public abstract FilterTrace Trace(ArmaStructure structure, ReadOnlySpan<double> coefficients);

    /// <summary>Pairs narrow vectors, where one has too few lanes for a value with its gradient.</summary>
    private static LaneLikelihood OnNarrowLanes<T>(ArmaStructure largest, double[][] columns, int dummyCount)
        where T : unmanaged, ILanes<T>
    {
        int n = columns[0].Length - dummyCount;
        if (largest.Count < T.Count)
        {
            return new LaneLikelihood<T>(largest, columns, dummyCount) { Observations = n };
        }

        return new LaneLikelihood<TwinLanes<T>>(largest, columns, dummyCount) { Observations = n };
    }
}
