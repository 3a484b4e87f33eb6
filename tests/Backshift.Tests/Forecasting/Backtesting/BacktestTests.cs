using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Forecasting;

public sealed class BacktestTests
{
    private static readonly Table Airline = Samples.Read("airline");
    private static readonly ArimaModel Walk = new(0, 1, 0);
    private static readonly ArimaModel SeasonalWalk = new(0, 0, 0) { Seasons = [new(0, 1, 0, Period: 12)] };

    /// <summary>
    /// R 4.2.2, forecast 8.20: accuracy() of naive() and snaive() on the last year, and their limits twelve months
    /// ahead.
    /// </summary>
    [Theory]
    [InlineData(ForecastMethod.Naive, 76.0, 102.9765345439, 265.903369221, 617.729939261)]
    [InlineData(ForecastMethod.SeasonalNaive, 47.8333333333, 50.7083162147, 360.724603570, 472.713375518)]
    public void Benchmarks_agree_with_R(ForecastMethod method, double mae, double rmse, double lower80, double upper95)
    {
        const double MeanSeasonalStep = 30.45;

        BacktestResult result = new Backtest { Model = SeasonalWalk, Origins = 1 }.Run(Airline);

        Accuracy accuracy = result.AccuracyOf(method);
        ForecastPoint last = method == ForecastMethod.Naive ? result.Points[^1].Naive : result.Points[^1].SeasonalNaive;
        Expect.Close([mae, rmse, mae / MeanSeasonalStep], [accuracy.Mae, accuracy.Rmse, accuracy.Mase], 1e-9);
        Expect.Close([lower80, upper95], [last.Intervals[0].Lower, last.Intervals[1].Upper], 1e-9);
    }

    /// <summary>
    /// R 4.2.2, forecast 8.20: dm.test() of the seasonal naive errors against the naive ones, with the variance
    /// estimator that gives the larger variance.
    /// </summary>
    [Theory]
    [InlineData(1, ForecastLoss.Absolute, -0.821064578308, 0.416600358049)]
    [InlineData(1, ForecastLoss.Squared, -1.32933788367, 0.19146072608)]
    [InlineData(4, ForecastLoss.Absolute, -5.82408006766, 9.09120574848e-07)]
    [InlineData(4, ForecastLoss.Squared, -4.99608300498, 1.26799365075e-05)]
    public void Diebold_Mariano_agrees_with_R(int horizon, ForecastLoss loss, double statistic, double p)
    {
        var backtest = new Backtest
        {
            Model = SeasonalWalk,
            Origins = 40,
            Horizon = 4,
            Loss = loss,
        };

        BacktestResult result = backtest.Run(Airline);

        TestResult againstNaive = result.AccuracyOf(ForecastMethod.Naive, horizon).DieboldMariano!;
        Expect.Close(statistic, againstNaive.Statistic, 1e-8);
        Expect.Close(p, againstNaive.PValue, 1e-8);
        TestResult againstItself = result.AccuracyOf(ForecastMethod.SeasonalNaive, horizon).DieboldMariano!;
        Assert.Null(againstItself.Statistic);
    }

