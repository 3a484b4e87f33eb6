using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Tests.InferenceLayer;

/// <summary>
/// y = a + b x1 + c x2 + e by maximum likelihood: the one model in which every test of a restriction has a closed form.
/// The coefficient c is named log(c), as a term of a formula might be.
/// </summary>
internal sealed class NormalRegression : Fit
{
    public const int Rows = 60;

    private NormalRegression(FitSummary summary, Estimation estimation, NormalLikelihood likelihood)
        : base(summary, estimation, covariance: null)
    {
        X = likelihood.X;
        Y = likelihood.Y;
    }

    /// <summary>The constant, x1 and x2.</summary>
    public double[][] X { get; }

    public double[] Y { get; }

    public override Formula Formula => Formula.Parse("y ~ b + c");

    public override Series Residuals => throw new NotSupportedException();

    public override Series FittedValues => throw new NotSupportedException();

    public override Series StandardizedResiduals => throw new NotSupportedException();

    internal override FormulaState? Origin => null;

    internal override string Family => "regress";

    internal override IEnumerable<FitTest> DefaultTests => [];

    /// <summary>The fit to a sample with a = 1, b = 2 and c = 0.2, and errors whose spread grows with x2.</summary>
    /// <param name="responseScale">What y is then multiplied by.</param>
    /// <param name="regressorScale">What x1 is then multiplied by.</param>
    /// <param name="leastC">The likelihood exists only where c is at least this.</param>
    /// <param name="withLikelihood">Whether the inference layer is told of the likelihood.</param>
    public static NormalRegression Draw(
        double responseScale = 1,
        double regressorScale = 1,
        double leastC = double.NegativeInfinity,
        bool withLikelihood = true
    )
    {
        var random = new SeededRandom(5);
        double[] x1 = random.Normals(Rows);
        double[] x2 = [.. x1.Select(value => value + random.Normal())];
        var y = new double[Rows];
        for (int t = 0; t < Rows; t++)
        {
            double error = random.Normal() * (1 + Math.Abs(x2[t]));
            y[t] = responseScale * (1 + (2 * x1[t]) + (0.2 * x2[t]) + error);
        }

        double[][] x = [Vectors.Filled(Rows, 1), Vectors.Scaled(x1, regressorScale), x2];
        var likelihood = new NormalLikelihood(x, y, leastC);
        var ols = LeastSquares.Fit(x, y);
        double[] values = [.. ols.Coefficients, ols.SumOfSquares / Rows];
        var estimation = new Estimation(["a", "b", "log(c)"], values)
        {
            Offered = [CovarianceKind.Hessian, CovarianceKind.Sandwich],
            Bread = Matrices.Inverse(likelihood.ExpectedInformation(values)),
            Scores = () => likelihood.Scores(values),
            Likelihood = withLikelihood ? likelihood : null,
        };
        var summary = new FitSummary("regression", EstimationMethod.Ml, Rows, Converged: true, Sample: () => "")
        {
            LogLikelihood = likelihood.Value(values),
        };
        return new NormalRegression(summary, estimation, likelihood);
    }

    public override Forecast Forecast(int horizon, ForecastOptions? options = null) =>
        throw new NotSupportedException();

    public override FittedModel Append(Table later) => throw new NotSupportedException();

    private protected override IEnumerable<Field> Statistics() => [];

    private protected override IEnumerable<Section?> Details() => [];

    private protected override IEnumerable<Section?> Charts() => [];

    private protected override DocumentNode SaveState() => [];

    /// <summary>The likelihood of a, b, c and the variance of the errors.</summary>
    private sealed record NormalLikelihood(double[][] X, double[] Y, double LeastC) : ILikelihood
    {
        private const int C = 2;
        private const int Variance = 3;

        public double Value(double[] parameters)
        {
            if (parameters[C] < LeastC)
            {
                return double.NaN;
            }

            double variance = parameters[Variance];
            return Errors(parameters).Sum(e => -0.5 * (Math.Log(2 * Math.PI * variance) + (e * e / variance)));
        }

        public double[][] Scores(double[] parameters)
        {
            double variance = parameters[Variance];
            double[] errors = Errors(parameters);
            double[] OfCoefficient(double[] column) => [.. column.Zip(errors, (x, e) => x * e / variance)];
            double[] ofVariance = Array.ConvertAll(errors, e => ((e * e / variance) - 1) / (2 * variance));
            return [.. X.Select(OfCoefficient), ofVariance];
        }

        public double[,] ExpectedInformation(double[] parameters)
        {
            double variance = parameters[Variance];
            var information = new double[parameters.Length, parameters.Length];
            for (int i = 0; i < X.Length; i++)
            {
                for (int j = 0; j < X.Length; j++)
                {
                    information[i, j] = Vectors.Dot(X[i], X[j]) / variance;
                }
            }

            information[Variance, Variance] = Y.Length / (2 * variance * variance);
            return information;
        }

        private double[] Errors(double[] parameters)
        {
            double Fitted(int t) => X.Select((column, j) => parameters[j] * column[t]).Sum();
            return [.. Y.Select((y, t) => y - Fitted(t))];
        }
    }
}
