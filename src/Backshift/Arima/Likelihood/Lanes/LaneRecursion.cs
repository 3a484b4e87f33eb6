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
/// <remarks>An instance is one pass over the data.</remarks>
internal readonly unsafe partial struct LaneRecursion<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Steps between checks: sixteen variances of up to 1e18 still multiply within range.</summary>
    private const int Stride = 16;

    /// <summary>A product of variances below this has room for those of one more stride.</summary>
    private const double LargestProduct = 1e18;

    /// <summary>
    /// The steady state is reached when the covariance falls by less than this share in a step, which rounding would
    /// lose.
    /// </summary>
    private const double SteadyShare = 1e-17;

    /// <summary>Buffers up to this size go on the stack, since renting them is slow beside a short pass.</summary>
    private const int MostStackBytes = 32 * 1024;

    private readonly LaneLikelihood likelihood;
    private readonly ArmaStructure structure;
    private readonly double[][] columns;
    private readonly LaneBuffers<T> buffers;
    private readonly int firstLane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LaneRecursion(LaneLikelihood likelihood, ArmaStructure structure, int firstLane, byte* memory)
    {
        this.likelihood = likelihood;
        this.structure = structure;
        this.firstLane = firstLane;
        columns = likelihood.Columns;
        buffers = new LaneBuffers<T>(memory, structure.StateSize, columns.Length);
    }

    /// <summary>Evaluates the points in as many of the likelihood's lanes as T has, from the given one on.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(
        LaneLikelihood likelihood,
        ArmaStructure structure,
        int firstLane = 0,
        FilterTrace? trace = null
    )
    {
        int bytes = LaneBuffers<T>.Bytes(structure.StateSize, likelihood.Columns.Length);
        byte[]? rented = bytes > MostStackBytes ? ArrayPool<byte>.Shared.Rent(bytes) : null;
        Span<byte> memory = rented is null ? stackalloc byte[bytes] : rented;
        fixed (byte* start = memory)
        {
            new LaneRecursion<T>(likelihood, structure, firstLane, start).Run(trace);
        }

        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(FilterTrace? trace)
    {
        int n = columns[0].Length;
        T conditioning = LaneMoments<T>.Start(
            structure,
            likelihood.Points.AsSpan(firstLane),
            likelihood.Width,
            buffers
        );
        Store(conditioning, ConcentratedLikelihood.ConditioningSlot);

        // A logarithm costs as much as several steps, so it is taken only where the product might overflow.
        T logDeterminant = default;
        T varianceProduct = T.All(1);
        bool isResponseAlone = trace is null && columns.Length == 1;
        bool inRegisters = trace is null && likelihood.FitsInRegisters(structure);
        bool inPairs = isResponseAlone && !inRegisters;
        int done = 0;
        do
        {
            likelihood.Cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(n, done + Stride);
            if (inRegisters)
            {
                varianceProduct *= AdvanceSmallState(done, end);
            }
            else
            {
                varianceProduct *= inPairs ? AdvanceInPairs(done, end) : Advance(done, end, trace);
            }

            done = end;
            if (!T.Below(varianceProduct, T.All(LargestProduct)))
            {
                logDeterminant += T.Log(varianceProduct);
                varianceProduct = T.All(1);
            }
        } while (done < n && !IsSteady(buffers.Gain[0], buffers.Change, structure.StateSize));

        Store(varianceProduct, ConcentratedLikelihood.DeterminantFactorSlot);
        if (done < n)
        {
            if (inPairs)
            {
                RestoreArTerms(done);
            }

            logDeterminant += T.All(n - done) * T.Log(buffers.Gain[0]);
            FinishInSteadyState(done, trace);
        }

        Factorize(logDeterminant);
        if (trace is not null)
        {
            TraceState(trace);
        }
    }

    /// <summary>
    /// Takes the steps from <paramref name="from"/> up to <paramref name="to"/> with a changing gain, and returns the
    /// product of their variances. A step makes no calls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Advance(int from, int to, FilterTrace? trace)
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
    /// Factorises the cross-products as L D L', and stores the results. The last pivot is the residual sum of squares,
    /// and the first ones make the determinant of the dummies for missing values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorize(T logDeterminant)
    {
        T* products = buffers.Products;
        int m = columns.Length;
        for (int j = 0; j < m; j++)
        {
            T pivot = products[(j * m) + j];
            Store(pivot, likelihood.FactorSlot(j, j));
            if (j < likelihood.DummyCount)
            {
                logDeterminant += T.Log(pivot);
            }

            for (int i = j + 1; i < m; i++)
            {
                T multiplier = products[(i * m) + j] / pivot;
                Store(multiplier, likelihood.FactorSlot(i, j));
                for (int k = j + 1; k <= i; k++)
                {
                    products[(i * m) + k] -= multiplier * products[(k * m) + j];
                }
            }
        }

        Store(logDeterminant, ConcentratedLikelihood.LogDeterminantSlot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(T result, int slot) =>
        result.Store(ref likelihood.Results[(slot * likelihood.Width) + firstLane]);

    /// <summary>Copies out the response's last state, from the first lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TraceState(FilterTrace trace)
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
