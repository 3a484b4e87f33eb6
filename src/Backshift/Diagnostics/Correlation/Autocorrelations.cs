using System.Numerics;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Sample autocovariances, about the mean and divided by the number of observations. A missing value keeps its place in
/// time and adds nothing to the sums.
/// </summary>
internal static class Autocorrelations
{
    /// <summary>Past this many lags, two Fourier transforms cost less than one inner product for each lag.</summary>
    private const int MostDirectLags = 500;

    /// <summary>Up to this length the inner products are short, and stay cheaper at any number of lags.</summary>
    private const int LongestDirectSeries = 4 * MostDirectLags;

    /// <summary>The autocovariances at lags 0 to <paramref name="lags"/>.</summary>
    public static double[] Autocovariances(ReadOnlySpan<double> values, int lags)
    {
        double[] products = LaggedProducts(Vectors.Centered(values), lags);
        return Vectors.Scaled(products, 1.0 / Vectors.CountObserved(values));
    }

    /// <summary>The autocorrelations at lags 0 to <paramref name="lags"/>; NaN for a constant series.</summary>
    public static double[] Of(ReadOnlySpan<double> values, int lags)
    {
        double[] centered = Vectors.Centered(values);
        double[] scaled = Vectors.Scaled(centered, 1 / Vectors.Unit(centered));
        double[] products = LaggedProducts(scaled, lags);
        return Array.ConvertAll(products, product => product / products[0]);
    }

    /// <summary>The sums of x(t) x(t - k) for k = 0 to <paramref name="lags"/>, with no centring.</summary>
    public static double[] LaggedProducts(double[] values, int lags)
    {
        if (lags > MostDirectLags && values.Length > LongestDirectSeries)
        {
            return LaggedProductsByFourier(values, lags);
        }

        var products = new double[lags + 1];
        for (int k = 0; k <= lags && k < values.Length; k++)
        {
            products[k] = Vectors.Dot(values, values.AsSpan(k));
        }

        return products;
    }

    /// <summary>The sum of x(t) x(t - 1), with no centring.</summary>
    public static double FirstLaggedProduct(ReadOnlySpan<double> values) => Vectors.Dot(values, values[1..]);

    /// <summary>The number of pairs of observed values at each lag from 0 to <paramref name="lags"/>.</summary>
    public static double[] Pairs(ReadOnlySpan<double> values, int lags)
    {
        int n = values.Length;
        if (Vectors.CountObserved(values) == n)
        {
            return [.. Enumerable.Range(0, lags + 1).Select(k => Math.Max(0.0, n - k))];
        }

        // Counts that come from a Fourier transform are not quite whole.
        double[] counts = LaggedProducts(Observations.Indicators(values), lags);
        return Array.ConvertAll(counts, count => Math.Round(count));
    }

    /// <summary>
    /// The sum of x(t) x(s) over all pairs with Bartlett's weights 1 - |t - s| / (lags + 1). It equals the sum of the
    /// squared moving sums of lags + 1 values, over lags + 1, which takes one pass and is never negative.
    /// </summary>
    public static double BartlettSum(ReadOnlySpan<double> values, int lags)
    {
        double movingSum = 0;
        double sumOfSquares = 0;
        for (int t = 0; t < values.Length + lags; t++)
        {
            double entering = t < values.Length ? values[t] : 0;
            double leaving = t > lags ? values[t - lags - 1] : 0;
            movingSum += entering - leaving;
            sumOfSquares += movingSum * movingSum;
        }

        return sumOfSquares / (lags + 1);
    }

    private static double[] LaggedProductsByFourier(double[] values, int lags)
    {
        // Padding with a zero for each lag keeps the circular products from wrapping round.
        int count = Math.Min(lags + 1, values.Length);
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)(values.Length + count));
        Complex[] transform = Fourier.Transform(values, length);
        double[] power = Array.ConvertAll(transform, z => (z.Real * z.Real) + (z.Imaginary * z.Imaginary));

        // The power spectrum is real and even, so a second forward transform inverts it.
        Complex[] inverted = Fourier.Transform(power, length);
        var products = new double[lags + 1];
        for (int k = 0; k < count; k++)
        {
            products[k] = inverted[k].Real / length;
        }

        return products;
    }
}
