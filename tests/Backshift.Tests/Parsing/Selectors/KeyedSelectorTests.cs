using System.Globalization;
using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Parsing;

public class KeyedSelectorTests
{
    private static readonly DateOnly Start = new(2023, 1, 1);
    private static readonly Aggregation Monthly = Aggregation.Sum(CalendarUnit.Month);

    [Theory]
    [InlineData(365, PartialPeriods.Drop, "2023-12", false)]
    [InlineData(375, PartialPeriods.Drop, "2023-12", true)]
    [InlineData(375, PartialPeriods.Keep, "2024-01", false)]
    public void Sums_of_fast_slow_and_stopped_sellers_end_together(
        int days,
        PartialPeriods partial,
        string last,
        bool warns
    )
    {
        (string Sku, DateOnly Day)[] orders = Orders(days);

        Table[] tables = Load(orders, Monthly with { Partial = partial });

        foreach ((Table table, string sku) in tables.Zip(["fast", "slow", "stopped"]))
        {
            int CountIn(int month) =>
                orders.Count(order =>
                    order.Sku == sku && order.Day >= Start.AddMonths(month) && order.Day < Start.AddMonths(month + 1)
                );

            Assert.Equal(last, table.Time.Label(table.RowCount - 1));
            Assert.Equal(Enumerable.Range(0, table.RowCount).Select(month => (double)CountIn(month)), table["y"]);
            Assert.Equal(warns ? [NoticeKind.PartialPeriod] : [], table.Notices.Select(notice => notice.Kind));
        }
    }

    [Fact]
    public void A_bound_takes_the_place_of_the_common_end()
    {
        Table stopped = Load(Orders(days: 375), Monthly)[2];

        Assert.Equal("monthly, 2023-01 to 2023-12", stopped.Between(Start, null).Time.ToString());
        Assert.Equal("monthly, 2023-01 to 2023-09", stopped.Between(null, new DateOnly(2023, 9, 30)).Time.ToString());
    }

    [Fact]
    public void Means_do_not_run_on()
    {
        Table stopped = Load(Orders(days: 365), Aggregation.Mean(CalendarUnit.Month))[2];

        Assert.Equal(3, stopped.RowCount);
        Assert.Equal(NoticeKind.EarlyEnd, Assert.Single(stopped.Notices).Kind);
    }

    [Fact]
    public void A_fault_spoils_its_own_series_unless_it_would_end_them_all()
    {
        (string Sku, DateOnly Day)[] early = [.. Orders(days: 365), ("slow", DateOnly.MinValue)];

        SeriesCollection<string> each = early.ToSeriesBy(order => order.Sku, order => order.Day, _ => 1, Monthly);

        Assert.Equal(12, each[0].Load().RowCount);
        Expect.Refused(each[1].Load, "0001-01-01");
        Expect.Refused(() => Load([.. Orders(days: 365), ("new", DateOnly.MaxValue)], Monthly), "9999-12-31");
    }

    [Fact]
    public void Distinct_keys_keep_distinct_ids_and_are_given_back()
    {
        object?[] keys = [1, "1", 1L, "1 #2", null, "", new object(), new object(), Start, "a", "A"];

        SeriesCollection<object?> each = keys.Concat(keys).ToSeriesBy(key => key, _ => Start, _ => 1, Monthly);

        Assert.Equal(keys, each.Keys);
        Assert.Equal(keys, each.Select(series => each.KeyOf(series.Id)));
        Assert.Equal(["1", "1 #3", "1 #4", "1 #2", "(null)", "(empty)"], each.Take(6).Select(series => series.Id));
        Assert.Equal("2023-01-01", each[8].Id);
        Expect.Refused(() => each.KeyOf("b"), "No series");
    }

    [Fact]
    public void Binary_keys_go_by_their_bytes()
    {
        SeriesCollection<byte[]> each = Enumerable
            .Range(0, 10)
            .ToSeriesBy(i => new[] { (byte)(i % 2) }, Start.AddDays, i => i);

        Assert.Equal(["0x00", "0x01"], each.Select(series => series.Id));
    }

    [Fact]
    public void Ids_do_not_depend_on_the_culture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(
                "(milk, 1.5)",
                Enumerable.Range(0, 3).ToSeriesBy(_ => ("milk", 1.5), Start.AddDays, i => i)[0].Id
            );
            Assert.Same(commas, CultureInfo.CurrentCulture);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Each_table_has_only_its_own_levels()
    {
        string?[] texts = ["a", "b", null, "c", "d", "c"];

        SeriesCollection<int> each = Enumerable
            .Range(0, 6)
            .ToTablesBy(i => i / 3, Start.AddDays, columns => columns.Text("kind", i => texts[i]));

        Assert.Equal([0, 1, double.NaN], each[0].Load().Columns[0].Values);
        Assert.Equal(["c", "d"], each[1].Load().Columns[0].Levels!);
    }

    private static (string Sku, DateOnly Day)[] Orders(int days) =>
        [
            .. Enumerable.Range(0, days).Select(day => ("fast", Start.AddDays(day))),
            .. new[] { 3, 50, 70, 170, 290, days - 8 }.Select(day => ("slow", Start.AddDays(day))),
            .. Enumerable.Range(0, 90).Select(day => ("stopped", Start.AddDays(day))),
        ];

    private static Table[] Load((string Sku, DateOnly Day)[] orders, Aggregation aggregation) =>
        [.. orders.ToSeriesBy(order => order.Sku, order => order.Day, _ => 1, aggregation).Select(each => each.Load())];
}
