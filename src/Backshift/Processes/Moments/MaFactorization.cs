using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>The moving average that has given autocovariances.</summary>
internal static class MaFactorization
{
    private const int MostIterations = 100;

    /// <summary>The error allowed in each autocovariance, as a share of the variance.</summary>
    private const double Tolerance = 1e-15;

    /// <summary>The same after half the iterations, since a root on the unit circle leaves fewer digits.</summary>
    private const double LateTolerance = 1e-12;

    /// <summary>
    /// The invertible c with sum of c(j) c(j + k) = gamma(k), by Wilson's (1969) Newton iteration, which stays
    /// invertible from a constant start. It converges quadratically, or linearly where a root is on the unit circle.
    /// Null where there is no such c.
    /// </summary>
    public static double[]? Of(double[] autocovariances)
    {
        int size = autocovariances.Length;
        double variance = autocovariances[0];
        var factor = new double[size];
        factor[0] = Math.Sqrt(variance);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] errors = Autocorrelations.LaggedProducts(factor, size - 1);
            Vectors.AddScaled(errors, autocovariances, -1);
            double tolerance = iteration > MostIterations / 2 ? LateTolerance : Tolerance;
            if (errors.All(error => Math.Abs(error) < variance * tolerance))
            {
                return factor;
            }

            double[] step = LeastSquares.Fit(Jacobian(factor), errors).Coefficients;
            Vectors.AddScaled(factor, step, -1);
        }

        return null;
    }

    /// <summary>The derivative of gamma(k) in c(j) is c(j + k) + c(j - k). There is one array for each j.</summary>
    private static double[][] Jacobian(double[] factor)
    {
        double At(int index) => index >= 0 && index < factor.Length ? factor[index] : 0;
        var columns = new double[factor.Length][];
        for (int j = 0; j < factor.Length; j++)
        {
            columns[j] = new double[factor.Length];
            for (int k = 0; k < factor.Length; k++)
            {
                columns[j][k] = At(j + k) + At(j - k);
            }
        }

        return columns;
    }
}
