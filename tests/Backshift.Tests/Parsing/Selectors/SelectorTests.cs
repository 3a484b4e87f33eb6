using System.Collections;
using System.Globalization;
using System.Text;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Parsing;

public class SelectorTests
{
    private static readonly DateOnly Start = new(2024, 1, 1);
    private static readonly Aggregation Monthly = Aggregation.Sum(CalendarUnit.Month);
    private static readonly int[] Four = [0, 1, 2, 3];

    [Theory]
    [InlineData(CalendarUnit.Day, false)]
    [InlineData(CalendarUnit.Week, false)]
    [InlineData(CalendarUnit.Month, false)]
    [InlineData(CalendarUnit.Month, true)]
    public void Aggregated_orders_are_those_of_a_file_with_its_notices(CalendarUnit unit, bool isMean)
    {
        var random = new Random(1);
        var first = new DateTime(2021, 1, 12);
        (DateTime Placed, decimal Total) NextOrder(int _) =>
            (first.AddMinutes(random.Next(800 * 24 * 60)), random.Next(100_000) / 700m);

        (DateTime Placed, decimal Total)[] orders = [.. Enumerable.Range(0, 6000).Select(NextOrder)];
        Aggregation aggregation = isMean ? Aggregation.Mean(unit) : Aggregation.Sum(unit);
        Table file = Read(orders.Select(order => Invariant($"{order.Placed:s},{order.Total}")), aggregation);

        Series typed = orders.ToSeries(order => order.Placed, order => order.Total, aggregation);

        ExpectSame(file, typed);
        Assert.True(unit == CalendarUnit.Day || file.Notices.Count > 0);
        ExpectSame(file.Between("2021-06-10", null), typed.Between(new DateOnly(2021, 6, 10), null));
    }

    [Fact]
    public void Calendars_are_those_of_a_file()
    {
        static DateTimeOffset InBerlin(int hour) =>
            new DateTimeOffset(2024, 3, 29, 1, 0, 0, TimeSpan.Zero)
                .AddHours(hour)
                .ToOffset(TimeSpan.FromHours(hour < 48 ? 1 : 2));

        ExpectAsInFile(OpenDays.Days(60, 7, 30), "O");
        ExpectAsInFile([.. Enumerable.Range(1, 20).Select(month => Start.AddMonths(month).AddDays(-1))], "O");
        ExpectAsInFile(Openings.Hours(4, time => time.Hour is >= 9 and < 17), "s");
        ExpectAsInFile(
            [.. Enumerable.Range(0, 40).Select(i => Openings.Monday.AddSeconds((60 * i) + (i * i % 7)))],
            "s"
        );
        ExpectAsInFile([.. Enumerable.Range(0, 96).Select(InBerlin)], "O");
    }

