using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Normal GARCH(1,1) with a constant or zero mean, with every recursion in registers and with exact second derivatives (Fiorentini, Calzolari
/// and Panattoni 1996). <see cref="GarchFilter"/> is its plain twin. Suffixes name derivatives: M in the mean, W in omega, A in alpha, B in beta.
/// </summary>
internal sealed class GarchKernel(double[] response, bool hasMean, PresampleChoice presample, Preliminary preliminary)
{
    public static bool Suits(Specification model, PresampleChoice presample, Preliminary preliminary) =>
        model is { Variance: VarianceFamily.Garch, Arch: 1, Garch: 1, Distribution: Innovations.Normal, VarianceTerms: [] }
        && model.Omega == model.FirstRegressor && preliminary.Holes == 0 && presample.Rule != Presample.Unconditional;

    /// <summary>Returns the log-likelihood, and writes its gradient and minus its Hessian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, double[,] curvature)
    {
        Span<double> sums = stackalloc double[14];
        double value = Accumulate(parameters, sums);
        sums[(hasMean ? 0 : 1)..4].CopyTo(gradient);
        Unpack(sums[4..], curvature);
        return value;
    }

    /// <summary>Writes the expected information and, if there are arrays for them, the scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Inform(ReadOnlySpan<double> parameters, double[,] information, double[][]? scores)
    {
        double mean = hasMean ? parameters[0] : 0, omega = parameters[^3], alpha = parameters[^2], beta = parameters[^1];
        (double square, double squareM, _) = Start(mean);
        double h = square, hM = squareM, hW = 0, hA = 0, hB = 0, mm = 0, ww = 0, wa = 0, aa = 0, wb = 0, ab = 0, bb = 0;
        double[] y = response;
        double[]? byMean = scores?[0], byOmega = scores?[^3], byAlpha = scores?[^2], byBeta = scores?[^1];
        for (int t = 0; t < y.Length; t++)
        {
            hM = (alpha * squareM) + (beta * hM);
            hW = 1 + (beta * hW);
            hA = square + (beta * hA);
            hB = h + (beta * hB);
            h = omega + (alpha * square) + (beta * h);
            double e = y[t] - mean, precision = 1 / h, m = hM * precision, w = hW * precision, a = hA * precision, b = hB * precision;
            square = e * e;
            squareM = -2 * e;
            mm += (m * m) + (2 * precision);
            ww += w * w;
            wa += w * a;
            aa += a * a;
            wb += w * b;
            ab += a * b;
            bb += b * b;
            if (byMean is not null)
            {
                // With no mean the first two arrays are one, and omega's score overwrites the other.
                double surprise = 0.5 * ((square * precision) - 1);
                byMean[t] = (surprise * m) + (e * precision);
                byOmega![t] = surprise * w;
                byAlpha![t] = surprise * a;
                byBeta![t] = surprise * b;
            }
        }

        Unpack([mm / 2, 0, ww / 2, 0, wa / 2, aa / 2, 0, wb / 2, ab / 2, bb / 2], information);
    }

    /// <summary>Writes the four first derivatives, and then the lower triangle of minus the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Accumulate(ReadOnlySpan<double> parameters, Span<double> sums)
    {
        double mean = hasMean ? parameters[0] : 0, omega = parameters[^3], alpha = parameters[^2], beta = parameters[^1];
        (double square, double squareM, double squareMM) = Start(mean);
        double h = square, hM = squareM, hW = 0, hA = 0, hB = 0, hMM = squareMM, hMA = 0, hMB = 0, hWB = 0, hAB = 0, hBB = 0;
        double squares = 0, gM = 0, gW = 0, gA = 0, gB = 0, mm = 0, mw = 0, ww = 0, ma = 0, wa = 0, aa = 0, mb = 0, wb = 0, ab = 0, bb = 0;
        var logVariances = new LogProduct();
        foreach (double y in response)
        {
            hMM = (alpha * squareMM) + (beta * hMM);
            hMA = squareM + (beta * hMA);
            hMB = hM + (beta * hMB);
            hWB = hW + (beta * hWB);
            hAB = hA + (beta * hAB);
            hBB = hB + hB + (beta * hBB);
            hM = (alpha * squareM) + (beta * hM);
            hW = 1 + (beta * hW);
            hA = square + (beta * hA);
            hB = h + (beta * hB);
            h = omega + (alpha * square) + (beta * h);
            logVariances.Add(h);

            double e = y - mean, precision = 1 / h;
            square = e * e;
            squareM = -2 * e;
            squareMM = 2;

            // The term's derivative in h, and minus its second derivatives in h twice and in h and the mean.
            double ratio = square * precision, slope = 0.5 * (ratio - 1) * precision, bend = (ratio - 0.5) * precision * precision, cross = e * precision * precision;
            squares += ratio;
            gM += (slope * hM) + (e * precision);
            gW += slope * hW;
            gA += slope * hA;
            gB += slope * hB;
            double m = (bend * hM) + cross, w = bend * hW, a = bend * hA;
            mm += ((m + cross) * hM) + precision - (slope * hMM);
            mw += m * hW;
            ma += (m * hA) - (slope * hMA);
            mb += (m * hB) - (slope * hMB);
            ww += w * hW;
            wa += w * hA;
            wb += (w * hB) - (slope * hWB);
            aa += a * hA;
            ab += (a * hB) - (slope * hAB);
            bb += (bend * hB * hB) - (slope * hBB);
        }

        (sums[0], sums[1], sums[2], sums[3]) = (gM, gW, gA, gB);
        (sums[4], sums[5], sums[6], sums[7], sums[8], sums[9], sums[10], sums[11], sums[12], sums[13]) = (mm, mw, ww, ma, wa, aa, mb, wb, ab, bb);
        return (-response.Length * Constants.LogSqrt2Pi) - (0.5 * squares) - (0.5 * logVariances.Sum);
    }

    /// <summary>The pre-sample variance, with its first and second derivative in the mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double Slope, double Bend) Start(double mean)
    {
        double gap = mean - preliminary.SampleMean;
        return presample.Rule == Presample.MeanSquare ? (preliminary.SampleVariance + (gap * gap), 2 * gap, 2) : (presample.Value, 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Unpack(ReadOnlySpan<double> triangle, double[,] matrix)
    {
        int skipped = hasMean ? 0 : 1;
        for (int i = skipped; i < 4; i++)
        {
            for (int j = skipped; j <= i; j++)
            {
                matrix[i - skipped, j - skipped] = matrix[j - skipped, i - skipped] = triangle[(i * (i + 1) / 2) + j];
            }
        }
    }
}
