using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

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
        Span<Lanes> sums = stackalloc Lanes[9];
        double logVariances = Accumulate(parameters, sums);
        (Lanes slopes, Lanes crosses, Lanes byMean, Lanes byBeta, Lanes direct) = (0.5 * sums[0], sums[1], 0.5 * sums[2], 0.5 * sums[3], sums[4]);
        (Lanes m, Lanes w, Lanes a, Lanes b) = (sums[5] + crosses - byMean, sums[6], sums[7], sums[8] - byBeta);
        ReadOnlySpan<double> first = [slopes[0] + direct[0], slopes[1], slopes[2], slopes[3]];
        first[(hasMean ? 0 : 1)..].CopyTo(gradient);
        Unpack([m[0] + crosses[0] + direct[1], m[1], w[1], m[2], w[2], a[2], b[0] + crosses[3], b[1], b[2], b[3]], curvature);
        return (-response.Length * Constants.LogSqrt2Pi) - (0.5 * (direct[2] + logVariances));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fused(Lanes a, Lanes b, Lanes c) => Vector256.MultiplyAddEstimate(a, b, c);

    /// <summary>
    /// Returns the sum of log h, and writes the sums that the derivatives are made of. The four lanes are M, W, A and B. A plain number stands
    /// in all four, so that no lane ever has to move: that would be slow wherever the vectors are emulated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Accumulate(ReadOnlySpan<double> parameters, Span<Lanes> sums)
    {
        (double start, double startM, double startMM) = Start(hasMean ? parameters[0] : 0);
        Lanes mean = Vector256.Create(hasMean ? parameters[0] : 0), omega = Vector256.Create(parameters[^3]), alpha = Vector256.Create(parameters[^2]), beta = Vector256.Create(parameters[^1]);
        Lanes square = Vector256.Create(start), squareM = Vector256.Create(startM), alphaSquareMM = Vector256.Create(parameters[^2] * startMM, 0, 0, 0);

        // dh holds the first derivatives of h, dhB their derivatives in beta, and dhM those in the mean (less the one in beta, which dhB has).
        Lanes h = square, hM = squareM, hW = default, hA = default, hB = default, dh = Vector256.Create(startM, 0, 0, 0), dhM = Vector256.Create(startMM, 0, 0, 0), dhB = default;
        Lanes slopes = default, crosses = default, byMean = default, byBeta = default, direct = default, rowM = default, rowW = default, rowA = default, rowB = default;
        var logVariances = new LogProduct();
        foreach (double y in response)
        {
            dhB = Fused(beta, dhB, dh * Vector256.Create(1.0, 1, 1, 2));
            dhM = Fused(beta, dhM, Fused(squareM, Vector256.Create(0.0, 0, 1, 0), alphaSquareMM));
            hM = Fused(beta, hM, alpha * squareM);
            hW = Fused(beta, hW, Lanes.One);
            hA = Fused(beta, hA, square);
            hB = Fused(beta, hB, h);
            h = Fused(beta, h, Fused(alpha, square, omega));
            dh = Pick(Vector256.Create(-1, -1, 0, 0), Pick(Vector256.Create(-1, 0, 0, 0), hM, hW), Pick(Vector256.Create(0, 0, -1, 0), hA, hB));
            logVariances.Add(h.ToScalar());

            Lanes e = Vector256.Create(y) - mean, precision = Lanes.One / h, weighted = e * precision, ratio = e * weighted;
            square = e * e;
            squareM = -(e + e);
            alphaSquareMM = alpha * Vector256.Create(2.0, 0, 0, 0);

            // The term's derivative in h is slope / 2, its second is -(ratio - 1/2) / h^2, and that in h and the mean is -e / h^2.
            Lanes slope = (ratio - Lanes.One) * precision, relative = dh * precision, bent = (ratio - Vector256.Create(0.5)) * precision * relative;
            slopes = Fused(slope, dh, slopes);
            byMean = Fused(slope, dhM, byMean);
            byBeta = Fused(slope, dhB, byBeta);
            crosses = Fused(weighted, relative, crosses);
            rowM = Fused(hM, bent, rowM);
            rowW = Fused(hW, bent, rowW);
            rowA = Fused(hA, bent, rowA);
            rowB = Fused(hB, bent, rowB);
            direct += Pick(Vector256.Create(-1, 0, 0, 0), weighted, Pick(Vector256.Create(0, -1, 0, 0), precision, ratio));
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7], sums[8]) = (slopes, crosses, byMean, byBeta, direct, rowM, rowW, rowA, rowB);
        return logVariances.Sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Pick(Vector256<long> mask, Lanes where, Lanes elsewhere) => Vector256.ConditionalSelect(mask.AsDouble(), where, elsewhere);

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
