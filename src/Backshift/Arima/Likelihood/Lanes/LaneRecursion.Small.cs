using System.Runtime.CompilerServices;

namespace Backshift.Arima;

// The recursion for a response with no regressors, under a model whose lags go no further than 2. Its state fits in
// registers, and loops over so few entries would cost more than the arithmetic.
internal readonly unsafe partial struct LaneRecursion<T>
{
    /// <summary>
    /// Does what <see cref="Advance"/> does, written out for three entries. As in <see cref="AdvanceInPairs"/>, the
    /// divisions of two steps run side by side, and an odd number of steps must end the sample.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T AdvanceSmallState(int from, int to)
    {
        double[] response = columns[0];
        T* ar = buffers.Ar;
        T* gain = buffers.Gain;
        var filter = new SmallState
        {
            Gain1 = gain[1],
            Change0 = buffers.Change[0],
            Change1 = buffers.Change[1],
            State0 = buffers.States[0],
            State1 = buffers.States[1],
        };

        T variance = gain[0];
        T varianceProduct = T.All(1);
        for (int t = from; t < to; t += 2)
        {
            // The second variance is F - l[0]^2 / F, so the product of the two needs no division.
            T minusBoth = (filter.Change0 - variance) * (filter.Change0 + variance);
            T firstMinusPrecision = T.All(-1) / variance;
            T secondMinusPrecision = variance / minusBoth;
            filter.Observe(T.All(response[t]), firstMinusPrecision, ar, gain);
            if (t + 1 == to)
            {
                varianceProduct *= variance;
                break;
            }

            varianceProduct *= default(T) - minusBoth;
            T secondVariance = minusBoth * firstMinusPrecision;
            T secondChange = filter.Change0;
            variance = T.MultiplyAdd(secondChange * secondChange, secondMinusPrecision, secondVariance);
            filter.Observe(T.All(response[t + 1]), secondMinusPrecision, ar, gain);
        }

        gain[0] = variance;
        gain[1] = filter.Gain1;
        buffers.Change[0] = filter.Change0;
        buffers.Change[1] = filter.Change1;
        buffers.States[0] = filter.State0;
        buffers.States[1] = filter.State1;
        buffers.Products[0] -= filter.MinusSumOfSquares;
        return varianceProduct;
    }

    /// <summary>What changes besides F. With no third AR lag, a[2] and l[2] are zero, and so g[2] is fixed.</summary>
    private struct SmallState
    {
        public T Gain1;
        public T Change0;
        public T Change1;
        public T State0;
        public T State1;
        public T MinusSumOfSquares;

        /// <summary>Takes one step. It is given -1 / F, which saves negating c.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Observe(T value, T minusPrecision, T* ar, T* gain)
        {
            T minusError = State0 - value;
            T weightedError = minusError * minusPrecision;
            MinusSumOfSquares = T.MultiplyAdd(minusError, weightedError, MinusSumOfSquares);
            State0 = T.MultiplyAdd(weightedError, Gain1, T.MultiplyAdd(value, ar[1], State1));
            State1 = T.MultiplyAdd(weightedError, gain[2], value * ar[2]);

            T reflection = Change0 * minusPrecision;
            Change0 = T.MultiplyAdd(reflection, Gain1, Change1);
            Gain1 = T.MultiplyAdd(reflection, Change1, Gain1);
            Change1 = reflection * gain[2];
        }
    }
}
