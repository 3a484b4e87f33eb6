using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Normal GARCH(1,1) with a constant or zero mean, tuned, and with exact second derivatives (Fiorentini, Calzolari and
/// Panattoni 1996). <see cref="GarchFilter"/> gives the same likelihood for any model, more slowly. Suffixes name
/// derivatives: M in the mean, W in omega, A in alpha, B in beta. An instance never changes, so threads may share it.
/// </summary>
internal abstract class GarchKernel(
    double[] response,
    bool hasMean,
    PresampleChoice presample,
    StartingValues startingValues
)
{
    /// <summary>The mean, omega, alpha and beta.</summary>
    private const int ParameterCount = 4;

    protected int Observations => response.Length;

    /// <summary>The first of the four that is a parameter of the model.</summary>
    private int FirstParameter => hasMean ? 0 : 1;

    /// <summary>The kernel on the widest vectors that the processor has; null for a model that has none.</summary>
    public static GarchKernel? For(
        GarchSpecification model,
        double[] response,
        PresampleChoice presample,
        StartingValues startingValues
    )
    {
        if (!Suits(model, presample, startingValues))
        {
            return null;
        }

        if (Vector512.IsHardwareAccelerated)
        {
            return new LaneGarchKernel<Lanes512>(response, model.Constant, presample, startingValues);
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return new LaneGarchKernel<Lanes256>(response, model.Constant, presample, startingValues);
        }

        if (Vector128.IsHardwareAccelerated)
        {
            return new LaneGarchKernel<Lanes128>(response, model.Constant, presample, startingValues);
        }

        return new LaneGarchKernel<ScalarLane>(response, model.Constant, presample, startingValues);
    }

    /// <summary>Returns the log-likelihood, and writes its gradient and minus its Hessian.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient, double[,] negativeHessian);

    public abstract void WriteExpectedInformation(ReadOnlySpan<double> parameters, double[,] information);

    /// <summary>Writes each observation's derivatives, in an array for each parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteScores(ReadOnlySpan<double> parameters, double[][] scores)
    {
        (double mean, double omega, double alpha, double beta) = Unpack(parameters);
        (double square, double squareM, _) = PresampleVariance(mean);
        double h = square;
        double hM = squareM;
        double hW = 0;
        double hA = 0;
        double hB = 0;

        // With no mean the first two arrays are one, and omega's score overwrites the other.
        double[] byMean = scores[0];
        double[] byOmega = scores[^3];
        double[] byAlpha = scores[^2];
        double[] byBeta = scores[^1];
        double[] y = response;
        for (int t = 0; t < y.Length; t++)
        {
            hM = (alpha * squareM) + (beta * hM);
            hW = 1 + (beta * hW);
            hA = square + (beta * hA);
            hB = h + (beta * hB);
            h = omega + (alpha * square) + (beta * h);

            double e = y[t] - mean;
            double precision = 1 / h;
            square = e * e;
            squareM = -2 * e;
            double byVariance = 0.5 * ((square * precision) - 1) * precision;
            byMean[t] = (byVariance * hM) + (e * precision);
            byOmega[t] = byVariance * hW;
            byAlpha[t] = byVariance * hA;
            byBeta[t] = byVariance * hB;
        }
    }

    protected (double Mean, double Omega, double Alpha, double Beta) Unpack(ReadOnlySpan<double> parameters) =>
        (hasMean ? parameters[0] : 0, parameters[^3], parameters[^2], parameters[^1]);

    /// <summary>The pre-sample variance, with its first and second derivative in the mean.</summary>
    protected (double Value, double FirstDerivative, double SecondDerivative) PresampleVariance(double mean)
    {
        if (presample.Rule != Presample.MeanSquare)
        {
            return (presample.Value, 0, 0);
        }

        double gap = mean - startingValues.SampleMean;
        return (startingValues.SampleVariance + (gap * gap), 2 * gap, 2);
    }

    /// <summary>Fills a vector from one in all four parameters.</summary>
    protected void WriteVector(ReadOnlySpan<double> entries, Span<double> vector) =>
        entries[FirstParameter..].CopyTo(vector);

    /// <summary>Fills a matrix from the lower triangle, row by row, of one in all four parameters.</summary>
    protected void WriteSymmetric(ReadOnlySpan<double> triangle, double[,] matrix)
    {
        int first = FirstParameter;
        for (int i = first; i < ParameterCount; i++)
        {
            for (int j = first; j <= i; j++)
            {
                double entry = triangle[(i * (i + 1) / 2) + j];
                matrix[i - first, j - first] = entry;
                matrix[j - first, i - first] = entry;
            }
        }
    }

    private static bool Suits(GarchSpecification model, PresampleChoice presample, StartingValues startingValues) =>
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
}
