using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>Sample autocovariances, about the mean and divided by the number of observations. A hole keeps its place in time and adds nothing to the sums.</summary>
internal static class Autocorrelations
{
    /// <summary>Past this many lags, two Fourier transforms cost less than one inner product for each lag.</summary>
    private const int MostDirectLags = 500;

    /// <summary>The autocovariances at lags 0 to <paramref name="lags"/>.</summary>
    public static double[] Autocovariances(ReadOnlySpan<double> values, int lags) =>
        Vectors.Scaled(LaggedProducts(Vectors.Centered(values), lags), 1.0 / Vectors.Observed(values));

    /// <summary>The autocorrelations at lags 0 to <paramref name="lags"/>; NaN for a constant series.</summary>
    public static double[] Of(ReadOnlySpan<double> values, int lags)
    {
        double[] centered = Vectors.Centered(values), products = LaggedProducts(Vectors.Scaled(centered, 1 / Vectors.Unit(centered)), lags);
        return Array.ConvertAll(products, product => product / products[0]);
    }

    /// <summary>The sums of x(t) x(t - k) for k = 0 to <paramref name="lags"/>, with no centring.</summary>
    public static double[] LaggedProducts(double[] values, int lags)
    {
        var products = new double[lags + 1];
        if (lags > MostDirectLags && values.Length > 4 * MostDirectLags)
        {
            // The power spectrum is real and even, so a second forward transform inverts it.
            int count = Math.Min(lags + 1, values.Length), length = (int)BitOperations.RoundUpToPowerOf2((uint)(values.Length + count));
            Complex[] transform = Fourier.Transform(Array.ConvertAll(Fourier.Transform(values, length), z => (z.Real * z.Real) + (z.Imaginary * z.Imaginary)), length);
            for (int k = 0; k < count; k++)
            {
                products[k] = transform[k].Real / length;
            }

            return products;
        }

        for (int k = 0; k <= lags && k < values.Length; k++)
        {
            products[k] = Vectors.Dot(values, values.AsSpan(k));
        }

        return products;
    }

    /// <summary>The number of pairs of observed values at each lag from 0 to <paramref name="lags"/>.</summary>
    public static double[] Pairs(ReadOnlySpan<double> values, int lags)
    {
        int n = values.Length;
        return Vectors.Observed(values) == n
            ? [.. Enumerable.Range(0, lags + 1).Select(k => Math.Max(0.0, n - k))]
            : Array.ConvertAll(LaggedProducts(Array.ConvertAll(values.ToArray(), value => double.IsNaN(value) ? 0.0 : 1), lags), count => Math.Round(count));
    }

    /// <summary>
    /// The sum of x(t) x(s) over all pairs with Bartlett's weights 1 - |t - s| / (lags + 1). It equals the sum of the squared
    /// moving sums of lags + 1 values, over lags + 1, which takes one pass and is never negative.
    /// </summary>
    public static double BartlettSum(ReadOnlySpan<double> values, int lags)
    {
        double window = 0, sum = 0;
        for (int t = 0; t < values.Length + lags; t++)
        {
            window += (t < values.Length ? values[t] : 0) - (t > lags ? values[t - lags - 1] : 0);
            sum += window * window;
        }

        return sum / (lags + 1);
    }
}
