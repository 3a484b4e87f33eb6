using Backshift.Data;
using static Backshift.Tests.Data.SalesLedger;

namespace Backshift.Tests.Data;

public sealed class SampleBoundTests
{
    private static readonly Aggregation Monthly = Aggregation.Sum(CalendarUnit.Month);

    [Fact]
    public void A_period_that_the_sample_splits_is_left_out_but_still_supplies_lags()
    {
        Sale[] sales = Sales("daily", "2024-01-01", "2024-12-31");

        Table table = Table.FromRecords(sales, aggregation: Monthly).Between("2024-02-10", "2024-10-20");

        Assert.Equal((2, 9), table.Sample);
        Assert.Equal(2, table.Notices.Count);
        Assert.Equal(Total(sales, "2024-02-01", "2024-02-29"), table["amount"][1]);
    }

    [Fact]
    public void Rows_outside_the_sample_are_not_summed_into_a_kept_period()
    {
        Sale[] sales = Sales("daily", "2024-01-01", "2024-12-31");
        Table whole = Table.FromRecords(sales, aggregation: Monthly with { Partial = PartialPeriods.Keep });

        Table table = whole.WithPeriod(3).Between("2024-02-10", null).Between(null, "2024-10-20");

        Assert.Equal((1, 10), table.Sample);
        Assert.Equal(3, table.Time.Period);
        Assert.Equal(Total(sales, "2024-02-10", "2024-02-29"), table["amount"][1]);
        Assert.Equal(Total(sales, "2024-10-01", "2024-10-20"), table["amount"][9]);
        Assert.Equal(Total(sales, "2024-11-01", "2024-11-30"), table["amount"][10]);
    }

    [Theory]
    [InlineData("daily", CalendarUnit.Week, "2024-03-04", "2024-03-04", 0)]
    [InlineData("daily", CalendarUnit.Week, "2024-03-08", "2024-02-26", 1)]
    [InlineData("weekdays", CalendarUnit.Week, "2024-03-08", "2024-03-04", 0)]
    [InlineData("monthly", CalendarUnit.Quarter, "2024-03-01", "2024-Q1", 0)]
    [InlineData("shop", CalendarUnit.Hour, "2024-03-05 10:00", "2024-03-05 10:00", 0)]
    [InlineData("shop", CalendarUnit.Hour, "2024-03-05 10:20", "2024-03-05 09:00", 1)]
    public void A_period_s_own_label_or_its_last_open_day_does_not_split_it(
        string kind,
        CalendarUnit unit,
        string to,
        string last,
        int notices
    )
    {
        Sale[] sales = Sales(kind, "2024-01-01", "2024-12-29");

        Table table = Table.FromRecords(sales, aggregation: Aggregation.Sum(unit)).Between(null, to);

        Assert.Equal(last, table.Time.Label(table.Sample.End - 1));
        Assert.Equal(notices, table.Notices.Count);
    }
}
