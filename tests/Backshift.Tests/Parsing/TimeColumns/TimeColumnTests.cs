using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Files;

namespace Backshift.Tests.Parsing;

public sealed class TimeColumnTests
{
    [Theory]
    [InlineData("when", "1949-11|1949-12|1950-01", "monthly, 1949-11 to 1950-01")]
    [InlineData("when", "1949M11|1949m12|1950M1", "monthly, 1949-11 to 1950-01")]
    [InlineData("when", "Nov 1949|December 1949|1950 JAN", "monthly, 1949-11 to 1950-01")]
    [InlineData("when", "Nov-49|Dec-49|Jan-50", "monthly, 1949-11 to 1950-01")]
    [InlineData("when", "Okt. 1949|Nov. 1949|Dez. 1949", "monthly, 1949-10 to 1949-12")]
    [InlineData("when", "11/1949|12/1949|1/1950", "monthly, 1949-11 to 1950-01")]
    [InlineData("when", "194911|194912|195001", "monthly, 1949-11 to 1950-01")]
    [InlineData("time", "1949.83|1949.92|1950", "monthly, 1949-11 to 1950-01")]
    [InlineData("time", "1949.875|1949.958|1950.042", "monthly, 1949-11 to 1950-01")]
    [InlineData("date", "1949.09|1949.1|1949.11", "monthly, 1949-09 to 1949-11")]
    [InlineData("when", "1950-Q4|1951Q1|Q2 1951|3Q51", "quarterly, 1950-Q4 to 1951-Q3")]
    [InlineData("obs", "1950:3|1950:4|1951:1", "quarterly, 1950-Q3 to 1951-Q1")]
    [InlineData("year", "1950.3|1950.4|1951.1", "quarterly, 1950-Q3 to 1951-Q1")]
    [InlineData("time", "1950.5|1950.75|1951", "quarterly, 1950-Q3 to 1951-Q1")]
    [InlineData("quarter", "19503|19504|19511", "quarterly, 1950-Q3 to 1951-Q1")]
    [InlineData("when", "1871|1872|1873", "yearly, 1871 to 1873")]
    [InlineData("year", "1871.0|1872.0|1874.0", "yearly, 1871 to 1874")]
    [InlineData("year", "2010/11|2011/12|2012/13", "yearly, 2010 to 2012")]
    [InlineData("t", "5|6|7", "numbered, 5 to 7")]
    [InlineData("day", "20001|20002|20003", "numbered, 20001 to 20003")]
    [InlineData("when", "2020-W52|2020-W53|2021-W01", "weekly, 2020-12-21 to 2021-01-04")]
    [InlineData("when", "20240228|20240229|20240301|20240302", "daily, 2024-02-28 to 2024-03-02")]
    [InlineData("date", "45350|45351|45352|45353", "daily, 2024-02-28 to 2024-03-02")]
    [InlineData("month", "17899|17930|17958", "monthly, 1949-01-01 to 1949-03-01")]
    [InlineData("date", "45292.5|45292.541667|45292.583333", "hourly, 2024-01-01 12:00 to 2024-01-01 14:00")]
    [InlineData("timestamp", "1704067200|1704070800", "hourly, 2024-01-01 00:00+00:00 to 2024-01-01 01:00+00:00")]
    [InlineData("timestamp", "1704067200000|1704070800000", "hourly, 2024-01-01 00:00+00:00 to 2024-01-01 01:00+00:00")]
    [InlineData("when", "31 Jan 2024|29-Feb-24|\"Sunday, March 31st, 2024\"", "monthly, 2024-01-31 to 2024-03-31")]
    [InlineData("when", "2024/1/31|2024.02.29|2024年3月31日", "monthly, 2024-01-31 to 2024-03-31")]
    [InlineData("when", "01/11/1949|01/12/1949|01/01/1950", "monthly, 1949-11-01 to 1950-01-01")]
    [InlineData("when", "11/1/49|12/1/49|1/1/50", "monthly, 1949-11-01 to 1950-01-01")]
    [InlineData("when", "01.01.2020|01.02.2020|01.03.2020", "monthly, 2020-01-01 to 2020-03-01")]
    [InlineData("when", "24-01-30|24-01-31|24-02-01|24-02-02|24-02-03", "daily, 2024-01-30 to 2024-02-03")]
    [InlineData("when", "Nov-39|Dec-39|Jan-40", "monthly, 1939-11 to 1940-01")]
    [InlineData(
        "when",
        "1/13/2024 11:00 PM|1/14/2024 12:00 AM|1/14/2024 1:00:00 am",
        "hourly, 2024-01-13 23:00 to 2024-01-14 01:00"
    )]
    [InlineData(
        "when",
        "2024-11-03T01:00-04:00|2024-11-03 01:00:00-0500|2024-11-03T07:00:00.000Z|2024-11-03T03:00-05",
        "hourly, 2024-11-03 00:00-05:00 to 2024-11-03 03:00-05:00"
    )]
    [InlineData(
        "when",
        "2024-11-02T00:00-04:00|2024-11-03T00:00-04:00|2024-11-04T00:00-05:00",
        "daily, 2024-11-02 to 2024-11-04"
    )]
    [InlineData("Year,Month", "1949,12|1950,Jan|1950,2", "monthly, 1949-12 to 1950-02")]
    [InlineData("Qtr,Year", "Q4,1949|Q1,1950|Q2,1950", "quarterly, 1949-Q4 to 1950-Q2")]
    [InlineData("year,period", "1949,M12|1950,M01|1950,M02", "monthly, 1949-12 to 1950-02")]
    [InlineData("a,b", "1949,11|1949,12|1950,1|1950,2", "monthly, 1949-11 to 1950-02")]
    [InlineData(
        "year,month,day,hour",
        "2024,1,31,22|2024,1,31,23|2024,2,1,0",
        "hourly, 2024-01-31 22:00 to 2024-02-01 00:00"
    )]
    [InlineData(
        "Date,Time",
        "31/01/2024,23:00|31/01/2024,23:30|01/02/2024,00:00",
        "every 30 minutes, 2024-01-31 23:00 to 2024-02-01 00:00"
    )]
    [InlineData("updated,year", "2024-05-05,1990|2024-05-05,1991|2024-05-05,1992", "yearly, 1990 to 1992")]
    [InlineData(
        "index,year,month,date",
        "0,1990,1,1990-01-31|1,1990,2,1990-02-28",
        "monthly, 1990-01-31 to 1990-02-28"
    )]
    public void Times_are_found_and_read_in_either_order_of_rows(string header, string times, string expected)
    {
        Table Read(IEnumerable<string> lines) => Text.Read($"{header},y\n{string.Join('\n', lines)}");
        string[] rows = [.. times.Split('|').Select((time, i) => Invariant($"{time},{(i * i) + 0.5}"))];

        Table table = Read(rows);
        Table reversed = Read(rows.Reverse());

        Assert.Equal(expected, table.Time.ToString());
        Assert.Equal("y", table.OnlySeries());
        Assert.Equal(Text.Describe(table), Text.Describe(reversed));
    }