    [Fact]
    public void Measures_are_those_of_a_worked_example()
    {
        // From 1, 3, 1, 3 the naive forecast is 3, with a standard error of 2, and 6 follows.
        const double HalfWidth50 = 2 * 0.674489750196;
        const double HalfWidth95 = 2 * 1.95996398454;
        var backtest = new Backtest
        {
            Model = Walk,
            Origins = 1,
            Horizon = 1,
            Options = new() { Levels = [50, 95] },
        };

        Accuracy naive = backtest.Run(new Series([1, 3, 1, 3, 6])).AccuracyOf(ForecastMethod.Naive);

        Expect.Close([3, 3, 200.0 * 3 / 9, 1.5], [naive.Mae, naive.Rmse, naive.Smape, naive.Mase], 1e-12);
        Expect.Close([0, 100], naive.Intervals.Select(level => level.Coverage), 1e-9);
        double[] scores = [(2 * HalfWidth50) + (4 * (3 - HalfWidth50)), 2 * HalfWidth95];
        Expect.Close(scores, naive.Intervals.Select(level => level.Score), 1e-9);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(60, 1)]
    [InlineData(60, 2)]
    [InlineData(null, 0)]
    public void Each_forecast_is_that_of_a_fit_by_hand(int? window, int refitEvery)
    {
        const int FirstOrigin = 133;
        const int Step = 3;
        const int Origins = 4;
        var model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1, Period: 12)], Formula = "log(passengers)" };
        var backtest = new Backtest
        {
            Model = model,
            Origins = Origins,
            Step = Step,
            Horizon = 2,
            Window = window,
            RefitEvery = refitEvery,
            Threads = 3,
        };

        BacktestResult result = backtest.Run(Airline);

        for (int i = 0; i < Origins; i++)
        {
            int origin = FirstOrigin + (Step * i);
            int originsSinceFit = refitEvery == 0 ? i : i % refitEvery;
            int fitEnd = origin - (Step * originsSinceFit);
            ArimaFit fit = model.Fit(AirlineRows(fitEnd - (window ?? fitEnd), fitEnd));
            ForecastPoint expected = fit.Append(AirlineRows(0, origin)).Forecast(2)[1];

            BacktestPoint point = result.Points[(2 * i) + 1];
            Assert.Equal(Airline.Time.Label(origin - 1), point.Origin);
            Assert.Equal(expected.Time, point.Forecast.Time);
            Assert.Equal(Airline["passengers"][origin + 1], point.Actual);
            Expect.Close(expected.Value, point.Forecast.Value, 1e-9);
            Expect.Close(expected.Intervals[1].Upper, point.Forecast.Intervals[1].Upper, 1e-9);
        }
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e10)]
    public void Scale_free_results_do_not_depend_on_the_units(double units)
    {
        static double[] Figures(double scale)
        {
            double[] values = [.. Samples.Arma(90, 1, [0.3], [], mean: 10).Select(y => y * scale)];
            var backtest = new Backtest
            {
                Model = new ArimaModel(1, 0, 0),
                Horizon = 2,
                Loss = ForecastLoss.Squared,
            };
            BacktestResult result = backtest.Run(new Series(values));
            Accuracy model = result.AccuracyOf();
            TestResult test = result.AccuracyOf(ForecastMethod.Naive).DieboldMariano!;
            return [model.Mase, model.Smape, model.Rmse / scale, test.Statistic!.Value];
        }

        Expect.Close(Figures(1), Figures(units), 1e-5);
    }

    [Fact]
    public void A_missing_value_is_not_scored_and_at_an_origin_keeps_the_times_right()
    {
        double[] y = Samples.Arma(40, 2, [0.6], [], mean: 10);
        y[36] = double.NaN;

        BacktestResult result = new Backtest
        {
            Model = Walk,
            Origins = 5,
            Horizon = 1,
        }.Run(new Series(y));

        Assert.Equal(["36", "38", "39", "40"], result.Points.Select(point => point.Forecast.Time));
        BacktestPoint after = result.Points[1];
        Expect.Close([y[35], y[35], y[37]], [after.Forecast.Value, after.Naive.Value, after.Actual], 1e-12);
    }

    [Fact]
    public void Origins_at_which_the_model_fails_are_left_out_for_every_method_with_a_warning()
    {
        var backtest = new Backtest
        {
            Model = new ArimaModel(3, 1, 0),
            Origins = 27,
            Horizon = 1,
        };

        BacktestResult result = backtest.Run(new Series(Samples.Arma(30, 3, [], [])));

        long scored = result.AccuracyOf().Count;
        Assert.InRange(scored, 15, 26);
        Assert.Equal(scored, result.AccuracyOf(ForecastMethod.Naive).Count);
        string failures = Invariant($"failed at {27 - scored} of 27 origins");
        Assert.Contains(failures, result.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pool_has_the_means_over_all_forecasts_and_a_t_test_across_series()
    {
        const int Count = 5;
        var backtest = new Backtest
        {
            Model = new ArimaModel(0, 0, 0),
            Origins = 1,
            Horizon = 3,
        };
        BacktestResult Run(int seed) => backtest.Run(new Series(Samples.Arma(30, seed, [], [], mean: 5)));

        BacktestResult[] results = [.. Enumerable.Range(1, Count).Select(Run)];
        var pool = new BacktestPool();
        Array.ForEach(results, pool.Add);

        double[] gains = [.. results.Select(one => one.AccuracyOf().Mase - one.AccuracyOf(ForecastMethod.Naive).Mase)];
        double mean = gains.Average();
        double variance = gains.Sum(gain => Math.Pow(gain - mean, 2)) / (Count - 1);
        Expect.Close(results.Average(result => result.AccuracyOf().Mase), pool.Accuracies[0].Mase, 1e-12);
        Expect.Close(mean / Math.Sqrt(variance / Count), pool.Accuracies[1].DieboldMariano!.Statistic, 1e-9);
    }

    [Fact]
    public void On_daily_data_with_two_seasons_the_automatic_forecast_beats_the_seasonal_naive_one()
    {
        double[] week = [0, 2, 3, 3, 5, -6, -7];
        double[] noise = Samples.Arma(1200, 4, [0.5], [], mean: 100);
        double[] y = [.. noise.Select((value, t) => value + week[t % 7] + (15 * Math.Sin(2 * Math.PI * t / 365.25)))];
        TimeIndex days = TimeIndex.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 1), y.Length);
        var backtest = new Backtest
        {
            Horizon = 28,
            Origins = 10,
            Step = 30,
            RefitEvery = 0,
        };

        BacktestResult result = backtest.Run(new Series(y, days));

        double benchmark = result.AccuracyOf(ForecastMethod.SeasonalNaive).Mae;
        Assert.True(result.AccuracyOf().Mae < 0.6 * benchmark, result.ToString());
    }

    [Fact]
    public void What_cannot_be_run_is_refused()
    {
        var hopeless = new ArimaModel(0, 1, 1) { Fixed = new Dictionary<string, double> { ["ar1"] = 0 } };

        Expect.Refused(() => new Backtest { Origins = 140, Horizon = 12 }.Run(Airline), "needs 153 periods", "has 144");
        Expect.Refused(() => new Backtest { Window = 144 }.Run(Airline), "144 to fit on");
        Expect.Refused(() => new Backtest { Step = 0 }, "step is 0");
        Expect.Refused(() => new Backtest { Options = new() { Future = Airline } }, "from its data");
        Expect.Refused(() => new Backtest { Model = hopeless }.Run(Airline), "every origin", "'ar1'");
    }

    [Fact]
    public void A_cancelled_backtest_does_not_start()
    {
        var cancelled = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => new Backtest().Run(Airline, progress: null, cancelled));
    }

    private static Table AirlineRows(int start, int end) =>
        Airline.Between(Airline.Time.Label(start), Airline.Time.Label(end - 1));
}
