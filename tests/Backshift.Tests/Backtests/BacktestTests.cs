using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Backtests;

public class BacktestTests
{
    private static readonly Table Airline = Samples.Read("airline");
    private static readonly ArimaModel SeasonalWalk = new(0, 0, 0) { Seasons = [new(0, 1, 0, 12)] };

    /// <summary>R 4.2.2, forecast 8.20: accuracy() of naive() and snaive() on the last year, and their limits twelve months ahead.</summary>
    [Theory]
    [InlineData(ForecastMethod.Naive, 76.0, 102.9765345439, 265.903369221, 617.729939261)]
    [InlineData(ForecastMethod.SeasonalNaive, 47.8333333333, 50.7083162147, 360.724603570, 472.713375518)]
    public void Benchmarks_agree_with_R(ForecastMethod method, double mae, double rmse, double lower80, double upper95)
    {
        BacktestResult result = new Backtest { Model = SeasonalWalk, Origins = 1 }.Run(Airline);
        Accuracy accuracy = result.AccuracyOf(method);
        ForecastPoint last = method == ForecastMethod.Naive ? result.Points[^1].Naive : result.Points[^1].SeasonalNaive;
        Expect.Close([mae, rmse, mae / 30.45, lower80, upper95], [accuracy.Mae, accuracy.Rmse, accuracy.Mase, last.Intervals[0].Lower, last.Intervals[1].Upper], 1e-9);
    }

    /// <summary>R 4.2.2, forecast 8.20: dm.test() of the seasonal naive errors against the naive ones, with the variance estimator that gives the larger variance.</summary>
    [Theory]
    [InlineData(1, ForecastLoss.Absolute, -0.821064578308, 0.416600358049)]
    [InlineData(1, ForecastLoss.Squared, -1.32933788367, 0.19146072608)]
    [InlineData(4, ForecastLoss.Absolute, -5.82408006766, 9.09120574848e-07)]
    [InlineData(4, ForecastLoss.Squared, -4.99608300498, 1.26799365075e-05)]
    public void Diebold_Mariano_agrees_with_R(int horizon, ForecastLoss loss, double statistic, double p)
    {
        BacktestResult result = new Backtest { Model = SeasonalWalk, Origins = 40, Horizon = 4, Loss = loss }.Run(Airline);
        var test = result.AccuracyOf(ForecastMethod.Naive, horizon).DieboldMariano!;
        Expect.Close([statistic, p], [test.Statistic!.Value, test.PValue!.Value], 1e-8);
        Assert.Null(result.AccuracyOf(ForecastMethod.SeasonalNaive, horizon).DieboldMariano!.Statistic);
    }

