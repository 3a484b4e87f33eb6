using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>Sample autocovariances, about the mean and divided by the number of observations. A hole keeps its place in time and adds nothing to the sums.</summary>
internal static class Autocorrelations
{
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
        for (int k = 0; k <= lags && k < values.Length; k++)
        {
            products[k] = Vectors.Dot(values, values.AsSpan(k));
        }

        return products;
    }
}
