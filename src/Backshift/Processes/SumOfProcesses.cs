using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>The ARMA form of a sum of independent processes: the least common multiple of the AR polynomials turns each into a moving average, and those add.</summary>
internal static class SumOfProcesses
{
    private const int HighestOrder = 400, MostIterations = 100;

    public static ArmaProcess Of(ArmaProcess left, ArmaProcess right)
    {
        if (left.Fractional != right.Fractional)
        {
            throw new InputException("A sum of processes with different fractional differences has no ARFIMA form.");
        }

        LagPolynomial leftOnly = left.Ar.Without(right.Ar, RootFinding.SameRoot), rightOnly = right.Ar.Without(left.Ar, RootFinding.SameRoot);
        double[] first = (left.Ma * rightOnly).Array, second = (right.Ma * leftOnly).Array;
        int order = Limits.Check("The MA order of a sum of processes", Math.Max(first.Length, second.Length) - 1, 0, HighestOrder);
        double[] covariances = Vectors.Scaled(Autocorrelations.LaggedProducts(first, order), left.ShockVariance);
        Vectors.AddScaled(covariances, Autocorrelations.LaggedProducts(second, order), right.ShockVariance);

        // The highest autocovariances of the two may cancel.
        double[] rho = Vectors.Scaled(covariances, 1 / covariances[0]), factor = Factorize(rho[..(Array.FindLastIndex(rho, value => Math.Abs(value) > 1e-15) + 1)]);
        return left with
        {
            Ar = left.Ar * rightOnly,
            Ma = LagPolynomial.Ma(RootFinding.Cleaned(Vectors.Scaled(factor, 1 / factor[0])).AsSpan(1)),
            ShockVariance = covariances[0] * factor[0] * factor[0],
            Mean = left.Mean + right.Mean,
        };
    }

    /// <summary>
    /// The invertible c with sum of c(j) c(j + k) = rho(k), by Wilson's (1969) Newton iteration, which stays invertible from a constant start.
    /// It converges quadratically, or linearly where a root is on the unit circle.
    /// </summary>
    private static double[] Factorize(double[] rho)
    {
        int size = rho.Length;
        double[] factor = [1, .. new double[size - 1]];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] error = Autocorrelations.LaggedProducts(factor, size - 1);
            Vectors.AddScaled(error, rho, -1);
            if (Vectors.Largest(error) < 1e-15 + (iteration > MostIterations / 2 ? 1e-12 : 0))
            {
                return factor;
            }

            double[][] jacobian = [.. Enumerable.Range(0, size).Select(j => Enumerable.Range(0, size).Select(k => (j + k < size ? factor[j + k] : 0) + (j >= k ? factor[j - k] : 0)).ToArray())];
            Vectors.AddScaled(factor, LeastSquares.Fit(jacobian, error).Coefficients, -1);
        }

        throw new EstimationException("The moving average of the sum could not be found, because it has repeated roots on the unit circle. Take the factor that the MA polynomials share out of both.");
    }
}
