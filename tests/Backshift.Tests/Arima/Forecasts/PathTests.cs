using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

/// <summary>Totals over the horizon, backcasts and simulated paths.</summary>
public sealed class PathTests
{
    private const double Mean = 10;

    // So short a sample and so large an MA coefficient leave the state far from known.
    private static readonly double[] Short = Samples.Arma(12, seed: 7, ar: [0.6], ma: [0.9], Mean);
    private static readonly DenseArma11 Process = new(Ar: 0.6, Ma: 0.98);

    private static readonly ArimaFit Known = new ArimaModel(1, 0, 1)
    {
        Fixed = new Dictionary<string, double>
        {
            ["ar1"] = Process.Ar,
            ["ma1"] = Process.Ma,
            ["const"] = Mean,
        },
    }.Fit(Short);

    [Fact]
    public void The_sum_over_the_horizon_is_the_dense_best_linear_predictor()
    {
        (double deviation, double variance) = Process.PredictSum(Shifted(Short, -Mean), times: [12, 13, 14, 15]);

        ForecastTotal total = Known.ForecastTotal(4);

        Expect.Close((4 * Mean) + deviation, total.Value, 1e-10);
        Expect.Close(Math.Sqrt(variance * Known.InnovationVariance), total.StandardError, 1e-9);
        Expect.Close(total.StandardError, Known.Simulate(4).Total.StandardError, 0.02);
    }

    [Fact]
    public void An_uncertain_drift_widens_a_random_walks_sum()
    {
        // The three shocks enter the sum 3, 2 and 1 times, and the drift, a mean of 11 steps, 1 + 2 + 3 times.
        const double FromShocks = 9 + 4 + 1;
        const double FromDrift = 36 / 11.0;
        ArimaFit fit = new ArimaModel(0, 1, 0) { Drift = true }.Fit(Samples.Cumulate(Short));

        ForecastTotal total = fit.ForecastTotal(3, new() { ParameterUncertainty = true });

        Expect.Close(Math.Sqrt(fit.InnovationVariance * (FromShocks + FromDrift)), total.StandardError, 1e-6);
    }

    [Fact]
    public void Backcasts_are_the_dense_conditional_expectations()
    {
        const int Periods = 3;

        Backcast backcast = Known.Backcast(Periods);

        Assert.Equal("-2", backcast.Values.Time.Label(0));
        Assert.Equal(Periods, backcast.Values.Count);
        Assert.Equal(Periods, backcast.StandardErrors.Count);
        for (int row = 0; row < Periods; row++)
        {
            (double deviation, double variance) = Process.PredictSum(Shifted(Short, -Mean), row - Periods);
            Expect.Close(Mean + deviation, backcast.Values[row], 1e-10);
            Expect.Close(Math.Sqrt(variance * Known.InnovationVariance), backcast.StandardErrors[row], 1e-10);
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Simulated_limits_of_a_seasonal_model_agree_with_the_formula(bool bootstrap, bool parameterUncertainty)
    {
        const int Horizon = 14;
        ArimaFit fit = AirlineModel.Fit(Samples.Read("airline"));
        var options = new ForecastOptions { ParameterUncertainty = parameterUncertainty };
        Forecast exact = fit.Forecast(Horizon, options);

        Forecast simulated = fit.Simulate(Horizon, options, new() { Bootstrap = bootstrap }).Forecast;

        for (int h = 0; h < Horizon; h++)
        {
            Expect.Close(exact[h].ModelledStandardError, simulated[h].ModelledStandardError, 0.03);
            Expect.Close(exact[h].Mean, simulated[h].Mean, 0.02);
            Expect.Close(exact[h].Intervals[1].Lower, simulated[h].Intervals[1].Lower, 0.02);
            Expect.Close(exact[h].Intervals[1].Upper, simulated[h].Intervals[1].Upper, 0.02);
        }
    }

    [Fact]
    public void Paths_feed_a_lagged_response_back()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Formula = "level ~ lag(level,1)" }.Fit(Samples.Read("lake-huron"));

        Forecast simulated = fit.Simulate(6).Forecast;

        Expect.Close(fit.Forecast(6)[5].ModelledStandardError, simulated[5].ModelledStandardError, 0.03);
    }

    [Fact]
    public void Bootstrap_limits_follow_skewed_shocks_and_repeat_with_the_seed()
    {
        var random = new SeededRandom(3);
        IEnumerable<double> exponentialSteps = Enumerable.Range(0, 500).Select(_ => -Math.Log(random.Uniform()));
        ArimaFit fit = new ArimaModel(0, 1, 0) { Drift = true }.Fit(Samples.Cumulate(exponentialSteps));
        var draws = new PathOptions { Bootstrap = true, Seed = 9 };

        FuturePaths many = fit.Simulate(2, paths: draws);
        FuturePaths few = fit.Simulate(2, paths: draws with { Paths = 3 });

        ForecastPoint next = many.Forecast[0];
        double above = next.Intervals[1].Upper - next.Value;
        double below = next.Value - next.Intervals[1].Lower;
        Assert.InRange(above / below, 3, 6);
        Assert.Equal(many.Paths[2].Array, few.Paths[2].Array);
        Assert.Equal(WarningCode.SmallSample, Assert.Single(few.Forecast.Warnings).Code);
        Expect.Refused(() => fit.Simulate(1000, paths: new() { Paths = 20_000 }), "paths", "10000");
    }

    [Fact]
    public void The_command_line_gives_every_result()
    {
        string[] model = ["arima", Samples.Classic("us-macro"), "log(gdp)", "--order", "1,1,0", "--drift"];
        string[] paths = ["--horizon", "4", "--bootstrap", "--paths", "2", "--seed", "5"];

        JsonNode result = Tool.Json([.. model, .. paths, "--total", "--backcast", "2", "--beveridge-nelson"]);

        double sumOfMeans = result["forecast"]!.AsArray().Sum(point => (double)point!["mean"]!);
        Expect.Close(sumOfMeans, (double)result["total"]!["mean"]!, 1e-3);
        Assert.Contains("resampled", result["forecast_notes"]!.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(8, result["paths"]!.AsArray().Count);
        Assert.Equal("1949-Q3", (string?)result["backcast"]![0]!["time"]);
        Assert.Equal(204, result["beveridge_nelson"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("--total needs --horizon", "nile", "--total")]
    [InlineData("calendar", "us-macro", "gdp --order 0,1,1 --backcast 10000")]
    [InlineData("--seed needs", "nile", "--horizon 2 --seed 2")]
    public void The_command_line_refuses_a_result_that_it_cannot_give(string cause, string sample, string arguments) =>
        Tool.Refuses(cause, ["arima", Samples.Classic(sample), .. arguments.Split(' ')]);
}
