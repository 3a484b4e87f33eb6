using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Tests.Hypotheses;

/// <summary>y = a + b x1 + c x2 + e by maximum likelihood: the one model in which every test of a restriction has a closed form.</summary>
internal sealed class NormalRegression : Fit
{
    private NormalRegression(Likelihood likelihood, Estimation estimation)
        : base(new FitSummary("regression", EstimationMethod.Ml, likelihood.Y.Length, true, () => "") { LogLikelihood = likelihood.Value(estimation.Values) }, estimation, null) => (X, Y) = (likelihood.X, likelihood.Y);

    public double[][] X { get; }

    public double[] Y { get; }

    public override Formula Formula => Formula.Parse("y ~ b + c");

    public override Series Residuals => throw new NotSupportedException();

    public override Series FittedValues => throw new NotSupportedException();

    public override Series StandardizedResiduals => throw new NotSupportedException();

    internal override Continuation? Origin => null;

    internal override string Family => "regress";

    internal override IEnumerable<FitTest> DefaultTests => [];

    /// <summary>Sixty rows with a = 1, b = 2 and c = 0.2, before the response and the first regressor are scaled. The likelihood exists only where c is at least <paramref name="leastC"/>.</summary>
    public static NormalRegression Draw(double responseScale = 1, double regressorScale = 1, double leastC = double.NegativeInfinity, bool withLikelihood = true)
    {
        var random = new SeededRandom(5);
        double[] first = random.Normals(60), second = [.. first.Select(x => x + random.Normal())];
        double[] y = [.. first.Zip(second, (x1, x2) => responseScale * (1 + (2 * x1) + (0.2 * x2) + (random.Normal() * (1 + Math.Abs(x2)))))];
        var likelihood = new Likelihood([Vectors.Filled(60, 1), Vectors.Scaled(first, regressorScale), second], y, leastC);
        var ols = LeastSquares.Fit(likelihood.X, y);
        double[] values = [.. ols.Coefficients, ols.SumOfSquares / 60];
        return new(likelihood, new Estimation(["a", "b", "log(c)"], values)
        {
            Offered = [CovarianceKind.Hessian, CovarianceKind.Sandwich],
            Bread = Matrices.Inverse(likelihood.ExpectedInformation(values)),
            Scores = () => likelihood.Scores(values),
            Likelihood = withLikelihood ? likelihood : null,
        });
    }

    public override Forecast Forecast(int horizon, ForecastOptions? options = null) => throw new NotSupportedException();

    public override FittedModel Append(Table later) => throw new NotSupportedException();

    private protected override IEnumerable<Field> Statistics() => [];

    private protected override IEnumerable<Section?> Details() => [];

    private protected override IEnumerable<Section?> Charts() => [];

    private protected override Saved SaveState() => [];

    private sealed record Likelihood(double[][] X, double[] Y, double LeastC) : ILikelihood
    {
        public double Value(double[] parameters) =>
            parameters[2] < LeastC ? double.NaN : Errors(parameters).Sum(e => -0.5 * (Math.Log(2 * Math.PI * parameters[3]) + (e * e / parameters[3])));

        public double[][] Scores(double[] parameters) =>
        [
            .. X.Select(column => column.Zip(Errors(parameters), (x, e) => x * e / parameters[3]).ToArray()),
            [.. Errors(parameters).Select(e => ((e * e / parameters[3]) - 1) / (2 * parameters[3]))],
        ];

        public double[,] ExpectedInformation(double[] parameters) =>
            Matrices.Create(4, 4, (i, j) => i < 3 && j < 3 ? Vectors.Dot(X[i], X[j]) / parameters[3] : i == j ? Y.Length / (2 * parameters[3] * parameters[3]) : 0);

        private IEnumerable<double> Errors(double[] parameters) => Y.Select((y, t) => y - Enumerable.Range(0, 3).Sum(j => parameters[j] * X[j][t]));
    }
}
