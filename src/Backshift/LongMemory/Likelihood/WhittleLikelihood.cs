using System.Numerics;
using Backshift.StateSpace;
using MathNet.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// Whittle's likelihood, which takes the Fourier coefficients as independent with the variance
/// sigma2 |theta / phi|^2 (2 sin(w / 2))^(-2d) (Fox and Taqqu 1986). At frequency zero, where that has a pole, the
/// variance is the large-sample one of the sum; so the mean is the sample mean, with its standard error.
/// </summary>
internal sealed class WhittleLikelihood(
    int arOrder,
    PooledSpectrum spectrum,
    double[] initialCoefficients,
    bool[] isFixed
) : ArfimaLikelihood(arOrder, initialCoefficients, isFixed)
{
    protected override Whitened? Whiten(ArfimaParameters process, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var whitened = Whitened.Empty(spectrum.Columns.Length, spectrum.Columns[0].Length);
        double logMemoryAtZero = LogVarianceOfSum(process.D, spectrum.Length);
        foreach (PooledSpectrum.Band band in spectrum.Bands)
        {
            double maGain = SquaredGain(process.Ma, ArfimaParameters.MaSign, band.Point);
            double arGain = SquaredGain(process.Ar, ArfimaParameters.ArSign, band.Point);
            double logMemory = band.FirstRow == 0 ? logMemoryAtZero : -2 * process.D * band.LogDistance;
            double logVariance = Math.Log(process.Variance * maGain / arGain) + logMemory;
            if (!double.IsFinite(logVariance))
            {
                return null;
            }

            // A band's rows share one variance, so its first row stands for all of its observations.
            whitened.Counts[band.FirstRow] = band.Count;
            double factor = Math.Exp(-logVariance / 2);
            for (int row = band.FirstRow; row < band.EndRow; row++)
            {
                whitened.LogVariances[row] = logVariance;
                for (int c = 0; c < whitened.Columns.Length; c++)
                {
                    whitened.Columns[c][row] = spectrum.Columns[c][row] * factor;
                }
            }
        }

        return whitened;
    }

    /// <summary>
    /// The log of n^(2d) Gamma(1 - 2d) / ((1 + 2d) Gamma(1 + d) Gamma(1 - d)), which in large samples is the variance
    /// of the sum of n values of fractional noise, over n.
    /// </summary>
    private static double LogVarianceOfSum(double d, int length)
    {
        double numerator = SpecialFunctions.Gamma(1 - (2 * d));
        double denominator = (1 + (2 * d)) * SpecialFunctions.Gamma(1 + d) * SpecialFunctions.Gamma(1 - d);
        return Math.Log(numerator / denominator) + (2 * d * Math.Log(length));
    }

    /// <summary>|1 + sign (c1 z + c2 z^2 + ...)|^2.</summary>
    private static double SquaredGain(double[] coefficients, int sign, Complex z)
    {
        Complex sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            sum = (sum + (sign * coefficients[i])) * z;
        }

        double real = 1 + sum.Real;
        return (real * real) + (sum.Imaginary * sum.Imaginary);
    }
}
