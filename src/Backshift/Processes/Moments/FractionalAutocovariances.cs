using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The autocovariances of phi(L) (1 - L)^d x = theta(L) e with unit shocks. Sowell's (1992) closed form divides by the
/// AR roots and by their differences; this finds no roots. With f the fractional noise, v(h) = cov(f(t + h), x(t))
/// obeys the AR recursion backwards in h, and the autocovariances obey it forwards. Both directions are the stable
/// ones.
/// </summary>
internal static class FractionalAutocovariances
{
    /// <summary>The most multiplications that waiting for the psi weights to die away may take.</summary>
    private const double MostWork = 4e8;

    /// <summary>Psi weights below this share of the largest can no longer change a sum of doubles.</summary>
    private const double NegligibleWeight = 1e-19;

    /// <summary>The autocovariances at lags 0 to <paramref name="count"/> - 1.</summary>
    /// <exception cref="InputException">The process is not stationary, or too nearly so.</exception>
    internal static double[] Compute(double d, double[] ar, double[] ma, int count)
    {
        if (!(Math.Abs(d) < 0.5))
        {
            throw new InputException(
                $"The fractional difference d is {Wording.Number(d)}; it must lie strictly between -0.5 and 0.5."
            );
        }

        if (!Polynomials.ToPartials([.. ar]))
        {
            throw new InputException("The AR part of a fractional process must be stationary.");
        }

        int length = Math.Max(count, ar.Length + 1);
        double[] theta = Polynomials.Factor(ma, sign: 1);
        double[] cross = CrossCovariances(d, ar, theta, length);

        // The right side of the recursion in the autocovariances is the sum of theta(k) v(h - k).
        Array.Reverse(theta);
        var result = new double[length];
        for (int h = 0; h < length; h++)
        {
            result[h] = Vectors.Dot(theta, cross.AsSpan(h));
        }

        SolveFirstLags(ar, result);
        for (int h = ar.Length + 1; h < length; h++)
        {
            result[h] += ArPart(ar, result, h);
        }

        return length == count ? result : result[..count];
    }

    /// <summary>v(h) from h = -q, so that element q + h is v(h), to h = <paramref name="length"/> + p - 1.</summary>
    private static double[] CrossCovariances(double d, double[] ar, double[] theta, int length)
    {
        int p = ar.Length;
        int q = theta.Length - 1;
        double[] noise = NoiseAutocovariances(d, length + p + q + 1);
        var cross = new double[q + length + p];
        if (d != 0 && p > 0)
        {
            SumLastLags(d, ar, theta, noise.AsSpan(length, p), firstLag: length, cross.AsSpan(q + length));
        }

        for (int h = length - 1; h >= -q; h--)
        {
            double sum = Vectors.Dot(ar, cross.AsSpan(q + h + 1));
            for (int k = 0; k <= q; k++)
            {
                sum += theta[k] * noise[Math.Abs(h + k)];
            }

            cross[q + h] = sum;
        }

        return cross;
    }

    /// <summary>Those of fractional noise, whose variance is Gamma(1 - 2d) / Gamma(1 - d)^2 (Hosking 1981).</summary>
    private static double[] NoiseAutocovariances(double d, int count)
    {
        var noise = new double[count];
        noise[0] = SpecialFunctions.Gamma(1 - (2 * d)) / Math.Pow(SpecialFunctions.Gamma(1 - d), 2);
        for (int lag = 1; lag < count; lag++)
        {
            noise[lag] = noise[lag - 1] * NoiseRatio(d, lag);
        }

        return noise;
    }

    /// <summary>The noise's autocovariance at a lag, over that at the lag before.</summary>
    private static double NoiseRatio(double d, double lag) => (lag - 1 + d) / (lag - d);

    /// <summary>
    /// Starts the backward recursion. For the p lags from <paramref name="firstLag"/>, sums v(h) as psi(j) times the
    /// noise's autocovariance at h + j, until the weights have died away.
    /// </summary>
    private static void SumLastLags(
        double d,
        double[] ar,
        double[] theta,
        ReadOnlySpan<double> noise,
        int firstLag,
        Span<double> sums
    )
    {
        int p = ar.Length;

        // The noise's autocovariances at the p lags from firstLag + j, and the last p weights, newest first.
        double[] window = [.. noise];
        var recentPsi = new double[p];
        double recentSize = 1;
        double largestSize = 0;
        for (int j = 0; j < theta.Length || recentSize > NegligibleWeight * largestSize; j++)
        {
            if ((double)j * (p + 2) > MostWork)
            {
                throw new InputException(
                    "An AR root is too near the unit circle for the autocovariances of a fractional process. "
                        + "Difference the series instead."
                );
            }

            double psi = (j < theta.Length ? theta[j] : 0) + Vectors.Dot(ar, recentPsi);
            double nextNoise = window[^1] * NoiseRatio(d, (double)firstLag + j + p);

            // One pass adds the terms and slides both windows on by a lag.
            recentSize = 0;
            for (int i = 0, back = p - 1; i < p; i++, back--)
            {
                sums[i] += psi * window[i];
                window[i] = back > 0 ? window[i + 1] : nextNoise;
                recentPsi[back] = back > 0 ? recentPsi[back - 1] : psi;
                recentSize += Math.Abs(recentPsi[back]);
            }

            largestSize = Math.Max(largestSize, recentSize);
        }
    }

    /// <summary>
    /// Solves gamma(h) - sum of ar(i) gamma(|h - i|) = values(h) for h = 0 to p in place, by stepping the Levinson
    /// recursion down and up again.
    /// </summary>
    private static void SolveFirstLags(double[] ar, double[] values)
    {
        int p = ar.Length;
        if (p == 0)
        {
            return;
        }

        double partial = ar[^1];
        double unexplained = 1 - (partial * partial);
        double[] rightSide = values[..(p + 1)];
        for (int h = 0; h < p; h++)
        {
            values[h] = (rightSide[h] + (partial * rightSide[p - h])) / unexplained;
        }

        var lowerOrder = new double[p - 1];
        for (int i = 0; i < lowerOrder.Length; i++)
        {
            lowerOrder[i] = (ar[i] + (partial * ar[p - 2 - i])) / unexplained;
        }

        SolveFirstLags(lowerOrder, values);
        values[p] += ArPart(ar, values, p);
    }

    /// <summary>The sum of ar(i) values(lag - i).</summary>
    private static double ArPart(double[] ar, double[] values, int lag)
    {
        double sum = 0;
        for (int i = 0; i < ar.Length; i++)
        {
            sum += ar[i] * values[lag - 1 - i];
        }

        return sum;
    }
}
