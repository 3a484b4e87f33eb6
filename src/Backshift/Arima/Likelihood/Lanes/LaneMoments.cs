using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The stationary start of the fast recursion, from the process's autocovariances. The Levinson recursion gives them
/// with no pivoting, so every lane takes the same branches.
/// </summary>
internal static unsafe class LaneMoments<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of vectors of scratch space that a state of size <paramref name="r"/> needs.</summary>
    public static int ScratchSize(int r) => (6 * r) + 4;

    /// <summary>
    /// Fills the buffers' AR and MA coefficients, and their first gain and change; all four are zero on entry.
    /// Returns the variance of the AR part, which is NaN in a lane that is not stationary. The coefficients of
    /// the points are <paramref name="pitch"/> apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Start(ArmaStructure structure, Span<double> points, int pitch, in LaneBuffers<T> buffers)
    {
        MultiplyFactors(structure, points, pitch, isAr: true, buffers.Ar);
        MultiplyFactors(structure, points, pitch, isAr: false, buffers.Ma);
        return structure.HasSmallState ? StartSmallState(buffers) : StartAnyState(structure, buffers);
    }

    /// <summary>What <see cref="StartAnyState"/> comes to for an ARMA(2,2), in closed form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T StartSmallState(in LaneBuffers<T> buffers)
    {
        T one = T.All(1);
        T ar1 = buffers.Ar[1];
        T ar2 = buffers.Ar[2];
        T ma1 = buffers.Ma[1];
        T ma2 = buffers.Ma[2];

        // An AR(2) is stationary inside the triangle where these three are positive.
        T bottom = one + ar2;
        T right = one - ar2 - ar1;
        T left = one - ar2 + ar1;
        T scale = one / (bottom * right * left);

        // The autocovariances by lag: of the AR part, of the MA part, and of the process.
        T ofAr0 = (one - ar2) * scale;
        T ofAr1 = ar1 * scale;
        T ofAr2 = T.MultiplyAdd(ar1, ofAr1, ar2 * ofAr0);
        T ofAr3 = T.MultiplyAdd(ar1, ofAr2, ar2 * ofAr1);
        T ofMa0 = T.MultiplyAdd(ma2, ma2, T.MultiplyAdd(ma1, ma1, one));
        T ofMa1 = T.MultiplyAdd(ma1, ma2, ma1);
        T gamma0 = T.MultiplyAdd(ma2, ofAr2 + ofAr2, T.MultiplyAdd(ofMa1, ofAr1 + ofAr1, ofMa0 * ofAr0));
        T gamma1 = T.MultiplyAdd(ma2, ofAr3 + ofAr1, T.MultiplyAdd(ofMa1, ofAr2 + ofAr0, ofMa0 * ofAr1));

        buffers.Gain[0] = gamma0;
        buffers.Gain[1] = gamma1 - (ar1 * gamma0);
        buffers.Gain[2] = ma2;
        buffers.Change[0] = gamma1;
        buffers.Change[1] = T.MultiplyAdd(ar2, gamma0, ma2);

        bool allStationary = T.Below(default, bottom) && T.Below(default, right) && T.Below(default, left);
        return allStationary
            ? ofAr0
            : ofAr0 + NaNUnlessPositive(bottom) + NaNUnlessPositive(right) + NaNUnlessPositive(left);
    }

    /// <summary>Zero in each lane that is positive, and NaN in the others.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T NaNUnlessPositive(T value) => T.Log(value) * default(T);

    /// <summary>The gain, the change and the AR variance, from the multiplied-out coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T StartAnyState(ArmaStructure structure, in LaneBuffers<T> buffers)
    {
        int r = structure.StateSize;
        int q = structure.MaDegree;
        T* autocovariances = buffers.Scratch;
        LaneBuffers<T>.Clear(autocovariances, r);
        T arVariance = T.All(1);
        if (structure.ArDegree == 0)
        {
            MaAutocovariances(structure, buffers.Ma, autocovariances);
        }
        else
        {
            T* ofAr = autocovariances + r;
            T* work = ofAr + r + q + 1;
            arVariance = ArAutocovariances(structure, buffers.Ar, ofAr, count: r + q, work);

            T* ofMa = work;
            LaneBuffers<T>.Clear(ofMa, q + 1);
            MaAutocovariances(structure, buffers.Ma, ofMa);
            Convolve(ofAr, ofMa, q, autocovariances, r);
        }

        FirstGainAndChange(structure.ArLags, autocovariances, buffers.Ar, buffers.Gain, buffers.Change, r);
        return arVariance;
    }

    /// <summary>
    /// Multiplies out the factors of one kind. The AR constant is -1, which leaves the other entries with the sign of
    /// coefficients.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyFactors(ArmaStructure structure, Span<double> points, int pitch, bool isAr, T* product)
    {
        T sign = T.All(isAr ? -1 : 1);
        product[0] = sign;
        int degree = 0;
        for (int f = isAr ? 0 : 1; f < structure.Factors.Length; f += 2)
        {
            ArmaFactor factor = structure.Factors[f];
            for (int i = degree; i >= 0; i--)
            {
                T term = product[i] * sign;
                for (int j = 1; j <= factor.Order; j++)
                {
                    T coefficient = T.Load(ref points[(factor.Offset + j - 1) * pitch]);
                    T* target = product + i + (j * factor.Period);
                    *target = T.MultiplyAdd(term, coefficient, *target);
                }
            }

            degree += factor.Degree;
        }
    }

    /// <summary>
    /// gamma(k) = the sum of ma[j] ma[j + k], into a <paramref name="result"/> that is zero on entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MaAutocovariances(ArmaStructure structure, T* ma, T* result)
    {
        int[] lags = structure.MaLags;
        result[0] = ma[0];
        for (int i = 0; i < lags.Length; i++)
        {
            result[lags[i]] += ma[lags[i]];
            for (int j = 0; j <= i; j++)
            {
                result[lags[i] - lags[j]] += ma[lags[i]] * ma[lags[j]];
            }
        }
    }

    /// <summary>
    /// The first <paramref name="count"/> autocovariances of the AR part alone: down to its partial autocorrelations,
    /// up again to lag p, and on by its own difference equation. Returns its variance, or NaN in a lane that is not
    /// stationary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ArAutocovariances(ArmaStructure structure, T* ar, T* result, int count, T* work)
    {
        int p = structure.ArDegree;
        for (int i = 1; i <= p; i++)
        {
            work[i] = ar[i];
        }

        T variance = StepDown(work, p, out bool allStationary);
        result[0] = variance;
        if (!allStationary)
        {
            for (int k = 1; k <= p; k++)
            {
                variance += NaNUnlessPositive(T.All(1) - (work[k] * work[k]));
            }
        }

        StepUp(work, p, result);
        for (int k = p + 1; k < count; k++)
        {
            T sum = default;
            foreach (int lag in structure.ArLags)
            {
                sum = T.MultiplyAdd(ar[lag], result[k - lag], sum);
            }

            result[k] = sum;
        }

        return variance;
    }

    /// <summary>
    /// Turns AR coefficients at lags 1 to p into partial autocorrelations in place, and returns the variance, which is
    /// the product of 1 / (1 - partial^2).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T StepDown(T* work, int p, out bool allStationary)
    {
        T one = T.All(1);
        T variance = one;
        allStationary = true;
        for (int k = p; k >= 1; k--)
        {
            T partial = work[k];
            T unexplained = (one - partial) * (one + partial);
            T scale = one / unexplained;
            allStationary &= T.Below(default, unexplained);
            variance *= scale;
            for (int i = 1, j = k - 1; i <= j; i++, j--)
            {
                T low = work[i];
                T high = work[j];
                work[i] = T.MultiplyAdd(partial, high, low) * scale;
                work[j] = T.MultiplyAdd(partial, low, high) * scale;
            }
        }

        return variance;
    }

    /// <summary>
    /// Given the variance in <paramref name="gamma"/>[0], fills lags 1 to p. The predictor of each order k is built in
    /// place from the partial autocorrelations, and its last Yule-Walker equation gives gamma(k).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StepUp(T* work, int p, T* gamma)
    {
        for (int k = 1; k <= p; k++)
        {
            T partial = work[k];
            T minusPartial = default(T) - partial;
            T sum = partial * gamma[0];
            for (int i = 1, j = k - 1; i <= j; i++, j--)
            {
                T low = T.MultiplyAdd(minusPartial, work[j], work[i]);
                T high = T.MultiplyAdd(minusPartial, work[i], work[j]);
                work[i] = low;
                work[j] = high;
                sum += i == j ? low * gamma[j] : T.MultiplyAdd(low, gamma[j], high * gamma[i]);
            }

            gamma[k] = sum;
        }
    }

    /// <summary>The ARMA autocovariances: gamma(k) is the sum of ofMa(|j|) ofAr(|k + j|) for j from -q to q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Convolve(T* ofAr, T* ofMa, int q, T* result, int count)
    {
        for (int j = 0; j <= q; j++)
        {
            // Lags j and -j are taken together, which would count lag 0 twice.
            T weight = j == 0 ? ofMa[0] * T.All(0.5) : ofMa[j];

            // Between the clusters of a seasonal model the MA part has no autocovariance in any lane.
            if (T.Below(weight * weight, T.All(double.Epsilon)))
            {
                continue;
            }

            for (int k = 0; k < count; k++)
            {
                int distance = k < j ? j - k : k - j;
                result[k] = T.MultiplyAdd(weight, ofAr[k + j] + ofAr[distance], result[k]);
            }
        }
    }

    /// <summary>
    /// g[i] = Cov(state[i], w) = gamma(i) - the sum of ar[j] gamma(i - j), and l is the transition matrix times g.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FirstGainAndChange(int[] arLags, T* gamma, T* ar, T* gain, T* change, int r)
    {
        for (int i = 0; i < r; i++)
        {
            gain[i] = gamma[i];
        }

        foreach (int lag in arLags)
        {
            for (int i = lag; i < r; i++)
            {
                gain[i] -= ar[lag] * gamma[i - lag];
            }
        }

        for (int i = 0; i < r; i++)
        {
            change[i] = T.MultiplyAdd(ar[i + 1], gain[0], gain[i + 1]);
        }
    }
}
