using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Regression;

public sealed class RegressionForecastTests
{
    private static readonly Table Whole = Regressions.Artificial(80), Early = Whole.Between(null, "1994-Q4");
    private static readonly ForecastOptions Uncertain = new() { ParameterUncertainty = true };

    [Fact]
    public void TheErrorIsCarriedForwardWithTheUncertaintyOfTheCoefficientsAndOfRho()
    {
        RegressionFit fit = new RegressionModel("y ~ x") { Method = RegressionMethod.PraisWinsten }.Fit(Early);
        (double[] b, Series x) = (fit.Estimates(), Whole["x"]);
        double rho = b[2], last = Whole["y"][59] - b[0] - (b[1] * x[59]);
        for (int h = 1; h <= 4; h++)
        {
            double power = Math.Pow(rho, h), variance = fit.InnovationVariance * (1 - (power * power)) / (1 - (rho * rho));
            Expect.Close(b[0] + (b[1] * x[59 + h]) + (power * last), fit.Forecast(4)[h - 1].Value, 1e-10);
            Expect.Close(Math.Sqrt(variance), fit.Forecast(4)[h - 1].ModelledStandardError, 1e-10);
            variance += Matrices.Quadratic(fit.Coefficients.CovarianceMatrix(), [1 - power, x[59 + h] - (power * x[59]), h * power / rho * last]);
            Expect.Close(Math.Sqrt(variance), fit.Forecast(4, Uncertain)[h - 1].ModelledStandardError, 1e-7);
        }
    }

    [Fact]
    public void ALaggedResponseIsForecastDynamically()
    {
        RegressionFit fit = new RegressionModel("y ~ lag(y,1) + lag(x,1)").Fit(Early);
        (double[] b, Series x, double y) = (fit.Estimates(), Whole["x"], Whole["y"][59]);
        double first = b[0] + (b[1] * y) + (b[2] * x[59]), variance = fit.InnovationVariance * (1 + (b[1] * b[1]));
        Expect.Close(b[0] + (b[1] * first) + (b[2] * x[60]), fit.Forecast(2)[1].Value, 1e-12);
        Expect.Close(Math.Sqrt(variance), fit.Forecast(2)[1].ModelledStandardError, 1e-12);
        variance += Matrices.Quadratic(fit.Coefficients.CovarianceMatrix(), [1 + b[1], first + (b[1] * y), x[60] + (b[1] * x[59])]);
        Expect.Close(Math.Sqrt(variance), fit.Forecast(2, Uncertain)[1].ModelledStandardError, 1e-12);
    }

    [Theory]
    [InlineData("y ~ pdl(x,4,2) + season + trend", RegressionMethod.Ols, 0, 0)]
    [InlineData("y ~ lag(y,1) + x | lag(x,0:2)", RegressionMethod.Gmm, 0, 0)]
    [InlineData("y ~ lag(x,0:2) - 1", RegressionMethod.CochraneOrcutt, 2, 0)]
    [InlineData("y ~ x + lag(y,1)", RegressionMethod.Hatanaka, 1, 0)]
    [InlineData("y ~ x + z", RegressionMethod.Ml, 1, 1)]
    [InlineData("y ~ rational(x,1,1) + z", RegressionMethod.Nls, 1, 0)]
    public void LoadingAndAppendingEqualFilteringTheWholeSeries(string formula, RegressionMethod method, int p, int q)
    {
        var model = new RegressionModel(formula) { Method = method, Errors = new(p, q) };
        RegressionFit fit = model.Fit(Early), loaded = (RegressionFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        Assert.Equal(fit.ToString(), loaded.ToString());
        Table later = Whole.Between(null, "1997-Q4");
        RegressionModel filtering = model with { Method = model.HasRationalLag || p > 0 ? RegressionMethod.Ml : RegressionMethod.Ols, Fixed = fit.Coefficients.ToDictionary(c => c.Name, c => c.Estimate) };
        RegressionFit stepwise = Enumerable.Range(0, 12).Aggregate(fit, (current, i) => current.Append(Whole.Between(null, Whole.Time.Label(60 + i))));
        Assert.All([stepwise, fit.Append(later), loaded.Append(later)], appended =>
        {
            Expect.Close(filtering.Fit(later).Forecast(6).Select(point => point.Value), appended.Forecast(6).Select(point => point.Value), 1e-9);
            ForecastOptions? options = model.HasRationalLag ? null : Uncertain;
            Expect.Close(stepwise.Forecast(6, options).Select(point => point.ModelledStandardError), appended.Forecast(6, options).Select(point => point.ModelledStandardError), 1e-7);
        });
        Expect.Refused(() => loaded.Test(new DurbinWatson()), "saved model");
    }

    [Fact]
    public void FutureRegressorsAreMatchedByNameAndAShortfallIsNamed()
    {
        RegressionFit fit = new RegressionModel("y ~ x + z").Fit(Whole);
        ForecastOptions Future(params (string, double[])[] columns) => new() { Future = new Table(TimeIndex.Quarterly(2000, 1, 1), columns) };
        Expect.Close(fit.Estimates().Zip([1.0, 3, 7], (b, x) => b * x).Sum(), fit.Forecast(1, Future(("z", [7]), ("x", [3])))[0].Value, 1e-12);
        Expect.Refused(() => fit.Forecast(2, Future(("z", [7]), ("x", [3]))), "'x'", "2000-Q2");
        Expect.Refused(() => fit.Forecast(1, Future(("x", [3]))), "'z'");
    }
}
