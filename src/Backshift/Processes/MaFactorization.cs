using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>The moving average that has given autocovariances.</summary>
internal static class MaFactorization
{
    private const int MostIterations = 100;

    /// <summary>
    /// The invertible c with sum of c(j) c(j + k) = gamma(k), by Wilson's (1969) Newton iteration, which stays invertible from a constant start.
    /// It converges quadratically, or linearly where a root is on the unit circle. Null where there is no such c.
    /// </summary>
    public static double[]? Of(double[] autocovariances)
    {
        int size = autocovariances.Length;
        double[] factor = [Math.Sqrt(autocovariances[0]), .. new double[size - 1]];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] error = Autocorrelations.LaggedProducts(factor, size - 1);
            Vectors.AddScaled(error, autocovariances, -1);
            if (error.All(gap => Math.Abs(gap) < autocovariances[0] * (iteration > MostIterations / 2 ? 1e-12 : 1e-15)))
            {
                return factor;
            }

            double[][] jacobian = [.. Enumerable.Range(0, size).Select(j => Enumerable.Range(0, size).Select(k => (j + k < size ? factor[j + k] : 0) + (j >= k ? factor[j - k] : 0)).ToArray())];
            Vectors.AddScaled(factor, LeastSquares.Fit(jacobian, error).Coefficients, -1);
        }

        return null;
    }
}
