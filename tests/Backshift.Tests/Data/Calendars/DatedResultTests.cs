using System.Reflection;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Data;

public class DatedResultTests
{
    private const int Length = 120;
    private const int Spike = 70;

    private static readonly TimeSpan India = TimeSpan.FromMinutes(330);
    private static readonly DateTimeOffset Start = new(2001, 1, 1, 0, 0, 0, India);
    private static readonly ArimaModel Autoregression = new(1, 0, 0) { Outliers = OutlierHandling.Auto };

    [Fact]
    public void Every_public_label_of_a_time_has_its_date_timestamp_and_offset()
    {
        string[] words = ["Time", "Through", "Origin", "Until", "From", "To", "Start", "End", "Since"];
        PropertyInfo[] all = [.. typeof(Table).Assembly.ExportedTypes.SelectMany(type => type.GetProperties())];
        PropertyInfo[] labels = Array.FindAll(all, one =>
            one.PropertyType == typeof(string) && words.Contains(one.Name)
        );

        Assert.True(labels.Length >= 7);
        foreach (PropertyInfo label in labels)
        {
            string prefix = label.Name is "Time" or "Through" ? "" : label.Name;
            Type? TypeOf(string name) => label.DeclaringType!.GetProperty(prefix + name)?.PropertyType;

            Assert.Equal(
                (label.DeclaringType, typeof(DateOnly?), typeof(DateTime?), typeof(TimeSpan?)),
                (label.DeclaringType, TypeOf("Date"), TypeOf("Timestamp"), TypeOf("Offset"))
            );
        }
    }

    [Theory]
    [InlineData("numbered")]
    [InlineData("years")]
    [InlineData("quarters")]
    [InlineData("months")]
    [InlineData("month ends")]
    [InlineData("weekdays")]
    [InlineData("days with an offset")]
    [InlineData("hours with an offset")]
    [InlineData("sums with an offset")]
    [InlineData("milliseconds")]
    public void Forecasts_parts_and_outliers_are_dated_also_when_loaded(string calendar)
    {
        (Series series, Func<int, Dates> datesAt) = Sample(calendar);
        MixtureFit mixture = new Forecaster { Period = 1 }.Fit(series);
        ArimaFit arima = Autoregression.Fit(series);

        Assert.Equal(datesAt(5), new(series.Time.DateOnlyAt(5), series.Time.TimestampAt(5), series.Time.OffsetAt(5)));
        foreach (FittedModel fit in new[] { mixture, arima, Openings.Reloaded(mixture), Openings.Reloaded(arima) })
        {
            Forecast forecast = fit.Forecast(2);
            IReadOnlyList<Outlier> outliers = fit is ArimaFit named ? named.Outliers : ((MixtureFit)fit).Outliers;
            Outlier spike = outliers.Single(outlier => outlier.Time == series.Time.Label(Spike));

            Assert.Equal(datesAt(Length + 1), new(forecast[1].Date, forecast[1].Timestamp, forecast[1].Offset));
            Assert.Equal(datesAt(Spike), new(spike.Date, spike.Timestamp, spike.Offset));
            Assert.Null(spike.UntilDate);
        }

        ForecastParts parts = mixture.Forecast(2).Parts[1];
        Assert.Equal(datesAt(Length + 1), new(parts.Date, parts.Timestamp, parts.Offset));
    }

    [Fact]
    public void Backtests_date_the_origin_the_forecast_and_the_benchmarks()
    {
        (Series series, Func<int, Dates> datesAt) = Sample("hours with an offset");

        BacktestPoint last = new Backtest
        {
            Model = new ArimaModel(1, 0, 0),
            Horizon = 2,
            Origins = 2,
        }
            .Run(series)
            .Points[^1];

        Assert.Equal(datesAt(Length - 3), new(last.OriginDate, last.OriginTimestamp, last.OriginOffset));
        Assert.Equal(datesAt(Length - 1), new(last.Date, last.Timestamp, last.Offset));
        Assert.All([last.Naive, last.SeasonalNaive], (ForecastPoint point) =>
            Assert.Equal(datesAt(Length - 1), new(point.Date, point.Timestamp, point.Offset))
        );
    }

    [Fact]
    public void Risk_and_volatility_are_dated_and_equal_what_their_constructors_make()
    {
        (Series series, Func<int, Dates> datesAt) = Sample("days with an offset");
        GarchFit fit = new GarchModel().Fit(series);

        VolatilityPoint point = fit.ForecastVolatility(2)[1];
        RiskMeasure risk = fit.ForecastRisk(new RiskOptions { Periods = [3] })[^1];

        Assert.Equal(datesAt(Length + 1), new(point.Date, point.Timestamp, point.Offset));
        Assert.Equal(datesAt(Length + 2), new(risk.Date, risk.Timestamp, risk.Offset));
        Assert.Equal(new VolatilityPoint(point.Time, point.Variance, point.Median, point.Intervals), point);
        var made = new RiskMeasure(risk.Periods, risk.Through, risk.Level, risk.ValueAtRisk, risk.ExpectedShortfall);
        Assert.Single(new HashSet<RiskMeasure> { made, risk });
    }

    [Fact]
    public void Closed_times_are_dated_as_the_open_ones_are()
    {
        DateTime[] days = Openings.Days(weeks: 20, _ => true);
        double SalesOn(DateTime day) => day.DayOfWeek == DayOfWeek.Sunday ? 0 : Openings.Value(day);
        Series sales = days.ToSeries(day => new DateTimeOffset(day, India), SalesOn);

        Forecast forecast = Openings.Reloaded(new Forecaster().Fit(sales)).Forecast(8);

        IEnumerable<(DateTime?, TimeSpan?)> expected = Enumerable
            .Range(1, 8)
            .Select(h => ((DateTime?)days[^1].AddDays(h), (TimeSpan?)India));
        Assert.Equal(expected, forecast.Select(point => (point.Timestamp, point.Offset)));
        Assert.Equal(expected, forecast.Parts.Select(parts => (parts.Timestamp, parts.Offset)));
    }

