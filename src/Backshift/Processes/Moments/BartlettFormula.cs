using Backshift.Diagnostics;
using Backshift.Numerics;

namespace Backshift.Processes;

/// <summary>
/// Bartlett's (1946) covariances of the sample autocorrelations of a process. The infinite sums in the formula are the
/// autocovariances of the process whose spectrum is the square of this one's, so none is cut short.
/// </summary>
internal sealed class BartlettFormula
{
    public const int MostLagsInMatrix = 1000;

    /// <summary>A squared process with d = -0.5 is out of range, so its limit is taken this far inside.</summary>
    private const double Margin = 1e-9;

    private readonly double[] autocorrelations;

    /// <summary>The autocorrelations convolved with themselves.</summary>
    private readonly double[] convolved;
    private readonly int observations;

    public BartlettFormula(ArmaProcess process, int lags, int observations)
    {
        this.observations = Limits.Check("The length", observations, lags + 1, int.MaxValue);
        if (process.Fractional >= 0.25)
        {
            throw new InputException("Bartlett's formula does not hold for a fractional difference of 0.25 or more.");
        }

        ArmaProcess causal = process.Causal() with { InnovationVariance = 1 };
        double[] autocovariances = causal.Autocovariances(lags);
        double variance = autocovariances[0];
        autocorrelations = Vectors.Scaled(autocovariances, 1 / variance);
        convolved = Vectors.Scaled(Squared(causal).Covariances((2 * lags) + 1), 1 / (variance * variance));
    }

    /// <summary>The covariance of the sample autocorrelations at two lags.</summary>
    public double Covariance(int firstLag, int secondLag) =>
        Bartlett.Covariance(autocorrelations, convolved, firstLag, secondLag) / observations;

    private static ArmaProcess Squared(ArmaProcess process)
    {
        LagPolynomial ar = process.Ar * process.Ar;
        LagPolynomial ma = process.Ma * process.Ma;
        double d = Math.Abs(process.Fractional + 0.25) < Margin ? -0.5 + Margin : 2 * process.Fractional;
        if (d < -0.5)
        {
            // A whole difference goes into the MA part, and leaves a fraction that is in range.
            ma *= LagPolynomial.Ar([1]);
            d += 1;
        }

        return new ArmaProcess
        {
            Ar = ar,
            Ma = ma,
            Fractional = d,
        };
    }
}
