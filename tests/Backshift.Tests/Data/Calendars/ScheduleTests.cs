using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;
using static Backshift.Tests.Support.Openings;

namespace Backshift.Tests.Data;

public sealed class ScheduleTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("123456")]
    [InlineData("01234")]
    [InlineData("1234")]
    [InlineData("135")]
    [InlineData("56")]
    public void Absent_days_get_no_row(string open)
    {
        DateTime[] days = Days(14, day => open.Contains((char)('0' + day.DayOfWeek), StringComparison.Ordinal));
        int past = days.Length - (2 * open.Length);
        MixtureFit fit = new Forecaster().Fit(Sales(days[..past].Where((_, t) => t != 9)), Token);
        ExpectForecast(days[past..], Reloaded(fit).Forecast(Forecaster.DefaultHorizon(fit)));
    }

    [Theory]
    [InlineData(17, new double[] { 8, 48 })]
    [InlineData(13, new double[] { 44 })]
    public void The_cycles_are_the_open_hours_of_a_day_and_a_week(int saturdayCloses, double[] cycles)
    {
        DateTime[] hours = Hours(6, time => IsOfficeHour(time) || IsSaturdayBefore(time, saturdayCloses));
        int week = (int)cycles[^1];
        Forecast forecast = new Forecaster().Forecast(Sales(hours[..^week]), week);
        Assert.Equal(cycles, forecast.Time.Cycles);
        ExpectForecast(hours[^week..], forecast);
        Assert.Equal(
            Enumerable.Range(0, week),
            Enumerable.Range(0, week).Select(h => forecast.Time.PlaceInWeekAt(h) ?? -1)
        );
    }

    [Fact]
    public void Named_models_and_a_given_season_keep_every_day()
    {
        Table sales = Sales(Days(10, IsNoSunday));
        Assert.Equal("2024-03-10", new ArimaModel(0, 0, 0).Fit(sales, Token).Forecast(1)[0].Time);
        Assert.Equal(
            "2024-03-10",
            new Forecaster { Period = 7 }
                .Forecast(sales, 1)[0]
                .Time
        );
        Assert.Equal("2024-03-11", new Forecaster().Forecast(sales, 1)[0].Time);
    }

    [Fact]
    public void A_formula_that_counts_periods_is_warned_that_they_are_open_ones()
    {
        MixtureFit fit = new Forecaster { Formula = "y ~ lag(y,6)" }.Fit(Sales(Days(10, IsNoSunday)), Token);
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("6 to a week", StringComparison.Ordinal));
    }

    [Fact]
    public void Values_that_are_missing_at_random_close_nothing()
    {
        var random = new Random(1);
        bool FindsClosure(int seed)
        {
            TimeIndex time = TimeIndex.Every(TimeSpan.FromHours(1), Monday, 168 * (2 + (seed % 4)));
            int[] observed = [.. Enumerable.Range(0, time.Length).Where(_ => random.NextDouble() > 0.3)];
            return ScheduleInference.OfObserved(time, observed) is not null;
        }

        Assert.InRange(Enumerable.Range(0, 200).Count(FindsClosure), 0, 10);
    }

    [Fact]
    public void Rows_added_one_by_one_are_those_added_at_once()
    {
        DateTime[] hours = Hours(5, IsOfficeHour);
        FittedModel fit = new Forecaster { Outliers = OutlierHandling.None }.Fit(Sales(hours[..157]), Token);
        Forecast atOnce = fit.Append(Sales(hours[..163])).Forecast(9);
        foreach (
            DateTime[] rows in (DateTime[][])
                [
                    [hours[157]],
                    [hours[158]],
                    hours[159..161],
                    hours[161..163],
                ]
        )
        {
            fit = Reloaded(fit.Append(Sales(rows)));
        }

        ExpectForecast(hours[163..172], fit.Forecast(9));
        Expect.Close(atOnce[0].Value, fit.Forecast(1)[0].Value, 1e-9);
    }

    [Fact]
    public void A_lone_row_keeps_its_time_of_day_for_a_named_model()
    {
        DateTime[] hours = Hours(1, _ => true);
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Sales(hours[..100]), Token).Append(Sales([hours[100]]));
        Assert.Equal(hours[101], fit.Forecast(1).Time.DateAt(0));
    }

    [Fact]
    public void A_new_row_at_a_closed_time_is_left_out_with_a_warning_and_one_between_times_is_refused()
    {
        MixtureFit fit = new Forecaster().Fit(Sales(Hours(4, IsOfficeHour)), Token);
        DateTime saturday = Monday.AddDays(26).AddHours(10);
        MixtureFit later = fit.Append(Sales([saturday]));
        Assert.Equal(fit.Forecast(1)[0].Value, later.Forecast(1)[0].Value);
        Assert.Contains(later.Warnings, warning => warning.Message.Contains("01-27 10:00", StringComparison.Ordinal));
        Expect.Refused(() => fit.Append(Sales([saturday.AddHours(48.5)])), "do not lie on the calendar");
        Expect.Refused(() => fit.Append(Sales([Monday.AddDays(28)])), "do not lie on the calendar");
    }

    [Fact]
    public void Future_values_at_closed_times_are_passed_over()
    {
        static double Heat(DateTime day) => day.DayOfYear * day.DayOfYear % 11;

        DateTime[] days = Days(12, IsNoSunday);
        double[] values = Array.ConvertAll(days, day => Value(day) + (10 * Heat(day)));
        Table data = Table.FromDates(days, ("y", values), ("heat", Array.ConvertAll(days, Heat)));
        DateTime[] ahead = Days(14, _ => true)[83..];
        var options = new ForecastOptions { Future = Table.FromDates(ahead, ("heat", Array.ConvertAll(ahead, Heat))) };
        Forecast forecast = new Forecaster { Formula = "y ~ heat" }.Forecast(data, horizon: null, options);
        Assert.Equal(ahead.Where(IsNoSunday), TimesOf(forecast));
        Expect.Close(Mean(ahead[^2]) + (10 * Heat(ahead[^2])), forecast[^1].Value, 0.05);
    }

    [Fact]
    public void Samples_horizons_and_backtests_count_open_periods()
    {
        DateTime[] days = Days(12, IsNoSunday);
        MixtureFit fit = new Forecaster().Fit(Sales(days).Between("2024-01-07", "2024-03-10"), Token);
        Assert.Equal(6, fit.HorizonThrough("2024-03-17"));
        ExpectForecast(days[60..66], fit.Forecast(6));

        var backtest = new Backtest
        {
            Horizon = 6,
            Origins = 3,
            RefitEvery = 2,
        };
        BacktestResult result = backtest.Run(Sales(days), cancellation: Token);
        Assert.Equal(18, result.Points.Count);
        Assert.All(result.Points, point => Expect.Close(point.Actual, point.Forecast.Value, 0.05));
    }

    [Theory]
    [InlineData(1, 15, false)]
    [InlineData(15, 31, false)]
    [InlineData(15, 31, true)]
    [InlineData(5, 20, true)]
    public void Two_dates_a_month_are_a_calendar_of_24(int first, int second, bool avoidsWeekends)
    {
        DateTime Due(int half)
        {
            DateTime month = Monday.AddMonths(half / 2);
            return month.AddDays(
                Math.Min(half % 2 == 0 ? first : second, DateTime.DaysInMonth(month.Year, month.Month)) - 1
            );
        }

        DateTime Paid(DateTime day) =>
            avoidsWeekends && day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? Paid(day.AddDays(-1)) : day;

        DateTime[] due = [.. Enumerable.Range(0, 60).Select(Due)];
        Table pay = Sales(due[..50].Select(Paid));
        Assert.Equal((Frequency.TwiceMonthly, 24, 50), (pay.Time.Frequency, pay.Time.Period, pay.RowCount));
        FittedModel fit = Reloaded(new ArimaModel(0, 0, 0).Fit(pay, Token)).Append(Sales(due[50..52].Select(Paid)));
        Assert.Equal(due[52..], TimesOf(fit.Forecast(8)));
    }

    private static bool IsNoSunday(DateTime day) => day.DayOfWeek != DayOfWeek.Sunday;

    private static bool IsOfficeHour(DateTime time) =>
        time.Hour is >= 9 and < 17 && time.DayOfWeek is >= DayOfWeek.Monday and <= DayOfWeek.Friday;

    private static bool IsSaturdayBefore(DateTime time, int hour) =>
        time.DayOfWeek == DayOfWeek.Saturday && time.Hour >= 9 && time.Hour < hour;
}
