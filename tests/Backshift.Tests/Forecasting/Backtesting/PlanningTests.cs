using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Forecasting;

public sealed class PlanningTests
{
    private static readonly ArimaModel Walk = new(0, 1, 0);
    private static readonly ArimaModel Mean = new(0, 0, 0);

    /// <summary>The last values 10 and 12 are forecast for 12, 6 and for 6, 14.</summary>
    [Fact]
    public void The_measures_are_those_worked_by_hand()
    {
        var backtest = new Backtest
        {
            Model = Walk,
            Horizon = 2,
            Origins = 2,
        };

        BacktestResult result = backtest.Run(new Series([7, 9, 8, 11, 9, 10, 12, 6, 14]));

        Accuracy all = result.AccuracyOf();
        Expect.Close(
            [1.5, 600.0 / 38, 1400.0 / 38, 600.0 / 38],
            [all.Bias, all.BiasPercent, all.Wape, all.SumWape],
            1e-9
        );
        Assert.True(double.IsNaN(result.AccuracyOf(horizon: 1).SumWape));

        // An interval's score is 2 / alpha times the pinball losses of its limits, and the median's is half the error.
        double losses = (all.Mae / 2) + (0.1 * all.Intervals[0].Score) + (0.025 * all.Intervals[1].Score);
        Expect.Close(losses / 5, all.QuantileLoss, 1e-12);
    }

    [Theory]
    [InlineData(3, "95% intervals cover too little at horizons 1 to 3")]
    [InlineData(0.2, "80% intervals cover too much at horizons 1 to 3")]
    [InlineData(1, "do not show that the intervals")]
    public void The_verdict_says_where_limits_miss(double laterScale, string finding)
    {
        double[] noise = Samples.Arma(600, seed: 1, [], []);
        var series = new Series([.. noise.Select((value, t) => t < 400 ? value : laterScale * value)]);
        var backtest = new Backtest
        {
            Model = Mean,
            Horizon = 3,
            Origins = 198,
            RefitEvery = 0,
        };

        Assert.Contains(finding, backtest.Run(series).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Overlapping_forecasts_of_a_true_model_are_seldom_blamed()
    {
        var backtest = new Backtest
        {
            Model = Walk,
            Horizon = 12,
            Origins = 60,
            RefitEvery = 0,
        };
        bool IsBlamed(int seed)
        {
            double level = 0;
            var walk = new Series([.. Samples.Arma(500, seed, [], []).Select(step => level += step)]);
            return backtest.Run(walk).ToString().Contains("fell inside", StringComparison.Ordinal);
        }

        Assert.InRange(Enumerable.Range(1, 60).Count(IsBlamed), 0, 6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Filtering_step_by_step_is_appending_the_whole_past(bool isDated)
    {
        double[] values = Samples.Arma(160, seed: 2, [0.6], [], mean: 5);
        values[150] = double.NaN;
        Series Through(int end) => new(values.AsSpan(0, end), isDated ? TimeIndex.Monthly(2000, 1, end) : null);
        foreach (Model model in new Model[] { new ArfimaModel(1, 0), new ArimaModel(1, 0, 1) })
        {
            var backtest = new Backtest
            {
                Model = model,
                Horizon = 1,
                Origins = 20,
                RefitEvery = 0,
            };
            FittedModel fit = model.Fit(Through(140));
            foreach (BacktestPoint point in backtest.Run(Through(160)).Points.Where(point => point.Row != 151))
            {
                ForecastPoint expected = fit.Append(Through(point.Row)).Forecast(1)[0];
                Expect.Close(expected.Intervals[0].Upper, point.Forecast.Intervals[0].Upper, 1e-10);
            }
        }
    }

    [Fact]
    public void Several_models_are_tested_as_a_model_is_against_its_benchmark()
    {
        string[] backtest = ["backtest", Samples.Classic("nile"), "--horizon", "2", "--using", "arima --order 0,1,1"];

        JsonNode naive = Tool.Json(backtest)["accuracy"]![1]!;
        JsonNode both = Tool.Json([.. backtest, "--using", "arima --order 0,1,0"]);

        Assert.Equal("arima --order 0,1,1", (string?)both["best"]);
        Expect.Close((double)naive["mae"]!, (double)both["models"]![1]!["mae"]!, 1e-9);
        Expect.Close((double)naive["dm_p"]!, (double)both["models"]![1]!["dm_p"]!, 1e-9);
        Tool.Refuses("same model twice", [.. backtest, "--using", "arima --order 0,1,1"]);
        Tool.Refuses("is for one model", [.. backtest, "--using", "forecast", "--forecasts"]);
    }

    [Fact]
    public void Backtests_on_other_origins_are_not_compared()
    {
        BacktestResult From(int origins) => new Backtest { Model = Walk, Origins = origins }.Run(Samples.Read("nile"));

        Expect.Refused(() => new BacktestComparison([("a", From(3)), ("b", From(4))]), "differ in their origins");
    }

    [Fact]
    public void A_volatility_model_is_ranked_by_its_variance()
    {
        var backtest = new Backtest
        {
            Model = new GarchModel("y"),
            Horizon = 1,
            RefitEvery = 0,
        };
        BacktestResult result = backtest.Run(new Series(Samples.Arma(300, seed: 4, [], [])));
        var report = new BacktestReport();

        report.Add(new SeriesResult("a", []), result);

        bool loses = result.VarianceAccuracies[0].Qlike > result.VarianceAccuracies[^1].Qlike;
        Assert.Equal(loses ? 1 : 0, report.LoserCount);
        Assert.Contains("Risk of each series", report.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("beats the benchmark", report.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_page_of_a_batch_is_headed_by_the_series_that_lose()
    {
        using var scratch = new Scratch();
        double[] noise = Samples.Arma(80, seed: 3, [], []);
        string Rows(string id, double slope) =>
            string.Concat(noise.Select((value, t) => Invariant($"{id},{t + 1},{value + (slope * t)}\n")));
        string data = scratch.File("data.csv", "id,t,y\n" + Rows("flat", 0) + Rows("rising", 1) + Rows("steep", 5));
        string page = scratch.File("page.html");

        Tool.Run("backtest", data, "y", "--id", "id", "--using", "arima --order 0,0,0", "--report", page);

        string html = File.ReadAllText(page);
        Assert.Contains("Backtest of 3 series: 2 lose to the benchmark", html, StringComparison.Ordinal);
        Assert.DoesNotContain("all ok", html, StringComparison.Ordinal);
    }
}
