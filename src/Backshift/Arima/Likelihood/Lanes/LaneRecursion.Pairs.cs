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
        T* ar = buffers.Ar;
        T* state = buffers.States;
        T* gain = buffers.Gain;
        T* change = buffers.Change;
        int r = Math.Max(2, structure.StateSize);

        T variance = gain[0];
        T varianceProduct = T.All(1);
        T sumOfSquares = buffers.Products[0];
        for (int t = from; t < to; t += 2)
        {
            bool hasSecond = t + 1 < to;
            T firstPrediction = state[0];
            T secondPrediction = state[1];
            foreach (int lag in arLags)
            {
                if (lag <= t)
                {
                    firstPrediction = T.MultiplyAdd(ar[lag], T.All(response[t - lag]), firstPrediction);
                }

                if (lag <= t + 1)
                {
                    secondPrediction = T.MultiplyAdd(ar[lag], T.All(response[t + 1 - lag]), secondPrediction);
                }
            }

            T firstPrecision = T.All(1) / variance;
            T firstError = T.All(response[t]) - firstPrediction;
            T firstWeighted = firstError * firstPrecision;
            sumOfSquares = T.MultiplyAdd(firstError, firstWeighted, sumOfSquares);
            if (!hasSecond)
            {
                varianceProduct *= variance;
                break;
            }

            // The second variance is F - l[0]^2 / F, so the product of the two needs no division.
            T bothVariances = (variance - change[0]) * (variance + change[0]);
            T secondPrecision = variance / bothVariances;
            varianceProduct *= bothVariances;

            T secondError = T.All(response[t + 1]) - T.MultiplyAdd(gain[1], firstWeighted, secondPrediction);
            T secondWeighted = secondError * secondPrecision;
            sumOfSquares = T.MultiplyAdd(secondError, secondWeighted, sumOfSquares);

            T firstReflection = (default(T) - change[0]) * firstPrecision;
            T secondChange = T.MultiplyAdd(firstReflection, gain[1], change[1]);
            T secondReflection = (default(T) - secondChange) * secondPrecision;
            variance = T.MultiplyAdd(secondReflection, secondChange, bothVariances * firstPrecision);

            // Entry i of g between the steps is carried from one turn to the next.
            T gainBetween = T.MultiplyAdd(firstReflection, change[1], gain[1]);
            T* a = state;
            T* g = gain + 1;
            T* l = change;
            for (T* end = state + r - 2; a < end; a++, g++, l++)
            {
                T nextGain = g[1];
                T nextChange = l[2];
                T changeBetween = T.MultiplyAdd(firstReflection, nextGain, nextChange);
                *l = T.MultiplyAdd(secondReflection, gainBetween, changeBetween);
                *g = T.MultiplyAdd(secondReflection, changeBetween, gainBetween);
                *a = T.MultiplyAdd(gainBetween, secondWeighted, T.MultiplyAdd(nextGain, firstWeighted, a[2]));
                gainBetween = T.MultiplyAdd(firstReflection, nextChange, nextGain);
            }

            *l = secondReflection * gainBetween;
            *g = gainBetween;
            *a = gainBetween * secondWeighted;
            l[1] = default;
        }

        gain[0] = variance;
        buffers.Products[0] = sumOfSquares;
        return varianceProduct;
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
}