    [Fact]
    public void Measures_are_those_of_a_worked_example()
    {
        // From 1, 3, 1, 3 the naive forecast is 3, with a standard error of 2; the 50% limits are 3 -+ 0.6745 * 2, and 6 follows.
        Accuracy naive = new Backtest { Model = new ArimaModel(0, 1, 0), Origins = 1, Horizon = 1, Options = new() { Levels = [50, 95] } }.Run(new Series([1, 3, 1, 3, 6])).AccuracyOf(ForecastMethod.Naive);
        const double Half = 2 * 0.674489750196;
        Expect.Close([3, 3, 200.0 * 3 / 9, 1.5], [naive.Mae, naive.Rmse, naive.Smape, naive.Mase], 1e-12);
        Expect.Close([0, (2 * Half) + (4 * (3 - Half)), 100, 4 * 1.95996398454], naive.Intervals.SelectMany(level => (double[])[level.Coverage, level.Score]), 1e-9);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(60, 1)]
    [InlineData(60, 2)]
    [InlineData(null, 0)]
    public void Each_forecast_is_that_of_a_fit_by_hand(int? window, int refit)
    {
        var model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1, 12)], Formula = "log(passengers)" };
        BacktestResult result = new Backtest { Model = model, Origins = 4, Step = 3, Horizon = 2, Window = window, RefitEvery = refit, Threads = 3 }.Run(Airline);
        for (int i = 0; i < 4; i++)
        {
            int end = 133 + (3 * i), fitted = 133 + (3 * (refit == 0 ? 0 : i - (i % refit)));
            ArimaFit fit = model.Fit(Airline.Between(Airline.Time.Label(fitted - (window ?? fitted)), Airline.Time.Label(fitted - 1)));
            ForecastPoint expected = fit.Append(Airline.Between(null, Airline.Time.Label(end - 1))).Forecast(2)[1];
            BacktestPoint point = result.Points[(2 * i) + 1];
            Assert.Equal((Airline.Time.Label(end - 1), expected.Time, Airline["passengers"][end + 1]), (point.Origin, point.Forecast.Time, point.Actual));
            Expect.Close([expected.Value, expected.Intervals[1].Upper], [point.Forecast.Value, point.Forecast.Intervals[1].Upper], 1e-9);
        }
    }

    [Fact]
    public void Scale_free_results_do_not_depend_on_the_units()
    {
        double[] Run(double scale)
        {
            BacktestResult result = new Backtest { Model = new ArimaModel(1, 0, 0), Horizon = 2, Loss = ForecastLoss.Squared }.Run(new Series([.. Samples.Arma(90, 1, [0.3], [], 10).Select(y => y * scale)]));
            return [result.AccuracyOf().Mase, result.AccuracyOf().Smape, result.AccuracyOf().Rmse / scale, result.AccuracyOf(ForecastMethod.Naive).DieboldMariano!.Statistic!.Value];
        }

        Expect.Close(Run(1), Run(1e-10), 1e-5);
        Expect.Close(Run(1), Run(1e10), 1e-5);
    }

    [Fact]
    public void Holes_are_not_scored_and_a_hole_at_an_origin_keeps_the_times_right()
    {
        double[] y = Samples.Arma(40, 2, [0.6], [], 10);
        y[36] = double.NaN;
        BacktestResult result = new Backtest { Model = new ArimaModel(0, 1, 0), Origins = 5, Horizon = 1 }.Run(new Series(y));
        Assert.Equal(["36", "38", "39", "40"], result.Points.Select(point => point.Forecast.Time));
        Expect.Close([y[35], y[35], y[37]], [result.Points[1].Forecast.Value, result.Points[1].Naive.Value, result.Points[1].Actual], 1e-12);
    }

    [Fact]
    public void Origins_at_which_the_model_fails_are_left_out_for_every_method_with_a_warning()
    {
        BacktestResult result = new Backtest { Model = new ArimaModel(3, 1, 0), Origins = 27, Horizon = 1 }.Run(new Series(Samples.Arma(30, 3, [], [])));
        Assert.InRange(result.AccuracyOf().Count, 15, 26);
        Assert.Equal(result.AccuracyOf().Count, result.AccuracyOf(ForecastMethod.Naive).Count);
        Assert.Contains(Invariant($"failed at {27 - result.AccuracyOf().Count} of 27 origins"), result.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pool_has_the_means_over_all_forecasts_and_a_t_test_across_series()
    {
        BacktestResult[] results = [.. Enumerable.Range(1, 5).Select(seed => new Backtest { Model = new ArimaModel(0, 0, 0), Origins = 1, Horizon = 3 }.Run(new Series(Samples.Arma(30, seed, [], [], 5))))];
        var pool = new BacktestPool();
        Array.ForEach(results, pool.Add);
        double[] gains = [.. results.Select(result => result.AccuracyOf().Mase - result.AccuracyOf(ForecastMethod.Naive).Mase)];
        Expect.Close(results.Average(result => result.AccuracyOf().Mase), pool.Accuracies[0].Mase, 1e-12);
        Expect.Close(gains.Average() / Math.Sqrt(gains.Sum(gain => Math.Pow(gain - gains.Average(), 2)) / 4 / 5), pool.Accuracies[1].DieboldMariano!.Statistic, 1e-9);
    }

    [Fact]
    public void On_daily_data_with_two_seasons_the_automatic_forecast_beats_the_seasonal_naive_one()
    {
        double[] week = [0, 2, 3, 3, 5, -6, -7];
        double[] y = [.. Samples.Arma(1200, 4, [0.5], [], 100).Select((noise, t) => noise + week[t % 7] + (15 * Math.Sin(2 * Math.PI * t / 365.25)))];
        BacktestResult result = new Backtest { Horizon = 28, Origins = 10, Step = 30, RefitEvery = 0 }.Run(new Series(y, TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 1), y.Length)));
        Assert.True(result.AccuracyOf().Mae < 0.6 * result.AccuracyOf(ForecastMethod.SeasonalNaive).Mae, result.ToString());
    }

    [Fact]
    public void What_cannot_be_run_is_refused()
    {
        Expect.Refused(() => new Backtest { Origins = 140, Horizon = 12 }.Run(Airline), "needs 153 periods", "has 144");
        Expect.Refused(() => new Backtest { Window = 144 }.Run(Airline), "144 to fit on");
        Expect.Refused(() => new Backtest { Step = 0 }, "step is 0");
        Expect.Refused(() => new Backtest { Options = new() { Future = Airline } }, "from its data");
        Expect.Refused(() => new Backtest { Model = new ArimaModel(0, 1, 1) { Fixed = new Dictionary<string, double> { ["ar1"] = 0 } } }.Run(Airline), "every origin", "'ar1'");
        Assert.ThrowsAny<OperationCanceledException>(() => new Backtest().Run(Airline, null, new CancellationToken(canceled: true)));
    }
}
