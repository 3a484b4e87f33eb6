using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>The ARMA form of a sum of independent processes: the least common multiple of the AR polynomials turns each into a moving average, and those add.</summary>
internal static class SumOfProcesses
{
    private const int HighestOrder = 400;

    public static ArmaProcess Of(ArmaProcess left, ArmaProcess right)
    {
        if (left.Fractional != right.Fractional)
        {
            throw new InputException("A sum of processes with different fractional differences has no ARFIMA form.");
        }

        LagPolynomial leftOnly = left.Ar.Without(right.Ar, RootFinding.SameRoot), rightOnly = right.Ar.Without(left.Ar, RootFinding.SameRoot);
        double[] first = (left.Ma * rightOnly).Array, second = (right.Ma * leftOnly).Array;
        int order = Limits.Check("The MA order of a sum of processes", Math.Max(first.Length, second.Length) - 1, 0, HighestOrder);
        double[] covariances = Vectors.Scaled(Autocorrelations.LaggedProducts(first, order), left.InnovationVariance);
        Vectors.AddScaled(covariances, Autocorrelations.LaggedProducts(second, order), right.InnovationVariance);

        // The highest autocovariances of the two may cancel.
        double[] rho = Vectors.Scaled(covariances, 1 / covariances[0]);
        double[] factor = MaFactorization.Of(rho[..(Array.FindLastIndex(rho, value => Math.Abs(value) > 1e-15) + 1)])
            ?? throw new EstimationException("The moving average of the sum could not be found, because it has repeated roots on the unit circle. Take the factor that the MA polynomials share out of both.");
        return left with
        {
            Ar = left.Ar * rightOnly,
            Ma = LagPolynomial.Ma(RootFinding.Cleaned(Vectors.Scaled(factor, 1 / factor[0])).AsSpan(1)),
            InnovationVariance = covariances[0] * factor[0] * factor[0],
            Mean = left.Mean + right.Mean,
        };
    }
}
