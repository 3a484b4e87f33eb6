using Backshift.Data;
using Backshift.Tests.Files;

namespace Backshift.Tests.Parsing;

/// <summary>What the reader takes for granted about a whole column, and says.</summary>
public sealed class ConventionTests
{
    private static readonly DateTime Start = new(2021, 5, 13);

    [Theory]
    [InlineData("SETTLEMENT_PERIOD", 2)]
    [InlineData("Period", 4)]
    [InlineData("Hour", 1)]
    public void Numbered_periods_run_on_through_both_changes_of_the_clocks(string name, int perHour)
    {
        string file = PeriodsFile(name, perHour, out int count);

        Table table = Text.Read(file);
        Table days = Text.Read(file, new() { Aggregation = Aggregation.Mean(CalendarUnit.Day) });

        Assert.Equal(Enumerable.Range(0, count).Select(t => (double)t), table["y"]);
        Assert.Contains("2021-10-31", Said(table), StringComparison.Ordinal);
        Assert.Equal("daily, 2021-03-26 to 2021-11-02", days.Time.ToString());
        Assert.Equal(Enumerable.Range(0, days.RowCount).Select(day => (double)day), days["own"]);
    }

    [Theory]
    [InlineData("SETTLEMENT_PERIOD", 2)]
    [InlineData("Hour", 1)]
    public void In_a_named_zone_numbered_periods_keep_their_local_times(string name, int perHour)
    {
        Table table = Text.Read(PeriodsFile(name, perHour, out _), new() { TimeZone = "Europe/London" });

        Table july = table.Between("2021-07-01", "2021-07-01");

        Assert.Equal("2021-07-01 00:00+01:00", table.Time.Label(july.Sample.Start));
        Assert.Equal([97.0], table["own"].Take(july.Sample.Start..july.Sample.End).Distinct());
    }

    [Fact]
    public void Readings_through_the_day_settle_the_order_of_day_and_month()
    {
        Table table = Text.Read(
            "time,y\n" + Text.Lines(72, t => $"{new DateTime(2021, 11, 3).AddHours(t):MM/dd/yyyy HH:mm},1")
        );

        Assert.Equal("hourly, 2021-11-03 00:00 to 2021-11-05 23:00", table.Time.ToString());
    }

    [Fact]
    public void Unnamed_numbers_that_may_be_times_newest_first_are_refused()
    {
        string days = Text.Lines(40, t => $"{Start.AddDays(-t):ddMMyy},1");
        string serials = Text.Lines(40, t => $"{45_000 - t},{t}");

        Text.Refused(() => Text.Read("x,y\n" + days), "--time-format");
        Text.Refused(() => Text.Read("x,y\n" + serials), "newest", "name it with --time");
        Assert.Equal(39, Text.Read("x,y\n" + serials, new() { TimeColumn = "x" })["y"][0]);
    }