    [Fact]
    public void A_forecast_of_the_series_warns_of_the_period_that_was_dropped()
    {
        Series sales = Enumerable.Range(0, 740).ToSeries(Start.AddDays, day => 5 + (day % 3), Monthly);

        MixtureFit fit = new Forecaster().Fit(sales);

        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.PartialPeriod);
        Assert.Equal(new DateOnly(2026, 1, 1), fit.Forecast(1)[0].Date);
    }

    [Fact]
    public void Every_type_of_number_binds_and_null_is_missing()
    {
        double[] whole = [0, 1, 2, 3];
        double[] holed = [0, double.NaN, 2, 3];
        double[] tenths = [0, 0.1, 0.2, 0.3];

        Assert.Equal(whole, Four.ToSeries(i => Start.AddDays(i), i => i));
        Assert.Equal(whole, Four.ToSeries(i => Start.AddDays(i), i => (long)i));
        Assert.Equal(tenths, Four.ToSeries(i => Start.AddDays(i), i => i / 10.0));
        Assert.Equal(tenths, Four.ToSeries(i => Start.AddDays(i), i => i / 10m));
        Assert.Equal(tenths, Four.ToSeries(i => Start.AddDays(i), i => i / 10f));
        Assert.Equal(holed, Four.ToSeries(i => Start.AddDays(i), i => i == 1 ? null : (int?)i));
        Assert.Equal(holed, Four.ToSeries(i => Start.AddDays(i), i => i == 1 ? null : (long?)i));
        Assert.Equal(holed, Four.ToSeries(i => Start.AddDays(i), i => i == 1 ? null : (double?)i));
        Assert.Equal(holed, Four.ToSeries(i => Start.AddDays(i), i => i == 1 ? null : (decimal?)i));
    }

    [Fact]
    public void Numbers_flags_and_text_give_the_regression_of_a_file()
    {
        double[] noise = Samples.Arma(60, seed: 2, [], []);
        string[] skies = ["sun", "rain", "snow"];
        var days = noise
            .Select(
                (y, i) =>
                    new
                    {
                        Day = Start.AddDays(i),
                        Y = y,
                        Promo = i % 4 == 0,
                        Sky = skies[i % 3],
                    }
            )
            .Reverse();
        IEnumerable<string> lines = days.Select(day => Invariant($"{day.Day:O},{day.Y},{day.Promo},{day.Sky}"));
        var model = new RegressionModel("y ~ promo + sky");

        Table typed = days.ToTable(
            day => day.Day,
            columns => columns.Number("y", day => day.Y).Flag("promo", day => day.Promo).Text("sky", day => day.Sky)
        );

        Assert.Equal(model.Fit(Read(lines, header: "time,y,promo,sky")).ToString(), model.Fit(typed).ToString());
    }

    [Fact]
    public async Task A_source_of_both_kinds_gives_the_same_either_way()
    {
        var rows = new Query(count: 90);

        Series series = await rows.ToSeriesAsync(i => Start.AddDays(i), i => (int?)i, Monthly);
        Table table = await rows.ToTableAsync(i => Start.AddDays(i), columns => columns.Number("y", i => i), Monthly);
        SeriesCollection<int> each = await rows.ToSeriesByAsync(i => 0, i => Start.AddDays(i), i => i, Monthly);

        Assert.Equal(3, rows.Reads);
        Series expected = rows.ToSeries(i => Start.AddDays(i), i => i, Monthly);
        Assert.All([series, table, each[0].Load()], (Table actual) => ExpectSame(expected, actual));
    }

    [Fact]
    public async Task Reading_stops_at_the_row_after_cancellation()
    {
        using var stop = new CancellationTokenSource();
        int seen = 0;
        int CancelAtTen(int i)
        {
            seen++;
            if (seen == 10)
            {
                stop.Cancel();
            }

            return i;
        }

        Task<Series> reading = new Query(count: 90).ToSeriesAsync(Start.AddDays, CancelAtTen, cancellation: stop.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        Assert.Equal(10, seen);
    }

    [Fact]
    public void Bad_rows_and_columns_are_refused_in_the_terms_of_the_caller()
    {
        int[] none = [];

        Expect.Refused(() => none.ToSeries(Start.AddDays, i => i), "empty");
        Expect.Refused(() => none.ToSeriesBy(i => i, Start.AddDays, i => i, Monthly), "empty");
        Expect.Refused(() => Four.ToSeries(i => Start, i => i), "2024-01-01 is repeated", "ToSeriesBy", "Aggregation");
        Expect.Refused(() => Four.ToSeries(i => i, i => i), "DateOnly", "Int32");
        Expect.Refused(() => Four.ToSeries(Start.AddDays, i => 1.0 / i), "infinite at 2024-01-01");
        Expect.Refused(() => Four.ToTable(Start.AddDays, columns => { }), "needs a column");
        Expect.Refused(() => Four.ToTable(Start.AddDays, all => all.Number("a", i => i).Flag("A", i => true)), "named");
        Expect.Refused(() => Four.ToTable(Start.AddDays, all => all.Text("a", i => "b"), Monthly), "cannot be summed");
    }

    [Fact]
    public void A_model_of_no_records_says_that_they_are_empty()
    {
        Table none = Table.FromRecords(
            Four.Take(0)
                .Select(i => new
                {
                    Day = Start,
                    Total = i,
                    Units = i,
                })
        );

        Expect.Refused(() => new Forecaster().Fit(none), "the data is empty");
        Expect.Refused(() => new Forecaster { Formula = "Total" }.Fit(none), "the data is empty");
    }

    [Fact]
    public void A_null_argument_is_named()
    {
        static void Names(string name, Action call) => Assert.Throws<ArgumentNullException>(name, call);

        Names("source", () => ((int[])null!).ToSeries(Start.AddDays, i => i));
        Names("source", () => ((Query)null!).ToSeriesAsync(Start.AddDays, i => i));
        Names("time", () => Four.ToSeries((Func<int, DateOnly>)null!, i => i));
        Names("value", () => Four.ToSeries(Start.AddDays, (Func<int, double>)null!));
        Names("name", () => Four.ToSeries(Start.AddDays, i => i, name: null!));
        Names("key", () => Four.ToSeriesBy((Func<int, int>)null!, Start.AddDays, i => i));
        Names("columns", () => Four.ToTable(Start.AddDays, null!));
    }

    private static void ExpectAsInFile<TTime>(TTime[] times, string format)
        where TTime : struct, IFormattable
    {
        int[] rows = [.. Enumerable.Range(0, times.Length)];
        Table file = Read(
            rows.Select(i => Invariant($"{times[i].ToString(format, CultureInfo.InvariantCulture)},{i}"))
        );

        ExpectSame(file, rows.ToSeries(i => times[i], i => i));
    }

    private static void ExpectSame(Table expected, Table actual)
    {
        static IEnumerable<string> Labels(Table table) =>
            Enumerable.Range(0, table.RowCount + 9).Select(table.Time.Label);

        Assert.Equal(Labels(expected), Labels(actual));
        Assert.Equal(expected["y"].Array, actual["y"].Array);
        Assert.Equal(expected.Sample, actual.Sample);
        Assert.Equal(expected.Notices, actual.Notices);
    }

    private static Table Read(IEnumerable<string> lines, Aggregation? aggregation = null, string header = "time,y")
    {
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines.Prepend(header))));
        return TableFile.Read(stream, new ReadOptions { Aggregation = aggregation });
    }

    /// <summary>Rows that can be read in both ways, as those of a database can. It ignores its token.</summary>
    private sealed class Query(int count) : IEnumerable<int>, IAsyncEnumerable<int>
    {
        public int Reads { get; private set; }

        public async IAsyncEnumerator<int> GetAsyncEnumerator(CancellationToken cancellationToken = default)
        {
            foreach (int row in (IEnumerable<int>)this)
            {
                await Task.Yield();
                yield return row;
            }
        }

        public IEnumerator<int> GetEnumerator()
        {
            Reads++;
            return Enumerable.Range(0, count).GetEnumerator();
        }

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
