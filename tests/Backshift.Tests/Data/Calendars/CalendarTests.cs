using System.Globalization;
using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Data;

public sealed class CalendarTests
{
    [Theory]
    [InlineData("2023-12-01 2024-01-01 2024-02-01", "monthly", 3, 12, "2024-03-01")]
    [InlineData("2024-01-15 2024-02-15 2024-04-15", "monthly", 4, 12, "2024-05-15")]
    [InlineData("2023-11-30 2023-12-31 2024-01-31", "monthly", 3, 12, "2024-02-29")]
    [InlineData("2024-01-30 2024-02-29 2024-03-30", "monthly", 3, 12, "2024-04-30")]
    [InlineData("2024-02-29 2024-03-29 2024-04-30 2024-05-31", "monthly", 4, 12, "2024-06-30")]
    [InlineData("2023-06-30 2023-09-30 2023-12-31", "quarterly", 3, 4, "2024-03-31")]
    [InlineData("2021-07-01 2022-07-01 2023-07-01", "yearly", 3, 1, "2024-07-01")]
    [InlineData("2024-01-05 2024-02-02 2024-03-01 2024-03-29", "every 4 weeks", 4, 13, "2024-04-26")]
    [InlineData("2024-03-15 2024-03-22 2024-03-28 2024-04-05 2024-04-19", "weekly", 6, 52, "2024-04-26")]
    [InlineData("2024-06-28 2024-07-01 2024-07-02 2024-07-03 2024-07-05", "weekdays", 5, 5, "2024-07-08")]
    [InlineData("2024-06-28 2024-06-29 2024-07-01", "daily", 4, 7, "2024-07-02")]
    [InlineData("2024-03-10T00:00 2024-03-10T01:00 2024-03-10T03:00", "hourly", 4, 24, "2024-03-10 04:00")]
    public void The_calendar_keeps_the_anchor_of_its_dates(
        string dates,
        string spacing,
        int length,
        int period,
        string next
    )
    {
        DateTime[] times = [.. dates.Split(' ').Select(date => DateTime.Parse(date, CultureInfo.InvariantCulture))];
        double[] values = [.. Enumerable.Range(0, times.Length).Select(i => (double)i)];

        Table table = Table.FromDates(times, ("y", values));
        Table reversed = Table.FromDates([.. times.Reverse()], ("y", [.. values.Reverse()]));

        Assert.Equal(spacing, table.Time.Grid.Spacing);
        Assert.Equal(length, table.RowCount);
        Assert.Equal(period, table.Time.Period);
        Assert.Equal(next, table.Time.Label(length));
        Assert.Equal(values, table["y"].Where(value => !double.IsNaN(value)));
        Assert.Equal(table["y"], reversed["y"]);
    }

    [Fact]
    public void Repeated_and_irregular_dates_are_refused()
    {
        DateOnly day = new(2024, 1, 1);
        DateOnly[] repeated = [day, day.AddDays(1), day];
        DateOnly[] irregular = [day, day.AddDays(5), day.AddDays(17), day.AddDays(40)];

        Expect.Refused(() => Table.FromDates(repeated, ("y", [1, 2, 3])), "2024-01-01 is repeated");
        Expect.Refused(
            () => Table.FromDates(irregular, ("y", [1, 2, 3, 4])),
            "not regularly spaced",
            "2024-01-18 to 2024-02-10"
        );
        Expect.Refused(() => Table.FromDates([day], ("y", [1, 2])), "2 values");
    }

    [Fact]
    public void A_refusal_of_times_gives_its_advice_in_the_library_s_terms()
    {
        DateOnly day = new(2024, 1, 1);

        var error = Assert.Throws<InputException>(() => Table.FromDates([day, day], ("y", [1, 2])));

        Advice[] advice = [new(Setting.IdColumn), new(Setting.Aggregation), new(Setting.TimeColumn, "none")];
        Assert.Equal(advice, error.Advice);
        Assert.DoesNotContain("--", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Indexes_label_periods_past_their_end()
    {
        Assert.Equal("1961-Q1", TimeIndex.Quarterly(1960, 3, 2).Label(2));
        Assert.Equal("1961-01", TimeIndex.Monthly(1949, 1, 144).Label(144));
        Assert.Equal("1961", TimeIndex.Yearly(1960, 1).Label(1));
        Assert.Equal("145", TimeIndex.Count(144).Label(144));
        Assert.Equal("2024-01-15", TimeIndex.Weekdays(new DateOnly(2024, 1, 6), 5).Label(5));
        Assert.Equal(6, TimeIndex.Monthly(1949, 1, 144).WithPeriod(6).Period);
    }
}
