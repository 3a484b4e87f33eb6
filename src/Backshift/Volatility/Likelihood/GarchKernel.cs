using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Backshift.Volatility;

/// <summary>
/// Normal GARCH(1,1) with a constant or zero mean, with every recursion in registers and with exact second derivatives
/// (Fiorentini, Calzolari and Panattoni 1996). <see cref="GarchFilter"/> gives the same likelihood for any model, more
/// slowly. Suffixes name derivatives: M in the mean, W in omega, A in alpha, B in beta.
/// </summary>
internal sealed class GarchKernel(
    double[] response,
    bool hasMean,
    PresampleChoice presample,
    StartingValues startingValues
)
{
    // The lane of each parameter, which is also its place when there is a mean.
    private const int M = 0;
    private const int W = 1;
    private const int A = 2;
    private const int B = 3;

    /// <summary>The first of the four that is a parameter of the model.</summary>
    private int FirstParameter => hasMean ? M : W;

    public static bool Suits(GarchSpecification model, PresampleChoice presample, StartingValues startingValues) =>
        model
            is {
                Variance: VarianceFamily.Garch,
                Arch: 1,
                Garch: 1,
                Distribution: Innovations.Normal,
                VarianceTerms: []
            }
        && model.Omega == model.FirstRegressor
        && startingValues.MissingCount == 0
        && presample.Rule != Presample.Unconditional;

    /// <summary>Returns the log-likelihood, and writes its gradient and minus its Hessian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, double[,] negativeHessian)
    {
        double logVariances = Accumulate(parameters, out Sums sums);
        double weightedShocks = sums.Direct[0];
        double precisions = sums.Direct[1];
        double standardizedSquares = sums.Direct[2];

        Lanes throughVariance = 0.5 * sums.Gradient;
        ReadOnlySpan<double> slopes =
        [
            throughVariance[M] + weightedShocks,
            throughVariance[W],
            throughVariance[A],
            throughVariance[B],
        ];
        slopes[FirstParameter..].CopyTo(gradient);

        // Only the rows of the mean and of beta have terms in the second derivatives of h.
        Lanes rowM = sums.RowM + sums.ShockAndVariance - (0.5 * sums.SecondInMean);
        Lanes rowW = sums.RowW;
        Lanes rowA = sums.RowA;
        Lanes rowB = sums.RowB - (0.5 * sums.SecondInBeta);
        double mm = rowM[M] + sums.ShockAndVariance[M] + precisions;
        double bm = rowB[M] + sums.ShockAndVariance[B];
        WriteSymmetric(
            [mm, rowM[W], rowW[W], rowM[A], rowW[A], rowA[A], bm, rowB[W], rowB[A], rowB[B]],
            negativeHessian
        );
        return (-response.Length * Constants.LogSqrt2Pi) - (0.5 * (standardizedSquares + logVariances));
    }

    /// <summary>Writes the expected information and, if there are arrays for them, the scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void InformationAndScores(ReadOnlySpan<double> parameters, double[,] information, double[][]? scores)
    {
        double mean = hasMean ? parameters[0] : 0;
        double omega = parameters[^3];
        double alpha = parameters[^2];
        double beta = parameters[^1];
        (double square, double squareM, _) = PresampleVariance(mean);
        double h = square;
        double hM = squareM;
        double hW = 0;
        double hA = 0;
        double hB = 0;

        // Twice the information: sums of products of the derivatives of log h.
        double mm = 0;
        double ww = 0;
        double wa = 0;
        double aa = 0;
        double wb = 0;
        double ab = 0;
        double bb = 0;

        double[] y = response;
        double[]? byMean = scores?[0];
        double[]? byOmega = scores?[^3];
        double[]? byAlpha = scores?[^2];
        double[]? byBeta = scores?[^1];
        for (int t = 0; t < y.Length; t++)
        {
            hM = (alpha * squareM) + (beta * hM);
            hW = 1 + (beta * hW);
            hA = square + (beta * hA);
            hB = h + (beta * hB);
            h = omega + (alpha * square) + (beta * h);

            double e = y[t] - mean;
            double precision = 1 / h;
            double m = hM * precision;
            double w = hW * precision;
            double a = hA * precision;
            double b = hB * precision;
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

        WriteSymmetric([mm / 2, 0, ww / 2, 0, wa / 2, aa / 2, 0, wb / 2, ab / 2, bb / 2], information);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fused(Lanes a, Lanes b, Lanes c) => Vector256.MultiplyAddEstimate(a, b, c);

    /// <summary>
    /// Returns the sum of log h, and writes the sums that the derivatives are made of. The four lanes are M, W, A and
    /// B. A plain number stands in all four, so that no lane ever has to move: that would be slow wherever the vectors
    /// are emulated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private double Accumulate(ReadOnlySpan<double> parameters, out Sums sums)
    {
        (double start, double startM, double startMM) = PresampleVariance(hasMean ? parameters[0] : 0);
        Lanes mean = Vector256.Create(hasMean ? parameters[0] : 0);
        Lanes omega = Vector256.Create(parameters[^3]);
        Lanes alpha = Vector256.Create(parameters[^2]);
        Lanes beta = Vector256.Create(parameters[^1]);
        Lanes square = Vector256.Create(start);
        Lanes squareM = Vector256.Create(startM);
        Lanes alphaSquareMM = Vector256.Create(parameters[^2] * startMM, 0, 0, 0);

        // dh holds the first derivatives of h, dhB their derivatives in beta, and dhM those in the mean (less the one
        // in beta, which dhB has).
        Lanes h = square;
        Lanes hM = squareM;
        Lanes hW = default;
        Lanes hA = default;
        Lanes hB = default;
        Lanes dh = Vector256.Create(startM, 0, 0, 0);
        Lanes dhM = Vector256.Create(startMM, 0, 0, 0);
        Lanes dhB = default;

        // These stay in registers until the loop ends. The members of Sums say what each is.
        Lanes gradient = default;
        Lanes shockAndVariance = default;
        Lanes secondInMean = default;
        Lanes secondInBeta = default;
        Lanes direct = default;
        Lanes rowM = default;
        Lanes rowW = default;
        Lanes rowA = default;
        Lanes rowB = default;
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
            dh = Gather(hM, hW, hA, hB);
            logVariances.Add(h.ToScalar());

            Lanes e = Vector256.Create(y) - mean;
            Lanes precision = Lanes.One / h;
            Lanes weighted = e * precision;
            Lanes ratio = e * weighted;
            square = e * e;
            squareM = -(e + e);
            alphaSquareMM = alpha * Vector256.Create(2.0, 0, 0, 0);

            // The term's derivative in h is slope / 2, its second is -(ratio - 1/2) / h^2, and that in h and the mean
            // is -e / h^2.
            Lanes slope = (ratio - Lanes.One) * precision;
            Lanes relative = dh * precision;
            Lanes curvature = (ratio - Vector256.Create(0.5)) * precision * relative;
            gradient = Fused(slope, dh, gradient);
            secondInMean = Fused(slope, dhM, secondInMean);
            secondInBeta = Fused(slope, dhB, secondInBeta);
            shockAndVariance = Fused(weighted, relative, shockAndVariance);
            rowM = Fused(hM, curvature, rowM);
            rowW = Fused(hW, curvature, rowW);
            rowA = Fused(hA, curvature, rowA);
            rowB = Fused(hB, curvature, rowB);
            direct += Gather(weighted, precision, ratio);
        }

        sums.Gradient = gradient;
        sums.ShockAndVariance = shockAndVariance;
        sums.SecondInMean = secondInMean;
        sums.SecondInBeta = secondInBeta;
        sums.Direct = direct;
        sums.RowM = rowM;
        sums.RowW = rowW;
        sums.RowA = rowA;
        sums.RowB = rowB;
        return logVariances.Sum;
    }

    /// <summary>Takes each lane from the argument in that place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Gather(Lanes first, Lanes second, Lanes third, Lanes fourth)
    {
        Lanes low = Pick(Vector256.Create(-1, 0, 0, 0), first, second);
        Lanes high = Pick(Vector256.Create(0, 0, -1, 0), third, fourth);
        return Pick(Vector256.Create(-1, -1, 0, 0), low, high);
    }

    /// <summary>The same for three lanes; the fourth repeats the third.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Gather(Lanes first, Lanes second, Lanes third)
    {
        Lanes rest = Pick(Vector256.Create(0, -1, 0, 0), second, third);
        return Pick(Vector256.Create(-1, 0, 0, 0), first, rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Pick(Vector256<long> mask, Lanes where, Lanes elsewhere) =>
        Vector256.ConditionalSelect(mask.AsDouble(), where, elsewhere);

    /// <summary>The pre-sample variance, with its first and second derivative in the mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double FirstDerivative, double SecondDerivative) PresampleVariance(double mean)
    {
        if (presample.Rule != Presample.MeanSquare)
        {
            return (presample.Value, 0, 0);
        }

        double gap = mean - startingValues.SampleMean;
        return (startingValues.SampleVariance + (gap * gap), 2 * gap, 2);
    }

    /// <summary>Fills a matrix from the lower triangle, row by row, of one in all four parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WriteSymmetric(ReadOnlySpan<double> triangle, double[,] matrix)
    {
        int first = FirstParameter;
        for (int i = first; i <= B; i++)
        {
            for (int j = first; j <= i; j++)
            {
                double entry = triangle[(i * (i + 1) / 2) + j];
                matrix[i - first, j - first] = entry;
                matrix[j - first, i - first] = entry;
            }
        }
    }

    /// <summary>Sums over the sample, with a lane for each parameter. Here s is (e^2 / h - 1) / h.</summary>
    private struct Sums
    {
        /// <summary>s dh: twice the part of the gradient that comes through the variance.</summary>
        public Lanes Gradient;

        /// <summary>e dh / h^2.</summary>
        public Lanes ShockAndVariance;

        /// <summary>s times the derivative of dh in the mean, and in beta.</summary>
        public Lanes SecondInMean;
        public Lanes SecondInBeta;

        /// <summary>Not by parameter: e / h, 1 / h and e^2 / h.</summary>
        public Lanes Direct;

        /// <summary>The rows of (e^2 / h - 1/2) dh dh' / h^2.</summary>
        public Lanes RowM;
        public Lanes RowW;
        public Lanes RowA;
        public Lanes RowB;
    }
}
