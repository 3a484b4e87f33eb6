using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The stationary start of the fast recursion, from the process's autocovariances. The Levinson recursion gives them with no pivoting, so lanes never part ways.</summary>
internal static unsafe class LaneMoments<T>
    where T : unmanaged, ILanes<T>
{
    public static int ScratchSize(ArmaStructure structure) => (6 * structure.StateSize) + 4;

    /// <summary>
    /// Fills <paramref name="ar"/> and <paramref name="ma"/> by lag, and the first gain and change; each has r + 1 zeros on entry.
    /// Returns the variance of the AR part, which is NaN in a lane that is not stationary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Start(ArmaStructure structure, double[] points, T* ar, T* ma, T* gain, T* change, T* scratch)
    {
        int r = structure.StateSize, p = structure.ArDegree, q = structure.MaDegree;
        T* autocovariances = scratch, pure = autocovariances + r, work = pure + r + q + 1;
        T conditioning = T.All(1);
        Multiply(structure, points, isAr: true, ar);
        Multiply(structure, points, isAr: false, ma);
        new Span<T>(autocovariances, r).Clear();
        if (p == 0)
        {
            MaAutocovariances(structure, ma, autocovariances);
        }
        else
        {
            conditioning = ArAutocovariances(structure, ar, pure, r + q, work);
            new Span<T>(work, q + 1).Clear();
            MaAutocovariances(structure, ma, work);
            for (int j = 0; j <= q; j++)
            {
                // Between the clusters of a seasonal model the MA part has no autocovariance in any lane.
                T weight = j == 0 ? work[0] * T.All(0.5) : work[j];
                if (!T.Below(weight * weight, T.All(double.Epsilon)))
                {
                    for (int k = 0; k < r; k++)
                    {
                        autocovariances[k] = T.MultiplyAdd(weight, pure[k + j] + pure[k < j ? j - k : k - j], autocovariances[k]);
                    }
                }
            }
        }

        // Cov(state[i], w) = gamma(i) - sum of ar[j] gamma(i - j), and the first change is the transition times that.
        for (int i = 0; i < r; i++)
        {
            gain[i] = autocovariances[i];
        }

        foreach (int lag in structure.ArLags)
        {
            for (int i = lag; i < r; i++)
            {
                gain[i] -= ar[lag] * autocovariances[i - lag];
            }
        }

        for (int i = 0; i < r; i++)
        {
            change[i] = T.MultiplyAdd(ar[i + 1], gain[0], gain[i + 1]);
        }

        return conditioning;
    }

    /// <summary>Multiplies out the factors of one kind. The AR constant is -1, which leaves the other entries with the sign of coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ArmaStructure structure, double[] points, bool isAr, T* product)
    {
        T sign = product[0] = T.All(isAr ? -1 : 1);
        int degree = 0;
        for (int f = isAr ? 0 : 1; f < structure.Factors.Length; f += 2)
        {
            ArmaFactor factor = structure.Factors[f];
            for (int i = degree; i >= 0; i--)
            {
                T term = product[i] * sign;
                for (int j = 1; j <= factor.Order; j++)
                {
                    T* target = product + i + (j * factor.Period);
                    *target = T.MultiplyAdd(term, T.Load(ref points[(factor.Offset + j - 1) * T.Count]), *target);
                }
            }

            degree += factor.Order * factor.Period;
        }
    }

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

    /// <summary>Steps down to the partial autocorrelations and up again to the first <paramref name="count"/> autocovariances of the AR part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T ArAutocovariances(ArmaStructure structure, T* ar, T* result, int count, T* work)
    {
        int p = structure.ArDegree;
        T one = T.All(1), variance = one;
        bool stationary = true;
        for (int i = 1; i <= p; i++)
        {
            work[i] = ar[i];
        }

        for (int k = p; k >= 1; k--)
        {
            T partial = work[k], rest = (one - partial) * (one + partial), scale = one / rest;
            stationary &= T.Below(default, rest);
            variance *= scale;
            for (int i = 1, j = k - 1; i <= j; i++, j--)
            {
                T low = work[i], high = work[j];
                work[i] = T.MultiplyAdd(partial, high, low) * scale;
                work[j] = T.MultiplyAdd(partial, low, high) * scale;
            }
        }

        result[0] = variance;
        for (int k = 1; k <= p; k++)
        {
            T partial = work[k], sum = partial * result[0], negated = default(T) - partial;

            // Only where some lane has left the stationary region is a logarithm spent on turning that lane into NaN.
            variance += stationary ? default : T.Log(one - (partial * partial)) * default(T);
            for (int i = 1, j = k - 1; i <= j; i++, j--)
            {
                T low = T.MultiplyAdd(negated, work[j], work[i]), high = T.MultiplyAdd(negated, work[i], work[j]);
                work[i] = low;
                work[j] = high;
                sum += i == j ? low * result[j] : T.MultiplyAdd(low, result[j], high * result[i]);
            }

            result[k] = sum;
        }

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
}
