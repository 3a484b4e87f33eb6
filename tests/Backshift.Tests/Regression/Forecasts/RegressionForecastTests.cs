using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

public sealed class RegressionForecastTests
{
    /// <summary>The last period of <see cref="Early"/>.</summary>
    private const int Origin = 59;

    private static readonly Table Whole = Artificial(length: 80);
    private static readonly Table Early = Whole.Between(null, "1994-Q4");
    private static readonly Series X = Whole["x"];
    private static readonly double LastY = Whole["y"][Origin];
    private static readonly ForecastOptions Uncertain = new() { ParameterUncertainty = true };

    [Fact]
    public void The_error_is_carried_forward_with_the_uncertainty_of_the_coefficients_and_of_rho()
    {
        const int Horizon = 4;
        RegressionFit fit = new RegressionModel("y ~ x") { Method = RegressionMethod.PraisWinsten }.Fit(Early);
        Forecast plain = fit.Forecast(Horizon);
        Forecast uncertain = fit.Forecast(Horizon, Uncertain);

        double[] b = fit.Estimates();
        double rho = b[2];
        double lastError = LastY - b[0] - (b[1] * X[Origin]);
        for (int h = 1; h <= Horizon; h++)
        {
            double decay = Math.Pow(rho, h);
            double ofShocks = fit.InnovationVariance * (1 - (decay * decay)) / (1 - (rho * rho));
            double[] gradient = [1 - decay, X[Origin + h] - (decay * X[Origin]), h * decay / rho * lastError];
            double ofCoefficients = Matrices.Quadratic(fit.Coefficients.CovarianceMatrix(), gradient);
            Expect.Close(b[0] + (b[1] * X[Origin + h]) + (decay * lastError), plain[h - 1].Value, 1e-10);
            Expect.Close(Math.Sqrt(ofShocks), plain[h - 1].ModelledStandardError, 1e-10);
            Expect.Close(Math.Sqrt(ofShocks + ofCoefficients), uncertain[h - 1].ModelledStandardError, 1e-7);
        }
    }

    [Fact]
    public void A_lagged_response_is_forecast_dynamically()
    {
        RegressionFit fit = new RegressionModel("y ~ lag(y,1) + lag(x,1)").Fit(Early);
        ForecastPoint plain = fit.Forecast(2)[1];
        ForecastPoint uncertain = fit.Forecast(2, Uncertain)[1];

        double[] b = fit.Estimates();
        double firstStep = b[0] + (b[1] * LastY) + (b[2] * X[Origin]);
        double ofShocks = fit.InnovationVariance * (1 + (b[1] * b[1]));
        double[] gradient = [1 + b[1], firstStep + (b[1] * LastY), X[Origin + 1] + (b[1] * X[Origin])];
        double ofCoefficients = Matrices.Quadratic(fit.Coefficients.CovarianceMatrix(), gradient);
        Expect.Close(b[0] + (b[1] * firstStep) + (b[2] * X[Origin + 1]), plain.Value, 1e-12);
        Expect.Close(Math.Sqrt(ofShocks), plain.ModelledStandardError, 1e-12);
        Expect.Close(Math.Sqrt(ofShocks + ofCoefficients), uncertain.ModelledStandardError, 1e-12);
    }

    [Theory]
    [InlineData("y ~ pdl(x,4,2) + season + trend", RegressionMethod.Ols, 0, 0)]
    [InlineData("y ~ lag(y,1) + x | lag(x,0:2)", RegressionMethod.Gmm, 0, 0)]
    [InlineData("y ~ lag(x,0:2) - 1", RegressionMethod.CochraneOrcutt, 2, 0)]
    [InlineData("y ~ x + lag(y,1)", RegressionMethod.Hatanaka, 1, 0)]
    [InlineData("y ~ x + z", RegressionMethod.Ml, 1, 1)]
    [InlineData("y ~ rational(x,1,1) + z", RegressionMethod.Nls, 1, 0)]
    public void Loading_and_appending_equal_filtering_it_all(string formula, RegressionMethod method, int p, int q)
    {
        const int Horizon = 6;
        const int LaterRows = 12;
        var model = new RegressionModel(formula) { Method = method, Errors = new(p, q) };
        RegressionFit fit = model.Fit(Early);
        RegressionFit loaded = fit.Reloaded();
        Assert.Equal(fit.ToString(), loaded.ToString());
        Expect.Refused(() => loaded.Test(new DurbinWatson()), "saved model");

        RegressionFit stepwise = fit;
        for (int period = Origin + 1; period <= Origin + LaterRows; period++)
        {
            stepwise = stepwise.Append(Through(period));
        }

        Table later = Through(Origin + LaterRows);
        RegressionFit filtered = HoldingEstimates(model, fit).Fit(later);
        ForecastOptions? options = model.HasRationalLag ? null : Uncertain;
        foreach (RegressionFit appended in new[] { stepwise, fit.Append(later), loaded.Append(later) })
        {
            Expect.Close(Values(filtered), Values(appended), 1e-9);
            Expect.Close(Errors(stepwise), Errors(appended), 1e-7);
        }

        static IEnumerable<double> Values(Fit fit) => fit.Forecast(Horizon).Select(point => point.Value);

        IEnumerable<double> Errors(Fit fit) =>
            fit.Forecast(Horizon, options).Select(point => point.ModelledStandardError);
    }

    [Fact]
    public void Future_regressors_are_matched_by_name_and_a_shortfall_is_named()
    {
        RegressionFit fit = TrueModel.Fit(Whole);
        ForecastOptions oneQuarter = Future(("z", [7]), ("x", [3]));

        double[] b = fit.Estimates();
        Expect.Close(b[0] + (3 * b[1]) + (7 * b[2]), fit.Forecast(1, oneQuarter)[0].Value, 1e-12);
        Expect.Refused(() => fit.Forecast(2, oneQuarter), "'x'", "2000-Q2");
        Expect.Refused(() => fit.Forecast(1, Future(("x", [3]))), "'z'");

        static ForecastOptions Future(params (string, double[])[] columns) =>
            new() { Future = new Table(TimeIndex.Quarterly(2000, 1, 1), columns) };
    }

    private static Table Through(int period) => Whole.Between(null, Whole.Time.Label(period));

    /// <summary>The model with every coefficient held at a fit's estimate, so that fitting it only filters.</summary>
    private static RegressionModel HoldingEstimates(RegressionModel model, RegressionFit fit) =>
        model with
        {
            Method = model.ErrorOrder.Count > 0 ? RegressionMethod.Ml : RegressionMethod.Ols,
            Fixed = fit.Coefficients.ToDictionary(coefficient => coefficient.Name, coefficient => coefficient.Estimate),
        };
}
