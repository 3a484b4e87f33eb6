using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

/// <summary>Models that can be written both as a system and as ARIMA, and the smoother of an ARIMA fit.</summary>
public class ArimaEquivalenceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_local_level_is_ARIMA_0_1_1(bool hasMissingValues)
    {
        double[] y = WithMissing(Nile, t => hasMissingValues && t % 17 == 4);
        ArimaFit arima = new ArimaModel(0, 1, 1).Fit(y);
        double theta = arima.Coefficients["ma1"].Estimate;
        double levelVariance = arima.InnovationVariance * (1 + theta) * (1 + theta);
        double noiseVariance = -theta * arima.InnovationVariance;
        Dictionary<string, double> variances = Values(
            ("level_variance", levelVariance),
            ("noise_variance", noiseVariance)
        );

        StateSpaceFit fit = (StateSpaceModel.LocalLevel() with { Fixed = variances }).Fit(y);

        double logLikelihood = arima.LogLikelihood!.Value;
        Expect.Close(logLikelihood, fit.LogLikelihood, 1e-11);
        Expect.Close(logLikelihood, arima.ToStateSpace().LogLikelihood(y), 1e-11);
        Expect.Close(logLikelihood, StateSpaceModel.LocalLevel().Fit(y).LogLikelihood, 1e-9);
        ExpectSameForecast(arima.Forecast(4), fit.Forecast(4), 1e-9);
        Expect.Close(arima.Smooth().Filled.Estimates, fit.Smooth().Filled.Estimates, 1e-9);
        Expect.Close(arima.Smooth().Filled.StandardErrors, fit.Smooth().Filled.StandardErrors, 1e-9);
    }

    [Theory]
    [InlineData("y ~ x")]
    [InlineData("y ~ x + lag(y,1)")]
    public void A_system_of_a_function_with_regressors_equals_the_regression_with_AR_errors(string formula)
    {
        Table data = RegressionData().Between(null, "110");
        ArimaFit arima = new ArimaModel(1, 0, 0) { Formula = formula }.Fit(data);

        StateSpaceFit fit = (Autoregression() with { Formula = formula }).Fit(data);

        Expect.Close(arima.LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
        Expect.Close(LikelihoodRatio(arima), LikelihoodRatio(fit), 1e-5);
        ExpectSameForecast(arima.Forecast(6), fit.Forecast(6), 1e-4);
        CovarianceKind[] kinds = [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich];
        foreach (CovarianceKind kind in kinds)
        {
            CoefficientTable expected = arima.WithCovariance(kind).Coefficients;
            CoefficientTable actual = fit.WithCovariance(kind).Coefficients;
            Assert.All(expected, c => Expect.Close(c.StandardError, actual[c.Name].StandardError, 2e-3));
        }

        double[] plain = StandardErrors(fit.Forecast(3));
        double[] widened = StandardErrors(fit.Forecast(3, new ForecastOptions { ParameterUncertainty = true }));
        Assert.All(widened.Zip(plain, (wide, narrow) => wide / narrow), ratio => Assert.InRange(ratio, 1.001, 1.3));

        static double LikelihoodRatio(Fit model) => model.Restrict(["ar1 = 0.2"]).LikelihoodRatio!.Statistic!.Value;
    }

    [Fact]
    public void A_missing_value_in_an_autoregression_is_filled_by_the_textbook_formula()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Samples.Read("approval"));
        double phi = fit.Coefficients["ar1"].Estimate;
        double mean = fit.Coefficients["const"].Estimate;

        StateComponent filled = fit.Smooth().Filled;

        Series y = filled.Estimates;
        int t = Enumerable.Range(0, y.Count).Single(period => y.Time.Label(period) == "1952-Q3");
        double neighbours = y[t - 1] + y[t + 1] - (2 * mean);
        Expect.Close(mean + (phi * neighbours / (1 + (phi * phi))), y[t], 1e-12);
        Expect.Close(Math.Sqrt(fit.InnovationVariance / (1 + (phi * phi))), filled.StandardErrors[t], 1e-12);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(70)]
    public void A_filled_value_of_a_seasonal_ARIMA_model_is_what_a_dummy_for_it_estimates(int missing)
    {
        double[] y = [.. Samples.Read("airline")["passengers"].Select(value => Math.Log(value))];
        var model = new ArimaModel(1, 1, 1)
        {
            Seasons = [new(0, 1, 1, Period: 12)],
            Fixed = Values(("ar1", 0.3), ("ma1", -0.5), ("sma1", -0.6)),
        };
        var table = new Table(TimeIndex.Count(y.Length), ("y", y), ("dummy", StateSpaceSystem.Axis(missing, y.Length)));
        Coefficient dummy = (model with { Formula = "y ~ dummy" }).Fit(table).Coefficients["dummy"];

        StateComponent filled = model.Fit(WithMissing(y, t => t == missing)).Smooth().Filled;

        // The two fits divide the same sum of squares by 131 and by 130 observations.
        Expect.Close(y[missing] - dummy.Estimate, filled.Estimates[missing], 1e-9);
        Expect.Close(dummy.StandardError * Math.Sqrt(131.0 / 130), filled.StandardErrors[missing], 1e-6);
    }

    private static StateSpaceModel Autoregression()
    {
        SystemParameter[] parameters = [new("ar1", ParameterKind.Correlation), new("sigma2", ParameterKind.Variance)];
        return new StateSpaceModel(parameters, Build);

        static StateSpaceSystem Build(double[] values) =>
            new([1], Scalar(values[0]), Scalar(values[1]), noiseVariance: 0, InitialState.Stationary);
    }
}
