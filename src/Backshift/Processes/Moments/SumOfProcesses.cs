using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// The ARMA form of a sum of independent processes: the least common multiple of the AR polynomials turns each into a
/// moving average, and those add.
/// </summary>
internal static class SumOfProcesses
{
    private const int HighestOrder = 400;

    /// <summary>An autocorrelation of the sum below this is what rounding leaves where the two parts cancel.</summary>
    private const double Cancelled = 1e-15;

    public static ArmaProcess Of(ArmaProcess left, ArmaProcess right)
    {
        if (left.Fractional != right.Fractional)
        {
            throw new InputException("A sum of processes with different fractional differences has no ARFIMA form.");
        }

        LagPolynomial leftOnly = left.Ar.Without(right.Ar, RootFinding.SameRoot);
        LagPolynomial rightOnly = right.Ar.Without(left.Ar, RootFinding.SameRoot);
        LagPolynomial leftMa = left.Ma * rightOnly;
        LagPolynomial rightMa = right.Ma * leftOnly;
        int order = Math.Max(leftMa.Degree, rightMa.Degree);
        Limits.Check("The MA order of a sum of processes", order, 0, HighestOrder);

        var autocovariances = new double[order + 1];
        double[] ofLeft = Autocorrelations.LaggedProducts(leftMa.Array, order);
        double[] ofRight = Autocorrelations.LaggedProducts(rightMa.Array, order);
        Vectors.AddScaled(autocovariances, ofLeft, left.InnovationVariance);
        Vectors.AddScaled(autocovariances, ofRight, right.InnovationVariance);

        double variance = autocovariances[0];
        double[] factor = Factorize(Vectors.Scaled(autocovariances, 1 / variance));
        double[] ma = RootFinding.Cleaned(Vectors.Scaled(factor, 1 / factor[0]));
        return left with
        {
            Ar = left.Ar * rightOnly,
            Ma = LagPolynomial.Ma(ma.AsSpan(1)),
            InnovationVariance = variance * factor[0] * factor[0],
            Mean = left.Mean + right.Mean,
        };
    }

    private static double[] Factorize(double[] autocorrelations)
    {
        int order = Array.FindLastIndex(autocorrelations, value => Math.Abs(value) > Cancelled);
        return MaFactorization.Of(autocorrelations[..(order + 1)])
            ?? throw new EstimationException(
                "The moving average of the sum could not be found, because it has repeated roots on the unit circle. "
                    + "Take the factor that the MA polynomials share out of both."
            );
    }
}
