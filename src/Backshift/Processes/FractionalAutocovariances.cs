using Backshift.Numerics;
using MathNet.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The autocovariances of phi(L) (1 - L)^d x = theta(L) e with unit shocks. Sowell's closed form divides by the AR roots and by their differences;
/// this finds no roots. With f the fractional noise, v(h) = cov(f(t + h), x(t)) obeys the AR recursion backwards in h, and the autocovariances
/// obey it forwards. Both directions are the stable ones.
/// </summary>
internal static class FractionalAutocovariances
{
    private const double MostWork = 4e8;

    /// <summary>The autocovariances at lags 0 to <paramref name="count"/> - 1.</summary>
    /// <exception cref="InputException">The process is not stationary, or too nearly so.</exception>
    internal static double[] Compute(double d, double[] ar, double[] ma, int count)
    {
        if (!(Math.Abs(d) < 0.5))
        {
            throw new InputException($"The fractional difference d is {Wording.Number(d)}; it must lie strictly between -0.5 and 0.5.");
        }

        if (!Polynomials.ToPartials([.. ar]))
        {
            throw new InputException("The AR part of a fractional process must be stationary.");
        }

        int p = ar.Length, q = ma.Length, length = Math.Max(count, p + 1);
        double[] theta = Polynomials.Factor(ma, 1), noise = Noise(d, length + p + q + 1);

        // cross[q + h] is v(h), from h = -q.
        var cross = new double[q + length + p];
        if (d != 0 && p > 0)
        {
            SumTail(d, ar, theta, noise.AsSpan(length, p), length, cross.AsSpan(q + length));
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

        Array.Reverse(theta);
        var result = new double[length];
        for (int h = 0; h < length; h++)
        {
            result[h] = Vectors.Dot(theta, cross.AsSpan(h));
        }

        SolveFirst(ar, result);
        for (int h = p + 1; h < length; h++)
        {
            result[h] += Predicted(ar, result, h);
        }

        return length == count ? result : result[..count];
    }

    private static double[] Noise(double d, int count)
    {
        var noise = new double[count];
        noise[0] = SpecialFunctions.Gamma(1 - (2 * d)) / Math.Pow(SpecialFunctions.Gamma(1 - d), 2);
        for (int lag = 1; lag < count; lag++)
        {
            noise[lag] = noise[lag - 1] * Ratio(d, lag);
        }

        return noise;
    }

    private static double Ratio(double d, double lag) => (lag - 1 + d) / (lag - d);

    /// <summary>v(h) as the sum of psi(j) times the noise's autocovariance at h + j, for the p lags from <paramref name="first"/>, until the weights have died away.</summary>
    private static void SumTail(double d, double[] ar, double[] theta, ReadOnlySpan<double> noise, int first, Span<double> tail)
    {
        int p = ar.Length;
        double[] window = [.. noise], weights = new double[p];
        double largest = 0, recent = 1;
        for (int j = 0; j < theta.Length || recent > 1e-19 * largest; j++)
        {
            if ((double)j * (p + 2) > MostWork)
            {
                throw new InputException("An AR root is too near the unit circle for the autocovariances of a fractional process. Difference the series instead.");
            }

            double psi = (j < theta.Length ? theta[j] : 0) + Vectors.Dot(ar, weights), next = window[^1] * Ratio(d, (double)first + j + p);
            recent = 0;
            for (int i = 0, back = p - 1; i < p; i++, back--)
            {
                tail[i] += psi * window[i];
                window[i] = back > 0 ? window[i + 1] : next;
                weights[back] = back > 0 ? weights[back - 1] : psi;
                recent += Math.Abs(weights[back]);
            }

            largest = Math.Max(largest, recent);
        }
    }

    /// <summary>Solves gamma(h) - sum of ar(i) gamma(|h - i|) = values(h) for h = 0 to p in place, by stepping the Levinson recursion down and up again.</summary>
    private static void SolveFirst(double[] ar, double[] values)
    {
        if (ar.Length == 0)
        {
            return;
        }

        int p = ar.Length;
        double partial = ar[^1], rest = 1 - (partial * partial);
        double[] right = values[..(p + 1)];
        for (int h = 0; h < p; h++)
        {
            values[h] = (right[h] + (partial * right[p - h])) / rest;
        }

        SolveFirst([.. Enumerable.Range(0, p - 1).Select(i => (ar[i] + (partial * ar[p - 2 - i])) / rest)], values);
        values[p] += Predicted(ar, values, p);
    }

    private static double Predicted(double[] ar, double[] values, int lag)
    {
        double sum = 0;
        for (int i = 0; i < ar.Length; i++)
        {
            sum += ar[i] * values[lag - 1 - i];
        }

        return sum;
    }
}
