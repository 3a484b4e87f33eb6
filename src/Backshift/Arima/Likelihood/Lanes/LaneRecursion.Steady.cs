using System.Runtime.CompilerServices;

namespace Backshift.Arima;

// The steady state, in which the innovations are the residuals of the invertible model, and have one variance.
internal readonly unsafe partial struct LaneRecursion<T>
{
    private const int Block = LaneBuffers<T>.Block;

    /// <summary>
    /// Takes the remaining steps with the steady gain, which is the invertible model's MA polynomial.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInSteadyState(int from, FilterTrace? trace)
    {
        T precision = T.All(1) / buffers.Gain[0];
        for (int i = 1; i <= structure.StateSize; i++)
        {
            buffers.Ma[i] = buffers.Gain[i] * precision;
        }

        // A leap rests on lagged products, which are doubles.
        int n = columns[0].Length;
        bool mayLeap = trace is null && !T.IsExtended && n - from >= ShortestLeap;
        if (!mayLeap || !TryLeap(from, precision))
        {
            AddResidualProducts(from, n, precision, trace);
        }
    }

    /// <summary>
    /// Filters rows of every column on from its state, and adds the residuals' cross-products with a weight. The rows
    /// lie within the sample, or wholly after it, where they are zeros.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddResidualProducts(int from, int to, T weight, FilterTrace? trace = null)
    {
        int m = columns.Length;
        bool isAfterSample = from >= columns[0].Length;
        Span<double> zeros = stackalloc double[Block];
        for (int start = from; start < to; start += Block)
        {
            likelihood.Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Block, to - start);
            for (int c = 0; c < m; c++)
            {
                T* errors = buffers.Errors + (c * Block);
                Span<double> values = isAfterSample ? zeros[..count] : columns[c].AsSpan(start, count);
                Residuals(structure, values, buffers.Ar, buffers.Ma, buffers.State(c), errors);
                for (int j = 0; j <= c; j++)
                {
                    buffers.Products[(c * m) + j] += Dot(errors, buffers.Errors + (j * Block), count) * weight;
                }
            }

            if (trace is not null)
            {
                T* responseErrors = buffers.Errors + ((m - 1) * Block);
                for (int t = 0; t < count; t++)
                {
                    trace.Innovations[start + t] = responseErrors[t].First;
                    trace.Variances[start + t] = buffers.Gain[0].First;
                }
            }
        }
    }

    /// <summary>
    /// The plain residual recursion over one block. The state slides along its buffer, and moves back once, at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Residuals(
        ArmaStructure structure,
        ReadOnlySpan<double> values,
        T* ar,
        T* ma,
        T* state,
        T* errors
    )
    {
        int r = structure.StateSize;
        int count = values.Length;
        new Span<T>(state + r, count + 1).Clear();

        // The AR terms do not depend on the errors, so the whole block's are added first.
        foreach (int lag in structure.ArLags)
        {
            T coefficient = ar[lag];
            T* target = state + lag;
            foreach (double value in values)
            {
                *target = T.MultiplyAdd(coefficient, T.All(value), *target);
                target++;
            }
        }

        // Each error waits for the one before, so the MA term at lag 1 stays in a register.
        ReadOnlySpan<int> laterLags = structure.MaLags.AsSpan(structure.MaLags is [1, ..] ? 1 : 0);
        T minusMa1 = default(T) - ma[1];
        T error = default;
        for (int t = 0; t < values.Length; t++)
        {
            T* now = state + t;
            error = T.MultiplyAdd(minusMa1, error, T.All(values[t]) - *now);
            errors[t] = error;
            foreach (int lag in laterLags)
            {
                now[lag] = T.MultiplyAdd(ma[lag], error, now[lag]);
            }
        }

        state[count] -= minusMa1 * error;
        for (int i = 0; i < r; i++)
        {
            state[i] = state[count + i];
        }
    }

    /// <summary>The inner product, as two sums so that neither waits for the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* a, T* b, int count)
    {
        T even = default;
        T odd = default;
        int t = 0;
        for (; t + 1 < count; t += 2)
        {
            even = T.MultiplyAdd(a[t], b[t], even);
            odd = T.MultiplyAdd(a[t + 1], b[t + 1], odd);
        }

        return t < count ? T.MultiplyAdd(a[t], b[t], even + odd) : even + odd;
    }
}
