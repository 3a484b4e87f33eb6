using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Estimators;

public sealed class PathTests
{
    private static readonly double[] Short = Samples.Arma(12, 7, [0.6], [0.9], mean: 10);

    /// <summary>So short a sample and so large an MA coefficient leave the state far from known.</summary>
    private static readonly ArimaFit Known = new ArimaModel(1, 0, 1) { Fixed = new Dictionary<string, double> { ["ar1"] = 0.6, ["ma1"] = 0.98, ["const"] = 10 } }.Fit(Short);

    private static readonly double[] Deviations = [.. Short.Select(value => value - 10)];

    [Fact]
    public void The_sum_over_the_horizon_is_the_dense_best_linear_predictor()
    {
        (double[] weights, double variance) = Dense.Predict(0.6, 0.98, 12, 12, 13, 14, 15);

        ForecastTotal total = Known.ForecastTotal(4);

        Expect.Close(40 + Vectors.Dot(weights, Deviations), total.Value, 1e-10);
        Expect.Close(Math.Sqrt(variance * Known.InnovationVariance), total.StandardError, 1e-9);
        Expect.Close(total.StandardError, Known.Simulate(4).Total.StandardError, 0.02);
    }

    [Fact]
    public void Backcasts_are_the_dense_conditional_expectations()
    {
        Backcast backcast = Known.Backcast(3);

        Assert.Equal("-2", backcast.Values.Time.Label(0));
        Expect.Close(Enumerable.Range(-3, 3).Select(t => 10 + Vectors.Dot(Dense.Predict(0.6, 0.98, 12, t).Weights, Deviations)), backcast.Values, 1e-10);
        Expect.Close(Enumerable.Range(-3, 3).Select(t => Math.Sqrt(Dense.Predict(0.6, 0.98, 12, t).Variance * Known.InnovationVariance)), backcast.StandardErrors, 1e-10);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Simulated_limits_of_a_seasonal_model_agree_with_the_formula(bool bootstrap, bool parameterUncertainty)
    {
        ArimaFit fit = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)], Formula = "log(passengers)" }.Fit(Samples.Read("airline"));
        var options = new ForecastOptions { ParameterUncertainty = parameterUncertainty };

        Forecast simulated = fit.Simulate(14, options, new() { Bootstrap = bootstrap }).Forecast;

        Assert.All(fit.Forecast(14, options).Zip(simulated), pair =>
        {
            Expect.Close(pair.First.ModelledStandardError, pair.Second.ModelledStandardError, 0.03);
            Expect.Close([pair.First.Mean, pair.First.Intervals[1].Lower, pair.First.Intervals[1].Upper], [pair.Second.Mean, pair.Second.Intervals[1].Lower, pair.Second.Intervals[1].Upper], 0.02);
        });
    }

    [Fact]
    public void Paths_feed_a_lagged_response_back()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Formula = "level ~ lag(level,1)" }.Fit(Samples.Read("lake-huron"));

        Expect.Close(fit.Forecast(6)[5].ModelledStandardError, fit.Simulate(6).Forecast[5].ModelledStandardError, 0.03);
    }

    [Fact]
    public void Bootstrap_limits_follow_skewed_shocks_and_repeat_with_the_seed()
    {
        var random = new SeededRandom(3);
        ArimaFit fit = new ArimaModel(0, 1, 0) { Drift = true }.Fit(Samples.Cumulate(Enumerable.Range(0, 500).Select(_ => -Math.Log(random.Uniform()))));
        var draws = new PathOptions { Bootstrap = true, Seed = 9 };

        FuturePaths many = fit.Simulate(2, paths: draws), few = fit.Simulate(2, paths: draws with { Paths = 3 });

        ForecastPoint next = many.Forecast[0];
        Assert.InRange((next.Intervals[1].Upper - next.Value) / (next.Value - next.Intervals[1].Lower), 3, 6);
        Assert.Equal(many.Paths[2].Array, few.Paths[2].Array);
        Assert.Equal(WarningCode.SmallSample, Assert.Single(few.Forecast.Warnings).Code);
        Expect.Refused(() => fit.Simulate(1000, paths: new() { Paths = 20_000 }), "paths", "10000");
    }

    [Fact]
    public void Parameter_uncertainty_of_an_ar1_is_the_delta_method_also_after_appending()
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Samples.Arma(40, 2, [0.7], [], mean: 5)).Append([6.0]).Append([9.0]);
        double added = fit.Derive("const + ar1^3 * (9 - const)")[0].StandardError, known = fit.Forecast(3)[2].ModelledStandardError;

        Forecast forecast = fit.Forecast(3, new() { ParameterUncertainty = true });

        Expect.Close(Math.Sqrt((known * known) + (added * added)), forecast[2].ModelledStandardError, 1e-7);
    }

    [Fact]
    public void An_uncertain_drift_widens_a_random_walks_sum()
    {
        ArimaFit fit = new ArimaModel(0, 1, 0) { Drift = true }.Fit(Samples.Cumulate(Short));

        double error = fit.ForecastTotal(3, new() { ParameterUncertainty = true }).StandardError;

        Expect.Close(Math.Sqrt(fit.InnovationVariance * (9 + 4 + 1 + (36 / 11.0))), error, 1e-6);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Css)]
    public void The_beveridge_nelson_cycle_of_an_ar1_in_differences_has_its_closed_form(ArimaMethod method)
    {
        double[] y = Samples.Cumulate(Samples.Arma(80, 5, [0.5], [], mean: 1));
        ArimaFit fit = new ArimaModel(1, 1, 0) { Drift = true, Method = method }.Fit(y);
        (double ar, double drift) = (fit.Coefficients["ar1"].Estimate, fit.Coefficients["drift"].Estimate);

        TrendCycle parts = fit.BeveridgeNelson();

        Expect.Close(Vectors.Difference(y).Select(step => -ar / (1 - ar) * (step - drift)), parts.Cycle.Skip(1), 0, 1e-10);
        Expect.Close(fit.ToProcess().BeveridgeNelson().LongRunEffect, parts.LongRunEffect, 1e-12);
        Expect.Close(fit.Residuals.Skip(2).Select(shock => drift + (parts.LongRunEffect * shock)), Vectors.Difference(parts.Trend.Values).Skip(1), 0, 1e-10);
    }

    [Fact]
    public void The_beveridge_nelson_trend_is_the_far_forecast_less_its_drift_even_after_a_hole()
    {
        double[] y = Samples.Cumulate(Samples.Arma(60, 6, [0.5], [0.4], mean: 1));
        y[57] = double.NaN;
        ArimaFit fit = new ArimaModel(1, 1, 2) { Drift = true }.Fit(y);

        TrendCycle parts = fit.BeveridgeNelson();

        Expect.Close(fit.Forecast(500)[499].Value - (500 * fit.Coefficients["drift"].Estimate), parts.Trend[59], 1e-9);
        Assert.True(double.IsNaN(parts.Trend[57]));
        Expect.Refused(Known.BeveridgeNelson, "d = 1");
    }

    [Fact]
    public void The_command_line_gives_every_result()
    {
        JsonNode result = Tool.Json("arima", Samples.Classic("us-macro"), "log(gdp)", "--order", "1,1,0", "--drift", "--horizon", "4", "--bootstrap", "--paths", "2", "--seed", "5", "--total", "--backcast", "2", "--beveridge-nelson");

        Expect.Close(result["forecast"]!.AsArray().Sum(point => (double)point!["mean"]!), (double)result["total"]!["mean"]!, 1e-3);
        Assert.Contains("resampled", result["forecast_notes"]!.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(8, result["paths"]!.AsArray().Count);
        Assert.Equal("1949-Q3", (string?)result["backcast"]![0]!["time"]);
        Assert.Equal(204, result["beveridge_nelson"]!.AsArray().Count);
        Tool.Refuses("--total needs --horizon", "arima", Samples.Classic("nile"), "--total");
        Tool.Refuses("calendar", "arima", Samples.Classic("us-macro"), "gdp", "--order", "0,1,1", "--backcast", "10000");
        Tool.Refuses("--seed needs", "arima", Samples.Classic("nile"), "--horizon", "2", "--seed", "2");
    }
}
