using System.Numerics;
using Backshift.StateSpace;
using MathNet.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// Whittle's likelihood, which takes the Fourier coefficients as independent with variance sigma2 |theta / phi|^2 (2 sin(w / 2))^(-2d).
/// At frequency zero, where that has a pole, the variance is the large-sample one of the sum; so the mean is the sample mean, with its standard error.
/// </summary>
internal sealed class WhittleLikelihood(int arOrder, Spectrum spectrum, double[] origin, bool[] isFixed) : ArfimaLikelihood(arOrder, origin, isFixed)
{
    protected override Whitened? Whiten(ArfimaShape process, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var white = Whitened.Empty(spectrum.Columns.Length, spectrum.Columns[0].Length);
        double d = process.D, ofSum = Math.Log(SpecialFunctions.Gamma(1 - (2 * d)) / ((1 + (2 * d)) * SpecialFunctions.Gamma(1 + d) * SpecialFunctions.Gamma(1 - d))) + (2 * d * Math.Log(spectrum.Length));
        int row = 0;
        foreach (Spectrum.Band band in spectrum.Bands)
        {
            double logVariance = Math.Log(process.Variance * Gain(process.Ma, 1, band.Point) / Gain(process.Ar, -1, band.Point)) + (row == 0 ? ofSum : -2 * d * band.LogDistance);
            if (!double.IsFinite(logVariance))
            {
                return null;
            }

            white.Counts[row] = band.Count;
            for (double factor = Math.Exp(-logVariance / 2); row < band.End; row++)
            {
                white.LogVariances[row] = logVariance;
                for (int c = 0; c < white.Columns.Length; c++)
                {
                    white.Columns[c][row] = spectrum.Columns[c][row] * factor;
                }
            }
        }

        return white;
    }

    /// <summary>|1 + sign (c1 z + c2 z^2 + ...)|^2.</summary>
    private static double Gain(double[] coefficients, int sign, Complex z)
    {
        Complex sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            sum = (sum + (sign * coefficients[i])) * z;
        }

        return ((1 + sum.Real) * (1 + sum.Real)) + (sum.Imaginary * sum.Imaginary);
    }
}
