using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Tests.Forecasting;

/// <summary>Calendar effects of days and hours, against simulations with a known truth.</summary>
public sealed class DayEffectTests
{
    private static readonly DateTime Start = new(2019, 1, 1);

    /// <summary>From Sunday.</summary>
    private static readonly double[] Week = [400, 1000, 1000, 1000, 1000, 1100, 600];

    [Fact]
    public void A_holiday_is_like_a_Sunday_on_whatever_weekday_it_falls()
    {
        // In these years 14 July fell on a Sunday and on three weekdays. In 2023 it is a Friday, and in 2024 a Sunday.
        double Sales(DateTime day) => day is { Month: 7, Day: 14 } ? Week[0] : Usual(day);
        MixtureFit fit = new Forecaster().Fit(Days(new DateTime(2023, 7, 10), Sales));
        Forecast forecast = fit.Forecast(370);

        CalendarEffect effect = fit.CalendarEffects[0];
        Assert.Equal(("14 July", 4), (effect.Name, effect.Occurrences));
        Assert.InRange(forecast[3].Value, 370, 440);
        Assert.InRange(forecast[369].Value, 360, 440);
        Assert.InRange(forecast.Parts[3].Calendar, -750, -650);
        Assert.InRange(forecast.Parts[3].Level / forecast.Parts[2].Level, 0.95, 1.05);
        Assert.Contains(fit.Findings, sentence => sentence.Contains("14 July", StringComparison.Ordinal));
        Assert.Empty(fit.Outliers);
    }

    [Fact]
    public void A_slump_that_is_under_way_for_the_second_time_goes_on_as_it_did_the_first()
    {
        double Sales(DateTime day) => Usual(day) * (day is { Month: 8, Day: >= 10 and <= 14 } ? 0.6 : 1);
        Forecast forecast = new Forecaster().Fit(Days(new DateTime(2020, 8, 12), Sales)).Forecast(5);

        Assert.InRange(forecast[0].Value, 520, 700);
        Assert.InRange(forecast[1].Value, 570, 770);
        Assert.InRange(forecast[4].Value, 930, 1070);
    }

    [Fact]
    public void An_outlier_is_no_effect_and_hides_none()
    {
        double Sales(DateTime day) =>
            Usual(day) * (day.Day == 15 ? 1.5 : 1) * (day is { Year: 2020, Month: 3, Day: 15 or 24 } ? 9 : 1);
        MixtureFit fit = new Forecaster().Fit(Days(new DateTime(2021, 4, 10), Sales));

        Assert.Equal("15th of the month", Assert.Single(fit.CalendarEffects).Name);
        Assert.InRange(fit.Forecast(5)[4].Value, 1430, 1570);
        Assert.Contains(fit.Outliers, outlier => outlier.Time == "2020-03-24");
    }

