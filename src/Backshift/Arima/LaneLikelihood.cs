using System.Buffers;
using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The Chandrasekhar recursions (Morf, Sidhu and Kailath 1974) for a stationary ARMA process, with one parameter vector in each lane.
/// With g the first column of the state's covariance, F = g[0], and l the vector by which that covariance falls, a step is
/// <code>v = w - a[0];  a[i] = ar[i+1] w + a[i+1] + g[i+1] v / F;  c = l[0] / F;  g[i] -= c l[i];  l[i] = l[i+1] - c g[i+1]</code>
/// which is O(r). Once l has died away the gain is fixed, and only the lags that the model has are touched.
/// The first <paramref name="holeColumns"/> columns are dummies for missing values: with their determinant added, the likelihood
/// is that of the observed values, up to a constant (Gómez, Maravall and Peña 1999).
/// </summary>
internal sealed unsafe class LaneLikelihood<T>(ArmaStructure largest, double[][] columns, int holeColumns) : LaneLikelihood(largest, T.Count, columns.Length)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Steps between logarithms: sixteen variances of up to 1e18 still multiply within range.</summary>
    private const int Stride = 16;

    /// <summary>Steps that the settled recursion takes on one column before it turns to the next.</summary>
    private const int Block = 128;

    /// <summary>The gain has settled when the covariance falls by less than this share in a step.</summary>
    private const double Settled = 1e-19;

    public override void Evaluate(ArmaStructure structure) => Run(structure, null);

    public override FilterTrace Trace(ArmaStructure structure, ReadOnlySpan<double> coefficients)
    {
        int n = columns[0].Length, r = structure.StateSize;
        var trace = new FilterTrace(new double[n], new double[n], new double[r], new double[r], new double[r]);
        Fill(coefficients);
        Run(structure, trace);
        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ArmaStructure structure, FilterTrace? trace)
    {
        int r = structure.StateSize, m = columns.Length, n = columns[0].Length, pitch = r + Block + 1;
        byte[] memory = ArrayPool<byte>.Shared.Rent(checked(((4 * (r + 1)) + (m * (pitch + Block + m)) + LaneMoments<T>.ScratchSize(structure) + 1) * sizeof(T)));
        fixed (byte* start = memory)
        {
            // A vector that straddles two cache lines takes twice as long to load and store.
            T* ar = (T*)(((nuint)start + (nuint)sizeof(T) - 1) & ~((nuint)sizeof(T) - 1));
            T* ma = ar + r + 1, gain = ma + r + 1, change = gain + r + 1, products = change + r + 1;
            T* states = products + (m * m), errors = states + (m * pitch), scratch = errors + (m * Block);
            new Span<T>(ar, (4 * (r + 1)) + (m * m)).Clear();
            for (int c = 0; c < m; c++)
            {
                new Span<T>(states + (c * pitch), r + 1).Clear();
            }

            LaneMoments<T>.Start(structure, Points, ar, ma, gain, change, scratch).Store(ref Results[T.Count]);
            T logDeterminant = default;
            int done = 0;
            for (bool settled = false; done < n && !settled; done += Stride)
            {
                logDeterminant += T.Log(Advance(structure, done, Math.Min(n, done + Stride), ar, gain, change, states, errors, products, trace));
                T remaining = default;
                for (int i = 0; i < r; i++)
                {
                    remaining = T.MultiplyAdd(change[i], change[i], remaining);
                }

                settled = T.Below(remaining, T.All(Settled) * gain[0] * gain[0]);
            }

            if (done < n)
            {
                logDeterminant += T.All(n - done) * T.Log(gain[0]);
                Finish(structure, done, ar, gain, ma, states, errors, products, trace);
            }

            Factorize(products, logDeterminant);
            for (int i = 0; trace is not null && i < r; i++)
            {
                (trace.Mean[i], trace.Gain[i], trace.Change[i]) = (states[((m - 1) * pitch) + i].First, gain[i].First, change[i].First);
            }
        }

        ArrayPool<byte>.Shared.Return(memory);
    }

    /// <summary>Takes the steps from <paramref name="from"/> up to <paramref name="to"/> with a changing gain, and returns the product of their variances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Advance(ArmaStructure structure, int from, int to, T* ar, T* gain, T* change, T* states, T* errors, T* products, FilterTrace? trace)
    {
        int r = structure.StateSize, last = columns.Length - 1, pitch = r + Block + 1;
        int[] arLags = structure.ArLags;
        double[] response = columns[last];
        T* own = states + (last * pitch), ownProducts = products + (last * (last + 1));
        T one = T.All(1), variance = gain[0], product = one, squares = default;
        for (int t = from; t < to; t++)
        {
            T precision = one / variance, value = T.All(response[t]), error = value - own[0], weighted = error * precision;
            for (int c = 0; c < last; c++)
            {
                T* state = states + (c * pitch), row = products + (c * (last + 1));
                T regressor = T.All(columns[c][t]), scaled = (errors[c] = regressor - state[0]) * precision;
                for (int i = 0; i < r; i++)
                {
                    state[i] = T.MultiplyAdd(gain[i + 1], scaled, state[i + 1]);
                }

                foreach (int lag in arLags)
                {
                    state[lag - 1] = T.MultiplyAdd(ar[lag], regressor, state[lag - 1]);
                }

                for (int j = 0; j <= c; j++)
                {
                    row[j] = T.MultiplyAdd(scaled, errors[j], row[j]);
                }

                ownProducts[c] = T.MultiplyAdd(scaled, error, ownProducts[c]);
            }

            if (trace is not null)
            {
                (trace.Innovations[t], trace.Variances[t]) = (error.First, variance.First);
            }

            T lead = change[0], reflection = (default(T) - lead) * precision;
            squares = T.MultiplyAdd(error, weighted, squares);
            product *= variance;
            variance = T.MultiplyAdd(reflection, lead, variance);
            T* a = own, g = gain + 1, l = change;
            for (T* end = own + r - 1; a < end; a++, g++, l++)
            {
                T gi = *g, li = l[1];
                *a = T.MultiplyAdd(gi, weighted, a[1]);
                *g = T.MultiplyAdd(reflection, li, gi);
                *l = T.MultiplyAdd(reflection, gi, li);
            }

            *a = default;
            *l = default;
            foreach (int lag in arLags)
            {
                own[lag - 1] = T.MultiplyAdd(ar[lag], value, own[lag - 1]);
            }
        }

        gain[0] = variance;
        ownProducts[last] += squares;
        return product;
    }

    /// <summary>Takes the remaining steps with the settled gain, which is the MA polynomial of the invertible model.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(ArmaStructure structure, int from, T* ar, T* gain, T* ma, T* states, T* errors, T* products, FilterTrace? trace)
    {
        int r = structure.StateSize, m = columns.Length, n = columns[0].Length;
        T precision = T.All(1) / gain[0];
        for (int i = 1; i <= r; i++)
        {
            ma[i] = gain[i] * precision;
        }

        for (int start = from; start < n; start += Block)
        {
            int count = Math.Min(Block, n - start);
            for (int c = 0; c < m; c++)
            {
                T* own = errors + (c * Block);
                Residuals(structure, columns[c].AsSpan(start, count), ar, ma, states + (c * (r + Block + 1)), own);
                for (int j = 0; j <= c; j++)
                {
                    products[(c * m) + j] += Dot(own, errors + (j * Block), count) * precision;
                }
            }

            for (int t = 0; trace is not null && t < count; t++)
            {
                (trace.Innovations[start + t], trace.Variances[start + t]) = (errors[((m - 1) * Block) + t].First, gain[0].First);
            }
        }
    }

    /// <summary>The plain residual recursion. The state slides along its buffer, and moves back once, at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Residuals(ArmaStructure structure, ReadOnlySpan<double> values, T* ar, T* ma, T* state, T* errors)
    {
        int r = structure.StateSize, count = values.Length;
        new Span<T>(state + r, count + 1).Clear();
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

        // Lag 1 is the critical path, so it stays in a register.
        ReadOnlySpan<int> later = structure.MaLags.AsSpan(structure.MaLags is [1, ..] ? 1 : 0);
        T first = default(T) - ma[1], error = default;
        for (int t = 0; t < values.Length; t++)
        {
            T* now = state + t;
            errors[t] = error = T.MultiplyAdd(first, error, T.All(values[t]) - *now);
            foreach (int lag in later)
            {
                now[lag] = T.MultiplyAdd(ma[lag], error, now[lag]);
            }
        }

        state[count] -= first * error;
        for (int i = 0; i < r; i++)
        {
            state[i] = state[count + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* a, T* b, int count)
    {
        T even = default, odd = default;
        int t = 0;
        for (; t + 1 < count; t += 2)
        {
            even = T.MultiplyAdd(a[t], b[t], even);
            odd = T.MultiplyAdd(a[t + 1], b[t + 1], odd);
        }

        return t < count ? T.MultiplyAdd(a[t], b[t], even + odd) : even + odd;
    }

    /// <summary>L D L' in place. The last pivot is the residual sum of squares, and the first ones make the holes' determinant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factorize(T* products, T logDeterminant)
    {
        int m = columns.Length;
        for (int j = 0; j < m; j++)
        {
            T pivot = products[(j * m) + j];
            pivot.Store(ref Results[(2 + (j * m) + j) * T.Count]);
            logDeterminant += j < holeColumns ? T.Log(pivot) : default;
            for (int i = j + 1; i < m; i++)
            {
                T multiplier = products[(i * m) + j] / pivot;
                multiplier.Store(ref Results[(2 + (i * m) + j) * T.Count]);
                for (int k = j + 1; k <= i; k++)
                {
                    products[(i * m) + k] -= multiplier * products[(k * m) + j];
                }
            }
        }

        logDeterminant.Store(ref Results[0]);
    }
}
