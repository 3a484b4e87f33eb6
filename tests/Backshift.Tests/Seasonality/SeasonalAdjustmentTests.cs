using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Seasonality;
using Backshift.Tests.Support;
using static Backshift.Tests.Seasonality.KnownSeason;

namespace Backshift.Tests.Seasonality;

public class SeasonalAdjustmentTests
{
    [Fact]
    public void A_fixed_season_is_found_as_well_as_by_the_means_of_its_months()
    {
        double[] plain = Plain(144, seed: 1);

        SeasonalAdjustmentResult result = Adjust(Monthly(WithMonths(plain)));

        // Twelve values of each month give a standard error of 0.29.
        Assert.InRange(Distance(plain, result.Adjusted), 0, 0.45);
        Assert.True(result.HasSeason);
        Assert.Empty(result.Warnings);
        AssertAddsUp(result);
    }

    [Fact]
    public void Data_with_no_noise_gets_no_holiday_and_no_outlier_from_its_rounding()
    {
        double[] values = [.. Enumerable.Range(0, 60).Select(t => 100.0 + t + (t % 12 == 3 ? 10 : 0))];

        SeasonalAdjustmentResult result = Adjust(new Series(values, TimeIndex.Monthly(2010, 1, values.Length)));

        Assert.Empty(result.CalendarEffects);
        Assert.Empty(result.Outliers);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == WarningCode.SuspectData);
    }

    [Fact]
    public void An_episode_that_outlasts_a_year_is_no_broken_season()
    {
        static double Recovery(int t) => t < 98 ? 1 : Math.Min(1, 0.04 + (0.045 * (t - 98)));
        double[] values = [.. WithMonths(Plain(144, seed: 5)).Select((value, t) => value * Recovery(t))];

        SeasonalAdjustmentResult result = Adjust(Monthly(values));

        Assert.NotEmpty(result.Outliers);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == WarningCode.SuspectData);
    }

    [Fact]
    public void The_extremes_of_a_discontinued_series_are_those_of_its_last_year_on_sale()
    {
        double[] values = [.. WithMonths(Plain(84, seed: 6)), .. new double[14]];

        Assert.Matches("highest at 2011-12.* lowest at 2011-01", Adjust(Monthly(values)).Findings[1]);
    }

    [Fact]
    public void A_drifting_season_is_followed()
    {
        double[] plain = Plain(240, seed: 2);
        double[] values =
        [
            .. plain.Select((value, t) => value + Year[t % 12] + ((t - 120) / 240.0 * Year[(t + 5) % 12])),
        ];

        // A fixed season would miss by 2.1.
        Assert.InRange(Distance(plain, Adjust(Monthly(values)).Adjusted), 0, 0.7);
    }

    [Fact]
    public void Factors_are_found_in_logarithms_and_keep_the_totals()
    {
        SeasonalAdjustmentResult result = new SeasonalAdjustment().Adjust(Samples.Read("airline"));
        SeasonalAdjustmentResult asked = new SeasonalAdjustment { Formula = "log(passengers)" }.Adjust(
            Samples.Read("airline")
        );

        Assert.True(result.IsMultiplicative);
        Expect.Close(result.Observed.Sum(), result.Adjusted.Sum(), 0.003);
        Assert.Equal(result.Observed, asked.Observed);
        Expect.Close([.. result.Adjusted], [.. asked.Adjusted], 1e-9);
        AssertAddsUp(result);
    }

    [Fact]
    public void Outliers_stay_in_the_adjusted_series_and_do_not_bend_the_season()
    {
        double[] plain = [.. Plain(96, seed: 3).Select((value, t) => value + (t == 30 ? 60 : 0) + (t >= 65 ? 40 : 0))];
        Series series = Monthly(WithMonths(plain));

        SeasonalAdjustmentResult result = Adjust(series);
        SeasonalAdjustmentResult bent = new SeasonalAdjustment { Outliers = OutlierHandling.None }.Adjust(series);

        (string, OutlierKind)[] expected = [("2007-07", OutlierKind.Spike), ("2010-06", OutlierKind.Shift)];
        Assert.Equal(expected, result.Outliers.Select(outlier => (outlier.Time, outlier.Kind)));
        Assert.InRange(Distance(plain, result.Adjusted), 0, 0.6);
        Assert.InRange(result.Irregular[30], 55, 65);
        Assert.InRange(result.Trend[65] - result.Trend[64], 37, 43);
        Assert.InRange(Distance(plain, bent.Adjusted), 1.5, 10);
    }

    [Theory]
    [InlineData(0.65)]
    [InlineData(3)]
    public void Trading_days_are_taken_out_however_weak(double size)
    {
        static int Saturdays(DateTime month) =>
            Enumerable
                .Range(0, DateTime.DaysInMonth(month.Year, month.Month))
                .Count(day => month.AddDays(day).DayOfWeek == DayOfWeek.Saturday);

        Series plain = Monthly(WithMonths(Plain(240, seed: 4)));
        Series series = Monthly([
            .. plain.Select((value, t) => value + (size * Saturdays(plain.Time.DateAt(t)!.Value))),
        ]);

        SeasonalAdjustmentResult result = Adjust(series);
        SeasonalAdjustmentResult left = new SeasonalAdjustment { Calendar = CalendarHandling.None }.Adjust(series);

        Assert.True(left.Tests.Single(test => test.Name == "trading-day-f").PValue < 0.05);
        Assert.All(result.Tests, test => Assert.True(test.PValue > 0.05));
        Assert.All(left.Calendar, value => Assert.Equal(0, value));
        Assert.InRange(
            result.CalendarEffects.Single(effect => effect.Name == "extra Saturday").Effect,
            0.1 * size,
            1.2 * size
        );
    }

    [Fact]
    public void A_failed_test_is_warned_of()
    {
        double[] values =
        [
            .. Plain(360, seed: 5).Select((value, t) => value + Year[t % 12] + (3 * Math.Cos(Math.Tau * 0.348 * t))),
        ];

        SeasonalAdjustmentResult result = new SeasonalAdjustment { Calendar = CalendarHandling.None }.Adjust(
            Monthly(values)
        );

        // Trading days have most of their power at 0.348 cycles a month.
        Assert.Contains(result.Warnings, warning =>
            warning.Message.Contains("trading days are left", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Series_with_no_season_are_left_alone()
    {
        SeasonalAdjustmentResult[] results =
        [
            .. Enumerable
                .Range(10, 10)
                .Select(seed => Adjust(Monthly(Samples.Cumulate(Samples.Arma(72, seed, [], [-0.4]))))),
        ];

        SeasonalAdjustmentResult[] alone = Array.FindAll(results, result => !result.HasSeason);
        Assert.InRange(alone.Length, 9, 10);
        Assert.All(alone, result => Assert.Equal(result.Observed, result.Adjusted));
        Assert.Contains("no season", alone[0].Findings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.5, 0)]
    [InlineData(0.5, 1)]
    public void An_exact_series_is_split_exactly(double slope, double season)
    {
        double[] line = [.. Enumerable.Range(0, 60).Select(t => 50 + (slope * t))];

        SeasonalAdjustmentResult result = Adjust(
            Monthly([.. line.Select((value, t) => value + (season * Year[t % 12]))])
        );

        Assert.Equal(season > 0, result.HasSeason);
        Expect.Close(line, [.. result.Adjusted], 1e-6);
    }

    [Fact]
    public void Missing_and_negative_values_are_taken_in_any_units()
    {
        double[] plain = [.. Plain(96, seed: 6).Select((value, t) => t % 17 == 5 ? double.NaN : value - 210)];
        double[] values = WithMonths(plain);

        SeasonalAdjustmentResult result = Adjust(Monthly(values));
        SeasonalAdjustmentResult tiny = Adjust(Monthly(Array.ConvertAll(values, value => 1e-20 * value)));

        Assert.False(result.IsMultiplicative);
        Assert.True(double.IsNaN(result.Adjusted[5]));
        Assert.InRange(Distance(plain, result.Adjusted), 0, 0.6);
        Assert.InRange(Distance(result.Season, tiny.Season.Select(value => 1e20 * value)), 0, 1e-3);
        Assert.Contains(result.Warnings, warning => warning.Code == WarningCode.MissingValues);
        AssertAddsUp(result);
    }

    [Fact]
    public void Weeks_lose_their_year()
    {
        double[] plain = Plain(261, seed: 7);
        double[] values = [.. plain.Select((value, t) => value + (10 * Math.Sin(Math.Tau * t * 7 / 365.25)))];

        Assert.InRange(Distance(plain, Adjust(Every(TimeSpan.FromDays(7), values)).Adjusted), 0, 0.4);
    }

    [Fact]
    public void Days_lose_their_week_year_holidays_and_closed_sundays()
    {
        double[] plain = Plain(1100, seed: 8);
        TimeIndex days = Every(TimeSpan.FromDays(1), plain).Time;
        double Sales(double value, int t)
        {
            double holiday = days.DateAt(t) is { Month: 5, Day: 1 } ? -60 : 0;
            return t % 7 == 6 ? 0 : value + (4 * ((t % 7) - 2.5)) + (10 * Math.Sin(Math.Tau * t / 365.25)) + holiday;
        }

        SeasonalAdjustmentResult result = Adjust(new Series([.. plain.Select(Sales)], days));

        Assert.InRange(Distance(plain, result.Adjusted), 0, 0.8);
        Assert.Equal(result.Trend[6], result.Adjusted[6]);
        Assert.Contains(result.CalendarEffects, effect => effect.Name == "1 May");
        AssertAddsUp(result);
    }

    [Fact]
    public void Weekdays_keep_their_week_across_absent_holidays()
    {
        DateOnly[] dates =
        [
            .. Enumerable.Range(0, 280).Where(d => d % 7 < 5 && d % 45 != 9).Select(new DateOnly(2024, 1, 1).AddDays),
        ];
        double[] plain = Plain(dates.Length, seed: 9);
        Series series = dates
            .Zip(plain)
            .ToSeries(row => row.First, row => row.Second + (5 * ((int)row.First.DayOfWeek - 3)));

        SeasonalAdjustmentResult result = Adjust(series);

        Assert.Equal(dates.Length, result.Adjusted.Count);
        Assert.InRange(Distance(plain, result.Adjusted), 0, 0.4);
    }

    [Fact]
    public void Hours_lose_their_day_and_week()
    {
        double[] plain = Plain(3 * 168, seed: 10);
        double[] values =
        [
            .. plain.Select(
                (value, t) => value + (20 * Math.Sin(Math.Tau * t / 24)) + (8 * Math.Cos(Math.Tau * t / 168))
            ),
        ];

        Assert.InRange(Distance(plain, Adjust(Every(TimeSpan.FromHours(1), values)).Adjusted), 0, 0.5);
    }

    [Fact]
    public void What_cannot_be_adjusted_is_refused_with_the_reason()
    {
        double[] values = Plain(35, seed: 11);

        Expect.Refused(() => Adjust(Monthly(values)), "at least 36 observations");
        Expect.Refused(() => new SeasonalAdjustment().Adjust(values), "no season of their own");
        Expect.Refused(() => Adjust(Every(TimeSpan.FromMinutes(5), values)), "shorter than an hour");
        Expect.Refused(() => new SeasonalAdjustment { Formula = "y ~ trend" }.Adjust(Monthly(values)), "adjust");
        Assert.Equal(
            35,
            new SeasonalAdjustment { Period = 4 }
                .Adjust(values)
                .Adjusted.Count
        );
    }

    [Fact]
    public void The_tool_gives_a_row_a_period_of_the_sample()
    {
        string[] line = ["adjust", Samples.Classic("airline"), "--from", "1955-01"];

        JsonNode json = Tool.Json(line);
        string[] csv = Tool.Run([.. line, "--format", "csv"]).Output.Split('\n');

        Assert.Equal(72, json["series"]!.AsArray().Count);
        Assert.Equal("time,observed,adjusted,trend,season,calendar,irregular,status", csv[0]);
        Assert.StartsWith("1955-01,242,", csv[1], StringComparison.Ordinal);
    }
}
