using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

/// <summary>Each series is summed from days whose effects are known, and so owes nothing to the regressors.</summary>
public class PeriodCalendarTests
{
    private static readonly DateOnly Start = new(2012, 1, 1);

    /// <summary>Easter Sunday from 2012 to 2024.</summary>
    private static readonly DateOnly[] Easters = Dates(
        "2012-04-08 2013-03-31 2014-04-20 2015-04-05 2016-03-27 2017-04-16 2018-04-01 2019-04-21 2020-04-12 "
            + "2021-04-04 2022-04-17 2023-04-09 2024-03-31"
    );

    private static readonly DateOnly[] LunarNewYears = Dates(
        "2012-01-23 2013-02-10 2014-01-31 2015-02-19 2016-02-08 2017-01-28 2018-02-16 2019-02-05 2020-01-25 "
            + "2021-02-12 2022-02-01 2023-01-22 2024-02-10"
    );

    [Theory]
    [InlineData(12, 40)]
    [InlineData(12, 144)]
    [InlineData(4, 60)]
    [InlineData(52, 110)]
    [InlineData(52, 330)]
    public void At_most_one_series_in_twenty_that_has_no_effect_gets_one(int period, int length)
    {
        TimeIndex time = period switch
        {
            12 => TimeIndex.Monthly(2010, 1, length),
            4 => TimeIndex.Quarterly(2005, 1, length),
            _ => Weeks(new DateOnly(2015, 1, 5), length),
        };
        bool HasEffect(int seed)
        {
            double[] noise = Samples.Arma(length, seed, [seed % 3 * 0.45], [], mean: 50);
            double[] values = [.. noise.Select((value, t) => value + (seed % 2 * 5 * double.SinPi(2.0 * t / period)))];
            Design design = Design.Build(formula: null, new Series(values, time), "forecast", DesignFeatures.None);
            return PeriodFinder.Find(design, new Forecaster(), default) is not null;
        }

        Assert.InRange(Enumerable.Range(1, 300).Count(HasEffect), 0, 15);
    }