    [Theory]
    [InlineData("date,y / 01/01/2020,1 / 01/02/2020,2 / 01/03/2020,3", "--date-order")]
    [InlineData("date,y / 13/01/2020,1 / 14/01/2020,2 / 01/15/2020,3", "01/15/2020")]
    [InlineData("date,y / 2020-01-02,1 / 13/01/2020,2 / 14/01/2020,3", "two ways")]
    [InlineData("date,y / Jan 01,1 / Jan 02,2 / Jan 03,3", "a day or a year")]
    [InlineData("month,y / Jan,1 / Feb,2 / Mar,3", "--time none")]
    [InlineData("time,y / 0.3,1 / 0.2,2 / 0.1,3", "--time none")]
    [InlineData("date,y / 2024-01-01T00:00Z,1 / 2024-01-01T01:00,2", "offset")]
    [InlineData(
        "date,y / 2024-11-03 00:00,1 / 2024-11-03 01:00,2 / 2024-11-03 01:00,3",
        "2024-11-03 01:00 is repeated"
    )]
    [InlineData("n,month,y / 1,1950-07,1 / 2,1950-08,2 / 3,1950-08,3 / 4,1950-09,3", "--aggregate")]
    public void Ambiguous_times_are_refused(string text, string cause) => Text.Refused(() => Text.Read(text), cause);

    [Fact]
    public void A_slip_among_numbered_months_is_named()
    {
        int[] months = [.. Enumerable.Range(0, 36).Select(t => 192601 + (t / 12 * 100) + (t % 12))];
        Table Read() => Text.Read("Date,y\n" + Text.Lines(months.Length, t => $"{months[t]},1"));
        Assert.Equal("monthly, 1926-01 to 1928-12", Read().Time.ToString());

        months[11] = 192613;

        Text.Refused(Read, "192613");
    }

    [Fact]
    public void Unnamed_years_are_the_time_unless_a_formula_or_the_user_says_otherwise()
    {
        const string File = "x,y / 2003,1 / 2002,5 / 2001,2 / 2000,7";

        Assert.Equal("yearly, 2000 to 2003: 7 2 5 1", Text.Describe(Text.Read(File)));
        Assert.Equal([1, 5, 2, 7], Text.Read(File, new() { Columns = ["y", "x"] })["y"]);
        Assert.Equal([1, 5, 2, 7], Text.Read(File, new() { TimeColumn = "none" })["y"]);
    }

    [Fact]
    public void Weak_evidence_never_takes_a_variable_for_the_time()
    {
        Table loneColumn = Text.Read("y / 2000 / 2001 / 2002 / 2003");
        Table namedInFormula = Text.Read("month,y / 1,5 / 2,6 / 1,7 / 2,9", new() { Columns = ["y", "month"] });
        Table irregular = Text.Read("x,y / 1710,5 / 1750,6 / 1755,7 / 1900,9");

        Assert.Equal("numbered, 1 to 4: 2000 2001 2002 2003", Text.Describe(loneColumn));
        Assert.True(namedInFormula.Time.IsImplied);
        Assert.True(irregular.Time.IsImplied);
    }

    [Fact]
    public void The_user_can_give_the_order_of_day_and_month()
    {
        Table table = Text.Read("date,y / 01/03/2020,1 / 01/04/2020,2", new() { DateOrder = DateOrder.MonthFirst });

        Assert.Equal("daily, 2020-01-03 to 2020-01-04", table.Time.ToString());
    }

    [Theory]
    [InlineData("a,y,b", "a,b")]
    [InlineData("year,y,month", "YEAR")]
    public void The_user_can_name_the_parts_of_the_time_or_only_the_first(string header, string time)
    {
        Table table = Text.Read($"{header} / 1990,7,1 / 1990,8,2", new() { TimeColumn = time });

        Assert.Equal("monthly, 1990-01 to 1990-02", table.Time.ToString());
    }

    [Fact]
    public void A_file_of_future_values_takes_only_the_options_that_fit_it()
    {
        var options = new ReadOptions
        {
            TimeColumn = "date",
            IdColumn = "shop",
            Sheet = "a",
            Lenient = true,
        };

        Table table = Text.Read("x,z / 1,5 / 2,3 / 3,8 / 4,1", options);

        Assert.True(table.Time.IsImplied);
        Assert.Equal([1, 2, 3, 4], table["x"]);
    }
}
