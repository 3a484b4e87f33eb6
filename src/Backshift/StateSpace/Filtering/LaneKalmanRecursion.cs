using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Backshift.Numerics;
using static Backshift.StateSpace.KalmanRecursion;

namespace Backshift.StateSpace;

/// <summary>
/// <see cref="KalmanRecursion"/> with a system in each lane. Where a variance is at or near zero the gain takes the
/// whole sample to settle, so every period pays for the covariance; here a point and its neighbours share that cost.
/// </summary>
/// <remarks>With M = T P Z' and K = M / F, the next covariance is (Q - K M') + T P T'.</remarks>
internal sealed class LaneKalmanRecursion<T> : ILaneFilter
    where T : unmanaged, ILanes<T>
{
    /// <summary>Whether P has settled is asked once in this many periods, for that costs as much as a step.</summary>
    private const int SettlingInterval = 16;

    private readonly int size;
    private readonly T noiseVariance;
    private readonly T[] stateCovariance;

    /// <summary>The entries of Z, and of each row of T, that are not zero in every lane.</summary>
    private readonly Entry[] observation;
    private readonly Entry[][] transition;

    // P Z', M, K and one row of T P. Matrices are stored row after row.
    private readonly T[] crossCovariance;
    private readonly T[] nextCrossCovariance;
    private readonly T[] gain;
    private readonly T[] movedRow;

    private readonly T[] innovations = new T[InnovationBlock.Capacity];
    private readonly T[] variances = new T[InnovationBlock.Capacity];
    private T[] mean;
    private T[] nextMean;
    private T[] covariance;
    private T[] nextCovariance;
    private T variance;
    private bool isSettled;

    /// <summary>Takes over from as many states as there are lanes, or fewer. None may be diffuse.</summary>
    public LaneKalmanRecursion(SystemMatrices[] systems, KalmanState[] states)
    {
        size = systems[0].Size;
        noiseVariance = Gather(systems, entries: 1, (system, _) => system.NoiseVariance)[0];
        stateCovariance = Gather(systems, size * size, (system, k) => system.StateCovariance[k / size, k % size]);
        observation = Nonzero(Gather(systems, size, (system, k) => system.Observation[k]));
        transition = new Entry[size][];
        for (int i = 0; i < size; i++)
        {
            transition[i] = Nonzero(Gather(systems, size, (system, k) => system.Transition[i, k]));
        }

        covariance = Gather(states, size * size, (state, k) => state.Covariance[k / size, k % size]);
        mean = Gather(states, size, (state, k) => state.Means[0][k]);

        crossCovariance = new T[size];
        nextCrossCovariance = new T[size];
        gain = new T[size];
        nextMean = new T[size];
        movedRow = new T[size];
        nextCovariance = new T[size * size];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ReadOnlySpan<double> values, ReadOnlySpan<InnovationBlock> blocks)
    {
        bool isOneState = size == 1 && observation.Length == 1 && transition[0].Length == 1;
        int counted = isOneState ? RunOneState(values) : RunAnySize(values);
        for (int lane = 0; lane < blocks.Length; lane++)
        {
            blocks[lane]
                .Add<T>(innovations.AsSpan(0, values.Length), variances.AsSpan(0, values.Length), lane, counted);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<double> Doubles(Span<T> lanes) => MemoryMarshal.Cast<T, double>(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(T[] entries, int index, int lane) => Doubles(entries)[(index * T.Count) + lane];

    /// <summary>A sparse row times the vector that begins at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(Entry[] row, T[] x, int first = 0)
    {
        T sum = default;
        for (int k = 0; k < row.Length; k++)
        {
            sum = T.MultiplyAdd(row[k].Value, x[first + row[k].Column], sum);
        }

        return sum;
    }

    /// <summary>1 in the lanes where a is above b, and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Exceeds(T a, T b)
    {
        T difference = a - b;
        foreach (ref double lane in Doubles(new Span<T>(ref difference)))
        {
            lane = lane > 0 ? 1 : 0;
        }

        return difference;
    }

    /// <summary>The entries of each source in its lane. Lanes to spare repeat the last source.</summary>
    private static T[] Gather<TSource>(TSource[] sources, int entries, Func<TSource, int, double> entry)
    {
        var gathered = new T[entries];
        Span<double> flat = Doubles(gathered);
        for (int i = 0; i < flat.Length; i++)
        {
            int lane = i % T.Count;
            flat[i] = lane < sources.Length ? entry(sources[lane], i / T.Count) : flat[i - 1];
        }

        return gathered;
    }

    private static Entry[] Nonzero(T[] row)
    {
        List<Entry> entries = [];
        for (int k = 0; k < row.Length; k++)
        {
            if (Doubles(row.AsSpan(k, 1)).ContainsAnyExcept(0))
            {
                entries.Add(new Entry(k, row[k]));
            }
        }

        return [.. entries];
    }

    /// <summary>
    /// The local level and its like, in registers. With one state the filtered variance is P H / F, in which nothing
    /// cancels, so no rounding error needs clearing. Returns the number of values that are not missing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int RunOneState(ReadOnlySpan<double> values)
    {
        T loading = observation[0].Value;
        T persistence = transition[0][0].Value;
        T shockVariance = stateCovariance[0];
        T decay = persistence * persistence;
        T a = mean[0];
        T p = covariance[0];
        int counted = values.Length;
        for (int t = 0; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
            {
                a *= persistence;
                p = T.MultiplyAdd(decay, p, shockVariance);
                innovations[t] = default;
                variances[t] = T.All(1);
                counted--;
                continue;
            }

            T f = T.MultiplyAdd(loading * loading, p, noiseVariance);
            T share = p / f;
            T innovation = T.All(values[t]) - (loading * a);
            a = T.MultiplyAdd(persistence * loading * share, innovation, persistence * a);
            p = T.MultiplyAdd(decay * noiseVariance, share, shockVariance);
            innovations[t] = innovation;
            variances[t] = f;
        }

        mean[0] = a;
        covariance[0] = p * Exceeds(p, T.All(SmallestVariance));
        return counted;
    }

    /// <summary>Returns the number of values that are not missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunAnySize(ReadOnlySpan<double> values)
    {
        int counted = 0;
        for (int t = 0; t < values.Length; t++)
        {
            bool isMissing = double.IsNaN(values[t]);
            if (isMissing || !isSettled)
            {
                SetGain(isMissing);
                PredictCovariance();
                isSettled = !isMissing && t % SettlingInterval == 0 && IsUnchanged();
                (covariance, nextCovariance) = (nextCovariance, covariance);
            }

            T innovation = isMissing ? default : T.All(values[t]) - Dot(observation, mean);
            innovations[t] = innovation;
            variances[t] = isMissing ? T.All(1) : variance;
            counted += isMissing ? 0 : 1;
            Entry[][] rows = transition;
            for (int i = 0; i < rows.Length; i++)
            {
                nextMean[i] = T.MultiplyAdd(gain[i], innovation, Dot(rows[i], mean));
            }

            (mean, nextMean) = (nextMean, mean);
        }

        return counted;
    }

    /// <summary>Sets F, M and K.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetGain(bool isMissing)
    {
        Span<T> cross = crossCovariance;
        for (int i = 0; i < cross.Length; i++)
        {
            cross[i] = Dot(observation, covariance, first: i * size);
        }

        variance = SignalVariance() + noiseVariance;
        T precision = isMissing ? default : T.All(1) / variance;
        for (int i = 0; i < gain.Length; i++)
        {
            T moved = Dot(transition[i], crossCovariance);
            nextCrossCovariance[i] = moved;
            gain[i] = moved * precision;
        }
    }

    /// <summary>Z P Z', or zero where that is only rounding error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T SignalVariance()
    {
        T magnitude = default;
        foreach (ref readonly Entry entry in observation.AsSpan())
        {
            magnitude = T.MultiplyAdd(entry.Value * entry.Value, covariance[entry.Column * (size + 1)], magnitude);
        }

        T signal = Dot(observation, crossCovariance);
        T roundingError = T.All(Rounding) * magnitude;
        return T.Below(roundingError, signal) ? signal : signal * Exceeds(signal, roundingError);
    }

    /// <summary>Writes the next P. One triangle is computed, so it stays symmetric.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PredictCovariance()
    {
        int n = size;
        T[] moved = movedRow;
        T[] next = nextCovariance;
        T[] present = covariance;
        T[] shocks = stateCovariance;
        T[] cross = nextCrossCovariance;
        Entry[][] rows = transition;
        for (int i = 0; i < rows.Length; i++)
        {
            Entry[] row = rows[i];
            for (int j = 0; j < moved.Length; j++)
            {
                moved[j] = Dot(row, present, first: j * n);
            }

            T weight = gain[i];
            for (int j = 0; j <= i; j++)
            {
                T entry = shocks[(i * n) + j] - (weight * cross[j]) + Dot(rows[j], moved);
                next[(i * n) + j] = entry;
                next[(j * n) + i] = entry;
            }
        }

        ClearKnownStates(next);
    }

    /// <summary>Sets to zero, with its covariances, each variance that is only the rounding error of K M'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ClearKnownStates(Span<T> next)
    {
        for (int i = 0; i < size; i++)
        {
            T subtracted = gain[i] * nextCrossCovariance[i];
            T roundingError = T.MultiplyAdd(T.All(KnownStateShare), subtracted, T.All(SmallestVariance));
            if (T.Below(roundingError, next[i * (size + 1)]))
            {
                continue;
            }

            T kept = Exceeds(next[i * (size + 1)], roundingError);
            for (int j = 0; j < size; j++)
            {
                next[(i * size) + j] *= kept;
                next[(j * size) + i] *= kept;
            }
        }
    }

    /// <summary>Whether the next P differs from the present one by rounding alone, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsUnchanged()
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            for (int i = 0; i < size; i++)
            {
                double deviation = Deviation(i, lane);
                for (int j = 0; j <= i; j++)
                {
                    int k = (i * size) + j;
                    double change = Math.Abs(At(nextCovariance, k, lane) - At(covariance, k, lane));
                    if (!(change <= Rounding * deviation * Deviation(j, lane)))
                    {
                        return false;
                    }
                }
            }
        }

        return true;
    }

    /// <summary>A state's own unit: the root of its next variance before K M' is subtracted.</summary>
    private double Deviation(int state, int lane)
    {
        double subtracted = At(gain, state, lane) * At(nextCrossCovariance, state, lane);
        return Math.Sqrt(At(nextCovariance, state * (size + 1), lane) + subtracted);
    }

    private readonly record struct Entry(int Column, T Value);
}