    [Fact]
    public void A_month_follows_its_count_of_each_weekday_and_the_leap_day()
    {
        double[] sales = MonthSums(day => day.DayOfWeek == DayOfWeek.Saturday ? 250 : 100);

        MixtureFit fit = new Forecaster().Fit(Monthly(sales[..144]));

        Expect.Close(250 - (850 / 7.0), Effect(fit, "extra Saturday").Effect, 0.15);
        Expect.Close(850 / 7.0, Effect(fit, "leap day").Effect, 0.25);
        Assert.Equal(3, Effect(fit, "leap day").Occurrences);
        ExpectForecasts(sales[144..], fit, 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_week_before_Easter_moves_between_periods(int months)
    {
        double[] sums = MonthSums(day => IsNear(day, Easters, -7, -1) ? 200 : 100);
        double[] sales = [.. sums.Chunk(months).Select(period => period.Sum())];
        int known = 144 / months;
        TimeIndex time = months == 1 ? TimeIndex.Monthly(2012, 1, known) : TimeIndex.Quarterly(2012, 1, known);

        MixtureFit fit = new Forecaster().Fit(new Series(sales.AsSpan(0, known), time));

        Expect.Close(700, Effect(fit, "week before Easter").Effect, 0.15);
        ExpectForecasts(sales[known..], fit, 0.03);
    }

    [Fact]
    public void The_lunar_new_year_is_found_through_a_lockdown_a_zero_and_a_hole()
    {
        double[] output = MonthSums(day => IsNear(day, LunarNewYears, 0, 13) ? 60 : 100);
        (output[99], output[100], output[101], output[30], output[55]) = (300, 900, 2000, 0, double.NaN);

        MixtureFit fit = new Forecaster().Fit(Monthly(output[..144]));

        Expect.Close(-560, Effect(fit, "two weeks from the lunar new year").Effect, 0.15);
        Assert.Contains(fit.Outliers, outlier => outlier.Time == "2020-04");
        ExpectForecasts(output[144..], fit, 0.03);
    }

    [Fact]
    public void An_outlier_is_told_with_its_calendar_effect_in_it()
    {
        double[] sales = MonthSums(day => IsNear(day, Easters, -7, -1) ? 200 : 100);
        (double april2019, double april2023) = (sales[87], sales[135]);
        (sales[87], sales[135]) = (20_000, 30_000);

        MixtureFit fit = new Forecaster().Fit(Monthly(sales[..130])).Append(sales.AsSpan(130, 10));

        Assert.Equal([20_000, 30_000], fit.Outliers.Select(outlier => outlier.Value));
        Expect.Close(april2019, fit.Outliers[0].Expected, 0.03);
        Expect.Close(april2023, fit.Outliers[1].Expected, 0.03);
    }

    [Fact]
    public void One_spike_at_Easter_is_an_outlier_and_no_effect()
    {
        double[] values = Samples.Arma(130, 4, [], [], mean: 50);
        TimeIndex weeks = Weeks(new DateOnly(2022, 1, 3), values.Length);
        values[14] *= 2;

        MixtureFit fit = new Forecaster().Fit(new Series(values, weeks));

        Assert.Empty(fit.CalendarEffects);
        Assert.Equal("2022-04-11", Assert.Single(fit.Outliers).Time);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void Weeks_hold_their_holidays_whichever_end_dates_them(int datedDay)
    {
        var monday = new DateOnly(2019, 1, 7);
        double Daily(DateOnly day) =>
            100 + (day is { Month: 12, Day: >= 18 and < 25 } ? 80 : 0) + (IsNear(day, Easters, -1, -1) ? 300 : 0);
        double[] sales = Sums(290, week => monday.AddDays(7 * week), Daily);

        MixtureFit fit = new Forecaster().Fit(new Series(sales.AsSpan(0, 250), Weeks(monday.AddDays(datedDay), 250)));

        Expect.Close(560, Effect(fit, "seven days before Christmas").Effect, 0.15);
        Expect.Close(300, Effect(fit, "week of Easter").Effect, 0.1);
        ExpectForecasts(sales[250..], fit, 0.07);
    }

    [Fact]
    public void Given_events_count_where_nothing_is_learnt_and_those_without_an_effect_are_named()
    {
        DateOnly[] fairs = Dates("2014-05-09 2017-09-20 2021-02-11 2024-06-03");
        double[] sales = MonthSums(day => fairs.Contains(day) ? 900 : 100);
        IEnumerable<Holiday> christmas = Enumerable
            .Range(2012, 13)
            .Select(y => new Holiday(new(y, 12, 25), "Christmas"));
        var forecaster = new Forecaster
        {
            Calendar = CalendarHandling.None,
            Holidays = [.. fairs.Select(day => new Holiday(day, "fair")), .. christmas],
        };

        MixtureFit fit = forecaster.Fit(Monthly(sales[..144]));

        CalendarEffect fair = Assert.Single(fit.CalendarEffects);
        Assert.Equal(("fair", 3), (fair.Name, fair.Occurrences));
        Expect.Close(sales[149], fit.Forecast(6)[5].Value, 0.03);
        Assert.Contains(fit.Findings, sentence => sentence.Contains("Christmas", StringComparison.Ordinal));
        Assert.Empty(fit.Forecast(12).Warnings);
        Assert.Contains("2024-12-25", Assert.Single(fit.Forecast(13).Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_model_keeps_its_effects_through_new_rows()
    {
        double[] sales = MonthSums(day => day.DayOfWeek == DayOfWeek.Sunday || IsNear(day, Easters, -7, -1) ? 0 : 100);
        MixtureFit fit = new Forecaster().Fit(Monthly(sales[..120]));

        MixtureFit loaded = ((MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit))).Append(sales.AsSpan(120, 24));

        Assert.Equal(fit.CalendarEffects, loaded.CalendarEffects);
        ExpectForecasts(
            [.. fit.Append(sales.AsSpan(120, 24)).Forecast(12).Select(point => point.Value)],
            loaded,
            1e-10
        );
        ExpectForecasts(sales[144..], loaded, 0.03);
    }

    [Theory]
    [InlineData(1, 1, "2021-01-01")]
    [InlineData(2, 15, "2021-01-01")]
    [InlineData(3, 1, "2021-01-01")]
    [InlineData(3, 31, "2021-01-01")]
    [InlineData(2, 1, "2021-02-01")]
    [InlineData(4, 31, "2021-02-01")]
    public void A_quarter_is_placed_by_its_date(int month, int day, string first)
    {
        var grid = new MonthGrid((int)Months.Of(2021, month), Step: 3, TimePrecision.Date, day);

        var periods = new PeriodDays(new TimeIndex(grid, start: 0, length: 1), weeksEndOnDate: false);

        Assert.Equal(Dates(first)[0].DayNumber, periods.Start(0));
        Assert.Equal(Dates(first)[0].AddMonths(3).DayNumber, periods.Start(1));
    }

    private static DateOnly[] Dates(string list) =>
        [.. list.Split(' ').Select(text => DateOnly.Parse(text, System.Globalization.CultureInfo.InvariantCulture))];

    private static bool IsNear(DateOnly day, DateOnly[] feasts, int first, int last) =>
        Array.Exists(feasts, feast => day >= feast.AddDays(first) && day <= feast.AddDays(last));

    /// <summary>The months from 2012 to 2024.</summary>
    private static double[] MonthSums(Func<DateOnly, double> daily) => Sums(156, Start.AddMonths, daily);

    /// <summary>The sum of each period's days, with half a per cent of noise.</summary>
    private static double[] Sums(int periods, Func<int, DateOnly> start, Func<DateOnly, double> daily)
    {
        double[] sums = Samples.Arma(periods, 21, [], []);
        for (int t = 0; t < periods; t++)
        {
            IEnumerable<int> days = Enumerable.Range(0, start(t + 1).DayNumber - start(t).DayNumber);
            sums[t] = days.Select(start(t).AddDays).Sum(daily) * (1 + (0.005 * sums[t]));
        }

        return sums;
    }

    private static Series Monthly(double[] values) => new(values, TimeIndex.Monthly(2012, 1, values.Length));

    private static TimeIndex Weeks(DateOnly first, int length) =>
        TimeIndex.Every(TimeSpan.FromDays(7), first.ToDateTime(TimeOnly.MinValue), length);

    private static CalendarEffect Effect(MixtureFit fit, string name) =>
        Assert.Single(fit.CalendarEffects, effect => effect.Name == name);

    private static void ExpectForecasts(double[] future, MixtureFit fit, double relative)
    {
        foreach ((double actual, ForecastPoint point) in future.Zip(fit.Forecast(future.Length)))
        {
            Expect.Close(actual, point.Value, relative);
        }
    }
}
