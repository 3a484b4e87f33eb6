using System.Runtime.CompilerServices;

namespace Backshift.Arima;

// The recursion for a response with no regressors, two steps at a time. Single steps wait on their stores where the
// state is large, and on their division where it is small. A pair stores each entry once, and its two divisions run
// side by side.
internal readonly unsafe partial struct LaneRecursion<T>
{
    /// <summary>
    /// Does what <see cref="Advance"/> does, but leaves the AR terms out of the state and takes them from the values.
    /// An odd number of steps must end the sample. Searches spend most of their time here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T AdvanceInPairs(int from, int to)
    {
        double[] response = columns[0];
        int[] arLags = structure.ArLags;
        T* state = buffers.States;
        T* gain = buffers.Gain;
        T* change = buffers.Change;
        int r = Math.Max(2, structure.StateSize);

        T variance = gain[0];
        T varianceProduct = T.All(1);
        T sumOfSquares = buffers.Products[0];
        for (int t = from; t < to; t += 2)
        {
            T firstPrediction = state[0];
            T secondPrediction = state[1];
            AddArTermsOfPair(buffers.Ar, arLags, response, t, ref firstPrediction, ref secondPrediction);

            Step first = TakeStep(response[t], firstPrediction, T.All(1) / variance, change[0], ref sumOfSquares);
            if (t + 1 == to)
            {
                varianceProduct *= variance;
                break;
            }

            // The second variance is F - l[0]^2 / F, so the product of the two needs no division.
            T both = (variance - change[0]) * (variance + change[0]);
            T secondChange = T.MultiplyAdd(first.Reflection, gain[1], change[1]);
            secondPrediction = T.MultiplyAdd(gain[1], first.WeightedError, secondPrediction);
            Step second = TakeStep(response[t + 1], secondPrediction, variance / both, secondChange, ref sumOfSquares);

            varianceProduct *= both;
            variance = T.MultiplyAdd(second.Reflection, secondChange, both * first.Precision);
            UpdateTwice(state, gain + 1, change, r, first, second);
        }

        gain[0] = variance;
        buffers.Products[0] = sumOfSquares;
        return varianceProduct;
    }

    /// <summary>Adds a value's v^2 / F to the sum of squares, and returns the multipliers of its step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Step TakeStep(double value, T prediction, T precision, T leadingChange, ref T sumOfSquares)
    {
        T error = T.All(value) - prediction;
        T weightedError = error * precision;
        sumOfSquares = T.MultiplyAdd(error, weightedError, sumOfSquares);
        return new Step(precision, weightedError, reflection: (default(T) - leadingChange) * precision);
    }

    /// <summary>Adds the AR terms to the predictions for t and t + 1. Values before the sample count as zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddArTermsOfPair(T* ar, int[] arLags, double[] values, int t, ref T first, ref T second)
    {
        foreach (int lag in arLags)
        {
            if (lag <= t)
            {
                first = T.MultiplyAdd(ar[lag], T.All(values[t - lag]), first);
            }

            if (lag <= t + 1)
            {
                second = T.MultiplyAdd(ar[lag], T.All(values[t + 1 - lag]), second);
            }
        }
    }

    /// <summary>Two updates of a, g and l in one loop. <paramref name="g"/> points at g[1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateTwice(T* a, T* g, T* l, int r, Step first, Step second)
    {
        // The entry of g between the steps is carried from one turn to the next.
        T gainBetween = T.MultiplyAdd(first.Reflection, l[1], *g);
        for (T* end = a + r - 2; a < end; a++, g++, l++)
        {
            T nextGain = g[1];
            T nextChange = l[2];
            T changeBetween = T.MultiplyAdd(first.Reflection, nextGain, nextChange);
            *l = T.MultiplyAdd(second.Reflection, gainBetween, changeBetween);
            *g = T.MultiplyAdd(second.Reflection, changeBetween, gainBetween);
            *a = T.MultiplyAdd(gainBetween, second.WeightedError, T.MultiplyAdd(nextGain, first.WeightedError, a[2]));
            gainBetween = T.MultiplyAdd(first.Reflection, nextChange, nextGain);
        }

        *l = second.Reflection * gainBetween;
        *g = gainBetween;
        *a = gainBetween * second.WeightedError;
        l[1] = default;
    }

    /// <summary>Adds to the state what the values so far predict through the AR terms.</summary>
    private void RestoreArTerms(int done)
    {
        T* state = buffers.States;
        foreach (int lag in structure.ArLags)
        {
            for (int i = Math.Max(0, lag - done); i < lag; i++)
            {
                state[i] = T.MultiplyAdd(buffers.Ar[lag], T.All(columns[0][done + i - lag]), state[i]);
            }
        }
    }

    /// <summary>The multipliers of one step: 1 / F, v / F, and -c.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Step(T precision, T weightedError, T reflection)
    {
        public readonly T Precision = precision;
        public readonly T WeightedError = weightedError;
        public readonly T Reflection = reflection;
    }
}
