using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Data;

public sealed class AggregationTests
{
    /// <summary>Out of order, with none in February, and one whose local month is not its month in UTC.</summary>
    private const string Orders = """
        when,y
        2024-03-31 23:30+02:00,4
        2024-01-05 10:00+01:00,1
        2024-01-31 09:00+01:00,2
        2024-04-01 00:10+02:00,
        2024-04-02 00:10+02:00,8
        """;

    [Fact]
    public void Transactions_are_summed_or_averaged_to_a_calendar()
    {
        Table sums = Read(Orders, Aggregation.Sum(CalendarUnit.Month));
        Table means = Read(Orders, Aggregation.Mean(CalendarUnit.Month));
        Table weeks = Read(Orders, Aggregation.Sum(CalendarUnit.Week));

        Assert.Equal("monthly, 2024-01 to 2024-04: 3 0 4 NaN", Text.Describe(sums));
        Assert.Equal("monthly, 2024-01 to 2024-04: 1.5 NaN 4 8", Text.Describe(means));
        Assert.Equal("weekly, 2024-01-01 to 2024-04-01", weeks.Time.ToString());
    }

    [Fact]
    public void Each_unit_of_a_panel_is_summed_over_its_own_periods()
    {
        const string Months = "id,month,y / b,2020-02,7 / a,2020-01,2 / a,2020-07,1 / a,2020-03,3";

        Table panel = Read(Months, Aggregation.Sum(CalendarUnit.Quarter), id: "id");

        Assert.Equal([5, 0, 1, 7], panel.Numbers("y"));
    }

    [Fact]
    public void Times_that_are_coarser_than_the_periods_are_refused()
    {
        Aggregation daily = Aggregation.Sum(CalendarUnit.Day);

        Expect.Refused(() => Read("year,y / 2000,1 / 2001,2", daily), "Aggregation by day", "2000");
    }

    private static Table Read(string text, Aggregation aggregation, string? id = null) =>
        Text.Read(text, new ReadOptions { Aggregation = aggregation, IdColumn = id });
}
