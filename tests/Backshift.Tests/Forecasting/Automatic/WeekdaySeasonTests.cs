using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class WeekdaySeasonTests
{
    /// <summary>
    /// Holidays on every day of the week, two of them in a row, and one in the last week of 150 days.
    /// </summary>
    private static readonly int[] Holidays = [10, 34, 51, 52, 78, 99, 120, 146];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("y")]
    [InlineData("log(y)")]
    [InlineData("y ~ lag(y,1)")]
    [InlineData("y ~ season")]
    [InlineData("y ~ fourier(2)")]
    public void Each_weekday_keeps_its_level_in_a_fit_and_after_saving_and_appending(string formula)
    {
        MixtureFit fit = new Forecaster { Formula = formula }.Fit(OpenDays.Sales(OpenDays.Days(150, Holidays)), Token);
        AssertLevels(fit.Forecast(10));

        // The new rows start after a holiday, and hold another.
        Table later = OpenDays.Sales(OpenDays.Days(162, [.. Enumerable.Range(0, 151), 157]));
        Forecast appended = fit.Append(later).Forecast(10);
        Assert.Equal(OpenDays.Label(OpenDays.Day(162)), appended[0].Time);
        AssertLevels(appended);

        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(fit)).Append(later);
        Assert.Empty(loaded.Warnings);
        Expect.Close(Figures(appended), Figures(loaded.Forecast(10)), 1e-9);
    }

    [Fact]
    public void An_absent_holiday_forecasts_as_a_missing_value_does_in_a_cycle_of_five()
    {
        double[] values = OpenDays.Values(OpenDays.Days(150));
        Array.ForEach(Holidays, holiday => values[holiday] = double.NaN);
        Forecast numbered = new Forecaster { Period = 5 }.Forecast(values, 10);
        Forecast dated = new Forecaster().Forecast(OpenDays.Sales(OpenDays.Days(150, Holidays)), 10);
        Expect.Close(Figures(numbered), Figures(dated), 1e-6);
    }

    [Fact]
    public void A_pattern_that_has_changed_is_followed()
    {
        DateOnly[] days = OpenDays.Days(250, [.. Holidays, 201, 244]);
        double[] values = OpenDays.Values(days);
        for (int t = 150; t < days.Length; t++)
        {
            values[t] += days[t].DayOfWeek == DayOfWeek.Monday ? 20 : 0;
        }

        Forecast forecast = new Forecaster().Forecast(Table.FromDates(days, ("y", values)), 5);
        Expect.Close([120, 100, 100, 100, 130], forecast.Select(point => point.Value), 0.03);
    }

    [Fact]
    public void A_weekday_that_is_always_absent_moves_no_other()
    {
        int[] wednesdays = [.. Enumerable.Range(0, 30).Select(week => (5 * week) + 2)];
        Forecast forecast = new Forecaster().Forecast(OpenDays.Sales(OpenDays.Days(150, wednesdays)), 5);
        AssertLevels(forecast.Where((_, step) => step != 2));
    }

    [Theory]
    [InlineData("y ~ x")]
    [InlineData("y ~ x + lag(y,1)")]
    public void Known_future_holidays_are_passed_over(string formula)
    {
        DateOnly[] days = OpenDays.Days(160, [.. Holidays, 150, 153]);
        double[] x = Samples.Arma(days.Length, 4, [], []);
        double[] y = [.. OpenDays.Values(days).Zip(x, (value, push) => value + (5 * push))];
        Table whole = Table.FromDates(days, ("y", y), ("x", x));
        Table past = Table.FromDates(days[..^8], ("y", y[..^8]), ("x", x[..^8]));
        var model = new Forecaster { Formula = formula };
        var future = new ForecastOptions { Future = Table.FromDates(days[^8..], ("x", x[^8..])) };

        Forecast forecast = model.Fit(past, Token).Forecast(8, future);
        Assert.Equal(days[^8..].Select(OpenDays.Label), forecast.Select(point => point.Time));
        IEnumerable<double> expected = days[^8..].Zip(x[^8..], (day, push) => OpenDays.Level(day) + (5 * push));
        Expect.Close(expected, forecast.Select(point => point.Value), 0.03);

        // Rows after the sample say the same, and still do once the model is saved and has taken in a few more.
        MixtureFit early = model.Fit(whole.Between(null, OpenDays.Label(days[^12])), Token);
        Table few = Table.FromDates(days[^11..^8], ("y", y[^11..^8]), ("x", x[^11..^8]));
        Forecast appended = SavedModel.FromJson(SavedModel.ToJson(early)).Append(few).Forecast(8);
        Assert.Equal(forecast.Select(point => point.Time), appended.Select(point => point.Time));
        Expect.Close(expected, appended.Select(point => point.Value), 0.03);
    }

    [Fact]
    public void A_long_series_with_no_weekly_pattern_gets_no_season()
    {
        DateOnly[] days = OpenDays.Days(300, Holidays);
        double[] prices = Samples.Cumulate(Samples.Arma(days.Length, 2, [], []));
        MixtureFit fit = new Forecaster().Fit(Table.FromDates(days, ("y", prices)), Token);
        Assert.Empty(fit.Seasons);
        Assert.DoesNotContain(fit.Components, component => component.ModelName.Contains('[', StringComparison.Ordinal));
    }

    [Fact]
    public void A_given_period_counts_rows()
    {
        DateOnly[] days = OpenDays.Days(150, Holidays);
        var model = new Forecaster { Period = 5 };
        Forecast numbered = model.Forecast(OpenDays.Values(days), 5);
        Expect.Close(Figures(numbered), Figures(model.Forecast(OpenDays.Sales(days), 5)), 1e-12);
    }

    [Fact]
    public void A_saved_season_that_counts_rows_is_kept_and_warns_at_a_holiday()
    {
        // Release 1.0 saved what a given period saves now, but with no period and no screening.
        var model = new Forecaster { Period = 5, Outliers = OutlierHandling.None };
        MixtureFit fit = model.Fit(OpenDays.Sales(OpenDays.Days(60)), Token);
        JsonNode saved = JsonNode.Parse(fit.Save().ToJson())!;
        saved["data"]!["time"]!["period"] = JsonNode.Parse("0");
        MixtureFit old = MixtureFit.Load(DocumentNode.Parse(saved.ToJsonString()));
        Expect.Close(Figures(fit.Forecast(5)), Figures(old.Forecast(5)), 1e-12);

        Assert.Empty(old.Append(OpenDays.Sales(OpenDays.Days(70))).Warnings);
        Warning warning = Assert.Single(old.Append(OpenDays.Sales(OpenDays.Days(70, 64))).Warnings);
        Assert.Contains("Fit the model again", warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void A_backtest_and_its_benchmark_follow_the_weekday(int refitEvery)
    {
        DateOnly[] days = OpenDays.Days(100, 10, 34, 84, 87, 95);
        double[] values = OpenDays.Values(days);
        var backtest = new Backtest { Origins = 12, RefitEvery = refitEvery };
        BacktestResult result = backtest.Run(OpenDays.Sales(days), cancellation: Token);
        Assert.Equal(60, result.Points.Count);
        foreach (BacktestPoint point in result.Points)
        {
            DateOnly day = days[point.Row];
            Assert.Equal(OpenDays.Label(day), point.Forecast.Time);
            Expect.Close(OpenDays.Level(day), point.Forecast.Value, 0.03);

            int same = Array.FindLastIndex(days, point.Row - point.Horizon, past => past.DayOfWeek == day.DayOfWeek);
            Assert.Equal(values[same], point.SeasonalNaive.Value);
        }
    }

    [Fact]
    public void Each_series_of_a_batch_has_its_own_holidays()
    {
        NamedTable[] shops =
        [
            new("a", OpenDays.Sales(OpenDays.Days(80, 12, 76))),
            new("b", OpenDays.Sales(OpenDays.Days(80, 33, 74, 75))),
        ];
        SeriesResult<Forecast>[] results = [.. new Batch().Forecast(shops, new Forecaster(), 5, null, Token)];
        Assert.Equal(2, results.Length);
        Assert.All(results, result => AssertLevels(result.Value!));
    }

    private static void AssertLevels(IEnumerable<ForecastPoint> forecast) =>
        Assert.All(forecast, point => Expect.Close(OpenDays.Level(point.Time), point.Value, 0.03));

    private static IEnumerable<double> Figures(Forecast forecast) =>
        forecast.SelectMany(point => new[] { point.Value, point.Intervals[1].Upper });
}