    [Fact]
    public void A_day_that_was_always_zero_is_zero_when_saved_and_appended_to()
    {
        double Sales(DateTime day) => day is { Month: 12, Day: 25 } ? 0 : Usual(day);
        MixtureFit fit = new Forecaster().Fit(Days(new DateTime(2021, 12, 20), Sales));
        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit));
        MixtureFit later = loaded.Append(Days(new DateTime(2021, 12, 26), Sales));

        Assert.Equal(0, fit.Forecast(5)[4].Intervals[1].Upper);
        Assert.Equal(fit.Forecast(9).Select(point => point.Value), loaded.Forecast(9).Select(point => point.Value));
        Assert.Equal(fit.CalendarEffects, loaded.CalendarEffects);
        Assert.Empty(later.Outliers);
        Assert.InRange(later.Forecast(1)[0].Value, 950, 1050);
        Assert.Empty(later.Warnings);

        MixtureFit opened = loaded.Append(Days(new DateTime(2021, 12, 26), Usual));
        Assert.Contains(opened.Warnings, warning => warning.Message.Contains("2021-12-25", StringComparison.Ordinal));
    }

    [Fact]
    public void A_flag_for_the_holiday_is_not_counted_twice()
    {
        static bool IsHoliday(DateTime day) => day is { Month: 12, Day: 25 } or { Month: 5, Day: 1 };
        Series sales = Days(new DateTime(2023, 5, 1), day => Usual(day) * (IsHoliday(day) ? 0.5 : 1));
        double[] flag = [.. Enumerable.Range(0, sales.Count).Select(t => IsHoliday(Start.AddDays(t)) ? 1.0 : 0)];
        var table = new Table(sales.Time, ("y", [.. sales.SkipLast(1), double.NaN]), ("holiday", flag));
        MixtureFit fit = new Forecaster { Formula = Formula.Parse("y ~ holiday") }.Fit(table);

        Assert.Empty(fit.CalendarEffects);
        Assert.InRange(fit.Forecast(1)[0].Value, 450, 580);
    }

    [Fact]
    public void Ramadan_is_found_as_a_whole()
    {
        int[] fast = [.. DayCatalog.Ramadan.Between(0, new DateOnly(2024, 1, 1).DayNumber).TakeLast(200)];
        double Sales(DateTime day) => Usual(day) * (fast.Contains(DateOnly.FromDateTime(day).DayNumber) ? 0.7 : 1);
        MixtureFit fit = new Forecaster().Fit(Days(new DateTime(2023, 3, 20), Sales));

        Assert.Equal("Ramadan", fit.CalendarEffects[0].Name);
        Assert.InRange(fit.Forecast(15)[14].Value, 660, 740);
    }

    [Fact]
    public void Small_counts_have_effects_too()
    {
        var random = new SeededRandom(3);
        double Draw(double mean) => Enumerable.Range(0, 200).Count(_ => random.Uniform() < mean / 200);
        double[] sales = [.. Enumerable.Range(0, 730).Select(t => Draw(Start.AddDays(t).Day == 1 ? 15 : 3))];
        MixtureFit fit = new Forecaster().Fit(new Series(sales, TimeIndex.Every(TimeSpan.FromDays(1), Start, 730)));
        Forecast forecast = fit.Forecast(2);

        Assert.InRange(forecast[0].Mean, 2.5, 3.5);
        Assert.InRange(forecast[1].Mean, 12, 19);
    }

    [Fact]
    public void In_hours_a_holiday_takes_the_shape_of_a_Sunday()
    {
        // A day off has as much traffic as a working day, but at noon in place of the morning.
        static double Cars(DateTime time)
        {
            bool isOff = time.DayOfWeek == DayOfWeek.Sunday || time is { Month: 5, Day: 1 };
            return time.Hour == (isOff ? 12 : 8) ? 900 : 300;
        }

        int hours = (int)(new DateTime(2023, 5, 1) - Start).TotalHours;
        double[] noise = new SeededRandom(5).Normals(hours);
        double[] cars = [.. noise.Select((draw, t) => Cars(Start.AddHours(t)) * (1 + (0.03 * draw)))];
        var series = new Series(cars, TimeIndex.Every(TimeSpan.FromHours(1), Start, hours));
        CalendarPattern pattern = Find(series)!;
        CalendarShift[] mayDay = pattern.Over(series.Time.Slice(hours, 24));

        Assert.InRange(Math.Exp(mayDay[8].Effect), 0.3, 0.37);
        Assert.InRange(Math.Exp(mayDay[12].Effect), 2.7, 3.3);
        Assert.InRange(Math.Exp(mayDay[20].Effect), 0.95, 1.05);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_rarely_shows_an_effect(bool hasWeek)
    {
        const int Trials = 100;
        bool ShowsEffect(int seed)
        {
            DateTime last = Start.AddDays(100 + (17 * seed));
            return Find(Days(last, day => hasWeek ? Usual(day) : 1000, seed)) is not null;
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(ShowsEffect), 0, 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_rarely_shows_an_effect_or_an_outlier(bool hasWeek)
    {
        const int Trials = 60;
        bool ShowsEither(int seed)
        {
            Series noise = Days(Start.AddDays(100 + (17 * seed)), day => hasWeek ? Usual(day) : 1000, seed);
            StageResult? screened = OutlierStage.Find(Rows(noise), TestContext.Current.CancellationToken);
            return Find(noise) is not null || screened?.Stage is OutlierStage { Outliers.Count: > 0 };
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(ShowsEither), 0, Trials / 20);
    }

    [Fact]
    public void A_long_list_rarely_finds_an_effect_in_noise()
    {
        var settings = new Forecaster { Holidays = HolidayList.OfCountry("US", 2019, 2024) };
        bool ShowsEffect(int seed) => Find(Days(Start.AddYears(3), Usual, seed), settings)!.Effects.Count > 0;

        Assert.InRange(Enumerable.Range(0, 40).Count(ShowsEffect), 0, 8);
    }

    [Fact]
    public void Two_zeros_close_no_holiday_where_zeros_are_common()
    {
        // Every fifth day is zero, and by chance the fair fell on two of those.
        double[] sales = [.. Enumerable.Range(0, 730).Select(t => t % 5 == 0 ? 0.0 : 20 + (t * t % 3))];
        DateOnly first = DateOnly.FromDateTime(Start);
        var settings = new Forecaster
        {
            Holidays = [new(first.AddDays(100), "fair"), new(first.AddDays(465), "fair")],
            Calendar = CalendarHandling.None,
        };
        var series = new Series(sales, TimeIndex.Every(TimeSpan.FromDays(1), Start, sales.Length));

        Assert.False(Assert.Single(((DayPattern)Find(series, settings)!).Events).IsClosed);
    }

    [Fact]
    public void Given_events_seen_once_or_never_share_an_estimate_unless_the_data_disagrees()
    {
        Holiday[] holidays = [.. HolidayList.OfCountry("us", 2019, 2019)];
        bool IsOff(DateTime day) =>
            Array.Exists(holidays, holiday => holiday.Date == DateOnly.FromDateTime(day) && day.Month != 10);
        Series sales = Days(new DateTime(2019, 11, 25), day => IsOff(day) ? Week[0] : Usual(day));
        MixtureFit fit = new Forecaster { Holidays = holidays, Calendar = CalendarHandling.None }.Fit(sales);

        Assert.InRange(fit.Forecast(3)[2].Value, 360, 450);
        Assert.Contains(fit.CalendarEffects, effect => effect is { Name: "Thanksgiving", Occurrences: 0 });
        Assert.DoesNotContain(fit.CalendarEffects, effect => effect.Name == "Columbus Day");
        Assert.Empty(fit.Forecast(30).Warnings);
        Assert.Contains(
            "end on 2019-12-25",
            Assert.Single(fit.Forecast(31).Warnings).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Given_holidays_are_never_passed_over_in_silence()
    {
        var forecaster = new Forecaster { Holidays = HolidayList.OfCountry("DE") };
        MixtureFit unmoved = forecaster.Fit(Days(new DateTime(2019, 1, 20), Usual));
        MixtureFit undated = forecaster.Fit(new SeededRandom(1).Normals(30));

        Assert.Contains(unmoved.Findings, text => text.Contains("confirms no effect", StringComparison.Ordinal));
        Assert.Contains(undated.Warnings, warning => warning.Code == WarningCode.DroppedTerm);
        Assert.Equal(forecaster, new Forecaster { Holidays = HolidayList.OfCountry("DE") });
    }

    private static double Usual(DateTime day) => Week[(int)day.DayOfWeek];

    private static Design Rows(Series series) =>
        Design.Build(formula: null, series, "forecast", DesignFeatures.Regressors);

    private static CalendarPattern? Find(Series series, Forecaster? settings = null) =>
        CalendarPattern.Find(Rows(series), settings ?? new Forecaster(), TestContext.Current.CancellationToken);

    private static Series Days(DateTime last, Func<DateTime, double> mean, int seed = 1)
    {
        double[] noise = new SeededRandom(seed).Normals((last - Start).Days + 1);
        double[] values = [.. noise.Select((draw, t) => mean(Start.AddDays(t)) * (1 + (0.03 * draw)))];
        return new Series(values, TimeIndex.Every(TimeSpan.FromDays(1), Start, values.Length));
    }
}
