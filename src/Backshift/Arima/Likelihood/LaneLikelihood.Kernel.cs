using System.Buffers;
using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The Chandrasekhar recursions (Morf, Sidhu and Kailath 1974) for a stationary ARMA process, with one parameter vector
/// in each lane. With a the predicted state, g the first column of its covariance, F = g[0], and l the vector by which
/// that covariance falls, the step for a value w is
/// <code>
/// v = w - a[0]        a[i] = ar[i+1] w + a[i+1] + g[i+1] v / F
/// c = l[0] / F        g[i] = g[i] - c l[i]        l[i] = l[i+1] - c g[i+1]
/// </code>
/// which is O(r). Once l has died away the filter is in its steady state: the gain is fixed, and only the lags that
/// the model has are touched.
/// </summary>
/// <param name="largest">The structure in which every one to be evaluated is nested.</param>
/// <param name="columns">Dummies for any missing values, then the regressors, then the response.</param>
/// <param name="dummyCount">
/// The number of those dummies. With the determinant of their cross-products added, the likelihood is that of the
/// observed values, up to a constant (Gómez, Maravall and Peña 1999).
/// </param>
internal sealed unsafe class LaneLikelihood<T>(ArmaStructure largest, double[][] columns, int dummyCount)
    : LaneLikelihood(largest, T.Count, columns.Length)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Steps between logarithms: sixteen variances of up to 1e18 still multiply within range.</summary>
    private const int Stride = 16;

    /// <summary>The steady state is reached when the covariance falls by less than this share in a step.</summary>
    private const double SteadyShare = 1e-19;

    private const int Block = LaneBuffers<T>.Block;

    public override void Evaluate(ArmaStructure structure) => Run(structure, trace: null);

    public override FilterTrace Trace(ArmaStructure structure, ReadOnlySpan<double> coefficients)
    {
        int n = columns[0].Length;
        int r = structure.StateSize;
        var trace = new FilterTrace(new double[n], new double[n], new double[r], new double[r], new double[r]);
        Fill(coefficients);
        Run(structure, trace);
        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ArmaStructure structure, FilterTrace? trace)
    {
        int r = structure.StateSize;
        int n = columns[0].Length;
        byte[] memory = ArrayPool<byte>.Shared.Rent(LaneBuffers<T>.Bytes(r, columns.Length));
        fixed (byte* start = memory)
        {
            var buffers = new LaneBuffers<T>(start, r, columns.Length);
            T conditioning = LaneMoments<T>.Start(structure, Points, buffers);
            conditioning.Store(ref Results[ConditioningSlot * T.Count]);

            T logDeterminant = default;
            int done = 0;
            bool isSteady = false;
            while (done < n && !isSteady)
            {
                Cancellation.ThrowIfCancellationRequested();
                logDeterminant += T.Log(Advance(structure, done, Math.Min(n, done + Stride), buffers, trace));
                isSteady = IsSteady(buffers.Gain[0], buffers.Change, r);
                done += Stride;
            }

            if (done < n)
            {
                logDeterminant += T.All(n - done) * T.Log(buffers.Gain[0]);
                FinishInSteadyState(structure, done, buffers, trace);
            }

            Factorize(buffers.Products, logDeterminant);
            if (trace is not null)
            {
                TraceState(buffers, trace);
            }
        }

        ArrayPool<byte>.Shared.Return(memory);
    }

    /// <summary>
    /// Takes the steps from <paramref name="from"/> up to <paramref name="to"/> with a changing gain, and returns the
    /// product of their variances. Searches spend most of their time here, so a step makes no calls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Advance(ArmaStructure structure, int from, int to, in LaneBuffers<T> buffers, FilterTrace? trace)
    {
        int r = structure.StateSize;
        int[] arLags = structure.ArLags;
        int last = columns.Length - 1;
        double[] response = columns[last];
        T* ar = buffers.Ar;
        T* gain = buffers.Gain;
        T* change = buffers.Change;
        T* errors = buffers.Errors;
        T* responseState = buffers.State(last);
        T* responseProducts = buffers.Products + (last * (last + 1));

        T one = T.All(1);
        T variance = gain[0];
        T varianceProduct = one;
        T sumOfSquares = default;
        for (int t = from; t < to; t++)
        {
            T precision = one / variance;
            T value = T.All(response[t]);
            T error = value - responseState[0];
            T weightedError = error * precision;

            // The regressors go first, while the gain is still this step's.
            for (int c = 0; c < last; c++)
            {
                T* state = buffers.State(c);
                T regressor = T.All(columns[c][t]);
                T regressorError = regressor - state[0];
                T weighted = regressorError * precision;
                errors[c] = regressorError;
                UpdateState(state, gain, weighted, r);
                AddArTerms(state, ar, arLags, regressor);
                AddScaled(buffers.Products + (c * (last + 1)), errors, weighted, c + 1);
                responseProducts[c] = T.MultiplyAdd(weighted, error, responseProducts[c]);
            }

            if (trace is not null)
            {
                trace.Innovations[t] = error.First;
                trace.Variances[t] = variance.First;
            }

            T leadingChange = change[0];
            T reflection = (default(T) - leadingChange) * precision;
            sumOfSquares = T.MultiplyAdd(error, weightedError, sumOfSquares);
            varianceProduct *= variance;
            variance = T.MultiplyAdd(reflection, leadingChange, variance);
            UpdateStateAndGain(responseState, gain + 1, change, weightedError, reflection, r);
            AddArTerms(responseState, ar, arLags, value);
        }

        gain[0] = variance;
        responseProducts[last] += sumOfSquares;
        return varianceProduct;
    }

    /// <summary>a[i] = a[i+1] + g[i+1] v / F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateState(T* state, T* gain, T weightedError, int r)
    {
        for (int i = 0; i < r; i++)
        {
            state[i] = T.MultiplyAdd(gain[i + 1], weightedError, state[i + 1]);
        }
    }

    /// <summary>
    /// The same update of a, with those of g and l in the one loop. <paramref name="g"/> points at g[1], since the
    /// caller keeps g[0] in a register, and <paramref name="reflection"/> is -c.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateStateAndGain(T* a, T* g, T* l, T weightedError, T reflection, int r)
    {
        for (T* end = a + r - 1; a < end; a++, g++, l++)
        {
            T gain = *g;
            T change = l[1];
            *a = T.MultiplyAdd(gain, weightedError, a[1]);
            *g = T.MultiplyAdd(reflection, change, gain);
            *l = T.MultiplyAdd(reflection, gain, change);
        }

        *a = default;
        *l = default;
    }

    /// <summary>a[i] += ar[i+1] w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddArTerms(T* state, T* ar, int[] arLags, T value)
    {
        foreach (int lag in arLags)
        {
            state[lag - 1] = T.MultiplyAdd(ar[lag], value, state[lag - 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(T* target, T* source, T factor, int count)
    {
        for (int i = 0; i < count; i++)
        {
            target[i] = T.MultiplyAdd(factor, source[i], target[i]);
        }
    }

    /// <summary>Whether l'l is negligible beside F^2 in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSteady(T variance, T* change, int r)
    {
        T remaining = default;
        for (int i = 0; i < r; i++)
        {
            remaining = T.MultiplyAdd(change[i], change[i], remaining);
        }

        return T.Below(remaining, T.All(SteadyShare) * variance * variance);
    }

    /// <summary>
    /// Takes the remaining steps with the steady gain, which is the invertible model's MA polynomial.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishInSteadyState(ArmaStructure structure, int from, in LaneBuffers<T> buffers, FilterTrace? trace)
    {
        int r = structure.StateSize;
        int m = columns.Length;
        int n = columns[0].Length;
        T precision = T.All(1) / buffers.Gain[0];
        for (int i = 1; i <= r; i++)
        {
            buffers.Ma[i] = buffers.Gain[i] * precision;
        }

        for (int start = from; start < n; start += Block)
        {
            Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Block, n - start);
            for (int c = 0; c < m; c++)
            {
                T* errors = buffers.Errors + (c * Block);
                Residuals(structure, columns[c].AsSpan(start, count), buffers.Ar, buffers.Ma, buffers.State(c), errors);
                for (int j = 0; j <= c; j++)
                {
                    buffers.Products[(c * m) + j] += Dot(errors, buffers.Errors + (j * Block), count) * precision;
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

    /// <summary>
    /// Factorises the cross-products as L D L', and stores the results. The last pivot is the residual sum of squares,
    /// and the first ones make the determinant of the dummies for missing values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorize(T* products, T logDeterminant)
    {
        int m = columns.Length;
        for (int j = 0; j < m; j++)
        {
            T pivot = products[(j * m) + j];
            pivot.Store(ref Results[FactorSlot(j, j) * T.Count]);
            if (j < dummyCount)
            {
                logDeterminant += T.Log(pivot);
            }

            for (int i = j + 1; i < m; i++)
            {
                T multiplier = products[(i * m) + j] / pivot;
                multiplier.Store(ref Results[FactorSlot(i, j) * T.Count]);
                for (int k = j + 1; k <= i; k++)
                {
                    products[(i * m) + k] -= multiplier * products[(k * m) + j];
                }
            }
        }

        logDeterminant.Store(ref Results[LogDeterminantSlot * T.Count]);
    }

    /// <summary>Copies out the response's last state, from the first lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TraceState(in LaneBuffers<T> buffers, FilterTrace trace)
    {
        T* state = buffers.State(columns.Length - 1);
        for (int i = 0; i < trace.Mean.Length; i++)
        {
            trace.Mean[i] = state[i].First;
            trace.Gain[i] = buffers.Gain[i].First;
            trace.Change[i] = buffers.Change[i].First;
        }
    }
}