    [Theory]
    [InlineData(4, "monthly, 2017-04 to 2020-03", "from April")]
    [InlineData(10, "monthly, 2016-10 to 2019-09", "from October")]
    public void The_order_of_the_rows_shows_where_a_fiscal_year_starts(int first, string expected, string said)
    {
        Table table = Text.Read(
            "Year,Month,y\n" + Text.Lines(36, t => $"{2017 + (t / 12)},{((first - 1 + t) % 12) + 1},{t}")
        );

        Assert.Equal(expected, table.Time.ToString());
        Assert.Equal(Enumerable.Range(0, 36).Select(t => (double)t), table["y"]);
        Assert.Contains(said, Said(table), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Month", "2020,8|2020,9|2021,10|2021,11", "monthly, 2020-08 to 2020-11")]
    [InlineData("Quarter", "2017,Q2|2017,Q3|2017,Q4|2017,Q1|2018,Q2", "quarterly, 2017-Q2 to 2018-Q2")]
    public void Any_step_that_is_off_by_a_year_shows_a_fiscal_year(string part, string times, string expected)
    {
        Table table = Text.Read($"Year,{part},y / {times.Replace("|", ",1 / ")},1");

        Assert.Equal(expected, table.Time.ToString());
        Assert.Contains("fiscal year from", Said(table), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2019-08|2019-09", "Year,Month,y / 2020,10,1 / 2020,11,2", "fiscal year")]
    [InlineData("2019-11|2019-12", "Year,Month,y / 2019,1,1 / 2019,2,2", "fiscal year")]
    [InlineData("2026-01-11|2026-01-18", "Year,Week,y / 2026,4,1 / 2026,5,2", "epiweek")]
    [InlineData("2019-08|2019-09", "Year,Month,y / 2019,10,1 / 2019,11,2", null)]
    [InlineData("2026-01-11|2026-01-18", "Year,epiweek,y / 2026,4,1 / 2026,5,2", null)]
    [InlineData("2026-01-05|2026-01-12", "Year,Week,y / 2026,4,1 / 2026,5,2", null)]
    public void A_few_new_rows_follow_the_data_or_are_refused(string times, string rows, string? cause)
    {
        Table data = Text.Read($"time,y / {times.Replace("|", ",7 / ")},8");
        Table Join() => TableJoin.Join(data, kept: 2, Text.Read(rows), follows: 2);

        if (cause is null)
        {
            Assert.Equal([7, 8, 1, 2], Join()["y"]);
        }
        else
        {
            Text.Refused(Join, cause);
        }
    }

    [Fact]
    public void Shuffled_months_are_never_taken_for_a_fiscal_year()
    {
        var random = new Random(4);
        int[] months = [.. Enumerable.Range(0, 14)];
        for (int trial = 0; trial < 100; trial++)
        {
            random.Shuffle(months);
            string rows = Text.Lines(months.Length, i => $"{2017 + (months[i] / 12)},{(months[i] % 12) + 1},1");

            Assert.Equal("monthly, 2017-01 to 2018-02", Text.Read("Year,Month,y\n" + rows).Time.ToString());
        }
    }

    [Theory]
    [InlineData(15, 0, "every 15 s, 2021-05-13 00:00:00 to 2021-05-13 00:14:45")]
    [InlineData(3600, 1800, "hourly, 2021-05-13 00:30 to 2021-05-15 11:30")]
    public void Stamps_near_a_schedule_are_moved_onto_it(int step, int phase, string expected)
    {
        var random = new Random(6);
        string Line(int t) => Invariant($"{Start.AddSeconds(phase + (t * step) + random.NextDouble() - 0.3):O},{t}");

        Table table = Text.Read(
            "time,y\n" + string.Join('\n', Enumerable.Range(0, 60).Where(t => t != 20).Select(Line))
        );

        Assert.Equal(expected, table.Time.ToString());
        Assert.Equal(Enumerable.Range(0, 60).Select(t => t == 20 ? double.NaN : t), table["y"]);
        Assert.Contains("moved", Said(table), StringComparison.Ordinal);
    }

    [Fact]
    public void Stamps_that_keep_to_no_schedule_are_refused_and_can_be_summed_by_minutes()
    {
        var random = new Random(7);
        double[] seconds = [0, .. Enumerable.Range(0, 500).Select(_ => 3600 * random.NextDouble()).Order(), 3599.9];
        string file = "time,y\n" + Text.Lines(seconds.Length, i => $"{Start.AddSeconds(seconds[i]):O},1");

        Table table = Text.Read(
            file,
            new() { Aggregation = Aggregation.Sum(CalendarUnit.Minute) with { Minutes = 15 } }
        );

        Assert.Throws<InputException>(() => Text.Read(file));
        Assert.Equal("every 15 minutes, 2021-05-13 00:00 to 2021-05-13 00:45", table.Time.ToString());
        Assert.Equal(seconds.GroupBy(second => (int)(second / 900)).Select(rows => (double)rows.Count()), table["y"]);
    }

    [Fact]
    public void Minutes_must_divide_a_day_and_need_their_unit()
    {
        Assert.Throws<InputException>(() => Aggregation.Sum(CalendarUnit.Minute) with { Minutes = 7 });
        Assert.Throws<InputException>(() => Aggregation.Sum(CalendarUnit.Day) with { Minutes = 5 });
    }

    [Fact]
    public void A_bound_is_halved_with_a_warning()
    {
        Table table = Text.Read("month,y / 2016-01,<1 / 2016-02,<1 / 2016-03,4");

        Assert.Equal([0.5, 0.5, 4], table["y"]);
        Assert.Contains("2 cells such as '<1'", Said(table), StringComparison.Ordinal);
    }

    [Fact]
    public void Among_text_a_bound_or_a_scale_is_a_label()
    {
        string[] ages = ["<18", "18-24", "25-34", "35-44", "45-54", "55-64", "65 or more", "unknown", "all", "3M"];

        Table table = Text.Read("age,y\n" + Text.Lines(ages.Length, i => $"{ages[i]},1"));

        Assert.Equal(ages.Order(), table.Find("age").Levels!.Order());
        Assert.Empty(table.Notices);
    }

    [Fact]
    public void A_column_of_codes_is_a_series_only_if_it_is_named()
    {
        Table unreadable = Text.Read("year,Region Code,y / 2001,11,3 kg / 2002,12,4 kg / 2003,11,5 kg");

        Text.Refused(unreadable.OnlySeries, "'3 kg'", "'Region Code'");
        Assert.Equal([11, 12, 11], unreadable["Region Code"]);
        Assert.Equal("y", Text.Read("year,store_id,y / 2001,11,3 / 2002,11,4").OnlySeries());
    }

    private static string Said(Table table) => Assert.Single(table.Notices).Message.Text;

    /// <summary>
    /// Days from before the spring change to after the autumn one. Each row has its own day's number.
    /// </summary>
    private static string PeriodsFile(string name, int perHour, out int count)
    {
        var first = new DateTime(2021, 3, 26);
        List<string> lines = [];
        for (DateTime day = first; day <= new DateTime(2021, 11, 2); day = day.AddDays(1))
        {
            int hours = (day.Month, day.Day) switch
            {
                (3, 28) => 23,
                (10, 31) => 25,
                _ => 24,
            };
            for (int period = 1; period <= hours * perHour; period++)
            {
                lines.Add(Invariant($"{day:dd/MM/yyyy},{period},{lines.Count},{(day - first).Days}"));
            }
        }

        count = lines.Count;
        return $"Date,{name},y,own\n" + string.Join('\n', lines);
    }
}