    [Fact]
    public void Days_have_no_offset_once_their_rows_differ_in_it()
    {
        Series Days(int first, Func<int, TimeSpan> offset) =>
            Enumerable
                .Range(first, 10)
                .ToSeries(i => new DateTimeOffset(Start.DateTime.AddDays(i), offset(i)), i => 50);

        ArimaFit fit = Autoregression.Fit(Sample("days with an offset").Series);

        Assert.Null(Days(0, i => TimeSpan.FromHours(i / 5)).Time.OffsetAt(0));
        Assert.Equal(India, fit.Append(Days(Length, _ => India)).Forecast(1)[0].Offset);
        Assert.Null(fit.Append(Days(Length, _ => TimeSpan.Zero)).Forecast(1)[0].Offset);
    }

    [Fact]
    public void A_period_after_the_last_year_has_a_label_and_no_date()
    {
        var series = new Series(Values(), TimeIndex.Yearly(9999 - Length, Length));

        Forecast forecast = new ArimaModel(1, 0, 0).Fit(series).Forecast(2);

        Assert.Equal([new DateOnly(9999, 1, 1), null], forecast.Select(point => point.Date));
    }

    [Fact]
    public void A_day_bounds_a_sample_with_all_its_hours_and_an_instant_with_none()
    {
        Table hours = Sample("hours with an offset").Series;
        var second = new DateOnly(2001, 1, 2);

        Assert.Equal((0, Length), hours.Between(null, null).Sample);
        Assert.Equal((0, Length), hours.Between(DateOnly.MinValue, DateOnly.MaxValue).Sample);
        Assert.Equal((0, Length), hours.Between(DateTime.MinValue, DateTime.MaxValue).Sample);
        Assert.Equal((0, Length), hours.Between(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Sample);
        Assert.Equal((24, 48), hours.Between(second, second).Sample);
        Assert.Equal((0, 25), hours.Between(null, new DateTime(2001, 1, 2)).Sample);
        Assert.Equal((0, 24), hours.Between(null, new DateTime(2001, 1, 2).AddTicks(-1)).Sample);
        Assert.Equal((10, Length), hours.Between(Start.AddHours(10).ToUniversalTime(), null).Sample);
        Expect.Refused(() => Sample("numbered").Series.Between(second, null), "2001-01-02", "not a time of this data");
    }

    [Theory]
    [InlineData("months")]
    [InlineData("month ends")]
    [InlineData("weekdays")]
    [InlineData("hours with an offset")]
    public void The_horizon_through_the_time_of_a_forecast_is_its_own(string calendar)
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(Sample(calendar).Series);
        ForecastPoint last = fit.Forecast(24)[^1];
        DateTime timestamp = last.Timestamp!.Value;

        Assert.Equal(24, fit.HorizonThrough(last.Date!.Value));
        Assert.Equal(24, fit.HorizonThrough(timestamp));
        Assert.Equal(24, fit.HorizonThrough(new DateTimeOffset(timestamp, India)));
        Assert.Equal(23, fit.HorizonThrough(timestamp.AddTicks(-1)));
    }

    private static double[] Values()
    {
        double[] values = Samples.Arma(Length, seed: 3, [0.3], [], mean: 50);
        values[Spike] += 25;
        return values;
    }

    private static (Series Series, Func<int, Dates> DatesAt) Sample(string calendar)
    {
        double[] values = Values();
        DateTime first = Start.DateTime;
        IEnumerable<int> rows = Enumerable.Range(0, Length);
        (Series, Func<int, Dates>) On(TimeIndex time, Func<int, DateTime> at) =>
            (new Series(values, time), i => Dates.Of(at(i), offset: null));
        (Series, Func<int, Dates>) Bare(Func<int, DateTime> at) => On(rows.ToSeries(at, i => i).Time, at);
        (Series, Func<int, Dates>) Zoned(Func<int, DateTimeOffset> at, Aggregation? aggregation = null) =>
            (rows.ToSeries(at, i => values[i], aggregation), i => Dates.Of(at(i).DateTime, India));

        return calendar switch
        {
            "years" => On(TimeIndex.Yearly(2001, Length), first.AddYears),
            "quarters" => On(TimeIndex.Quarterly(2001, 1, Length), i => first.AddMonths(3 * i)),
            "months" => On(TimeIndex.Monthly(2001, 1, Length), first.AddMonths),
            "month ends" => Bare(i => first.AddMonths(i + 1).AddDays(-1)),
            "weekdays" => Bare(i => OpenDays.Day(i).ToDateTime(TimeOnly.MinValue)),
            "milliseconds" => Bare(i => first.AddMilliseconds(7 * i)),
            "days with an offset" => Zoned(i => Start.AddDays(i)),
            "hours with an offset" => Zoned(i => Start.AddHours(i)),
            "sums with an offset" => Zoned(i => Start.AddHours(i), Aggregation.Sum(CalendarUnit.Hour)),
            _ => (new Series(values, new TimeIndex(new CountGrid(1900, Step: 1, Implied: false), 0, Length)), _ =>
                default
            ),
        };
    }

    private readonly record struct Dates(DateOnly? Date, DateTime? Timestamp, TimeSpan? Offset)
    {
        public static Dates Of(DateTime time, TimeSpan? offset) => new(DateOnly.FromDateTime(time), time, offset);
    }
}
