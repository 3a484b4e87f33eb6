using System.Runtime.CompilerServices;

namespace Backshift.Arima;

// The recursion for a response with no regressors, under a model whose lags go no further than 2. Its state fits in
// registers, and loops over so few entries would cost more than the arithmetic.
internal readonly unsafe partial struct LaneRecursion<T>
{
    private bool HasSmallState => structure.StateSize > 1 && structure.ArDegree <= 2 && structure.MaDegree <= 2;

    /// <summary>
    /// Does what <see cref="Advance"/> does, written out for three entries. With no third AR lag, a[2] and l[2] are
    /// always zero, and so g[2] is fixed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T AdvanceSmallState(int from, int to)
    {
        T* ar = buffers.Ar;
        T* gain = buffers.Gain;
        T* change = buffers.Change;
        T* state = buffers.States;

        T variance = gain[0];
        T gain1 = gain[1];
        T change0 = change[0];
        T change1 = change[1];
        T state0 = state[0];
        T state1 = state[1];
        T varianceProduct = T.All(1);
        T minusSumOfSquares = default;
        foreach (double observed in columns[0].AsSpan(from, to - from))
        {
            // Dividing into minus one saves negating c.
            T minusPrecision = T.All(-1) / variance;
            varianceProduct *= variance;

            T value = T.All(observed);
            T minusError = state0 - value;
            state0 = T.MultiplyAdd(value, ar[1], state1);
            state1 = value * ar[2];
            T weightedError = minusError * minusPrecision;
            minusSumOfSquares = T.MultiplyAdd(minusError, weightedError, minusSumOfSquares);
            state0 = T.MultiplyAdd(weightedError, gain1, state0);
            state1 = T.MultiplyAdd(weightedError, gain[2], state1);

            T reflection = change0 * minusPrecision;
            variance = T.MultiplyAdd(reflection, change0, variance);
            change0 = T.MultiplyAdd(reflection, gain1, change1);
            gain1 = T.MultiplyAdd(reflection, change1, gain1);
            change1 = reflection * gain[2];
        }

        gain[0] = variance;
        gain[1] = gain1;
        change[0] = change0;
        change[1] = change1;
        state[0] = state0;
        state[1] = state1;
        buffers.Products[0] -= minusSumOfSquares;
        return varianceProduct;
    }
}
