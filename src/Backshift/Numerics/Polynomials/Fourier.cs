using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Fft = MathNet.Numerics.IntegralTransforms.Fourier;

namespace Backshift.Numerics;

/// <summary>The discrete Fourier transform of real data, and what it makes fast.</summary>
internal static class Fourier
{
    /// <summary>
    /// The sums of x(t) exp(-2 pi i j t / length), with the values padded by zeros to <paramref name="length"/>.
    /// </summary>
    public static Complex[] Transform(ReadOnlySpan<double> values, int length)
    {
        var result = new Complex[length];
        for (int t = 0; t < values.Length; t++)
        {
            result[t] = values[t];
        }

        Fft.Forward(result, FourierOptions.NoScaling);
        return result;
    }

    /// <summary>
    /// The periodogram |sum of x(t) exp(-i w t)|^2 / (2 pi n) of the centred values, at w = 2 pi j / n for j = 0 to
    /// n / 2. Missing values count as the mean.
    /// </summary>
    public static double[] Periodogram(ReadOnlySpan<double> values)
    {
        double divisor = 2 * Math.PI * Vectors.CountObserved(values);
        Complex[] transform = Transform(Vectors.Centered(values), values.Length);
        Complex[] toNyquist = transform[..((values.Length / 2) + 1)];
        return Array.ConvertAll(toNyquist, z => ((z.Real * z.Real) + (z.Imaginary * z.Imaginary)) / divisor);
    }

    /// <summary>The first <paramref name="count"/> terms of the linear convolution of two sequences.</summary>
    public static double[] Convolve(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int count)
    {
        // The transform's convolution is circular, so it is padded until nothing wraps round.
        int leastLength = Math.Max(count, a.Length + b.Length - 1);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)leastLength);
        Complex[] product = Transform(a, length);
        Complex[] other = Transform(b, length);
        for (int j = 0; j < length; j++)
        {
            product[j] *= other[j];
        }

        Fft.Inverse(product, FourierOptions.AsymmetricScaling);
        return Array.ConvertAll(product[..count], z => z.Real);
    }
}
