using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public sealed class ManySeriesTests
{
    private static readonly ReadOptions ById = new() { IdColumn = "id" };

    [Fact]
    public void Ungrouped_rows_give_the_series_of_grouped_ones_by_every_route()
    {
        (int Id, int T)[] cells =
        [
            .. Enumerable.Range(0, 1500).SelectMany(id => Enumerable.Range(0, 3 + (id % 4)).Select(t => (id, t))),
        ];
        byte[] Csv(IEnumerable<(int Id, int T)> rows) =>
            Text.Bytes(
                "id,year,month,note,y\n"
                    + string.Concat(
                        rows.Select(c => Invariant($"s{c.Id * 7 % 1500},2020,{c.T + 1},x,{c.Id + (c.T / 8.0)}\n"))
                    )
            );
        byte[] grouped = Csv(cells),
            byTime = Csv(cells.OrderBy(c => c.T));
        List<string> expected = Text.Each(new MemoryStream(grouped), ById);
        Assert.Equal(1500, expected.Count);
        Assert.Equal("s7 monthly, 2020-01 to 2020-04: 1 1.125 1.25 1.375", expected[1]);
        Assert.Equal(expected, Text.Each(new Text.Pipe(grouped), ById));
        Assert.Equal(expected, Text.Each(new MemoryStream(byTime), ById));
        Assert.Equal(expected, Text.Each(new MemoryStream(FormatTests.Gzip(byTime)), ById));
        Assert.Equal(expected, Text.Each(new Text.Pipe(byTime), ById with { Ungrouped = true }));
        using DataFile file = TableFile.Open(new MemoryStream(byTime), ById);
        Assert.Equal(expected, Text.Each(file.ReadEachId(runBytes: 50_000)));
        Assert.Equal(1, file.Progress);
        Expect.Refused(() => Text.Each(new Text.Pipe(byTime), ById), "'s0' returns at line 1502", "--ungrouped");
        Expect.Refused(
            () => Text.Each(new Text.Pipe(Text.Bytes("id,t,y / a,1,1 / b,1,2 / a,2,3")), ById),
            "--ungrouped"
        );
    }

    [Theory]
    [InlineData("1")]
    [InlineData("\"1\"")]
    public void One_stray_row_far_down_joins_its_series(string stray)
    {
        string rows = string.Concat(
            Enumerable
                .Range(0, 20_000)
                .Select(i => Invariant($"{i / 100},{i % 100},1\r\n{(i == 15_050 ? stray + ",100,7\r\n" : "")}"))
        );
        List<string> all = Text.Each(new MemoryStream(Text.Bytes("id,t,y\r\n" + rows)), ById);
        Assert.Equal(200, all.Count);
        Assert.EndsWith(" 1 7", all[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_pipe_is_read_no_further_than_its_series_are_taken()
    {
        var pipe = new Text.Pipe(
            Text.Bytes(
                "id,t,y\n"
                    + string.Concat(Enumerable.Range(0, 100_000).Select(i => Invariant($"{i / 10},{i % 10},1\n")))
            )
        );
        using DataFile file = TableFile.Open(pipe, ById);
        Assert.Equal(["0", "1"], file.ReadEach().Take(2).Select(series => series.Id));
        Assert.InRange(pipe.Given, 1, 100_000);
        Assert.Null(file.Progress);
    }

    [Fact]
    public void A_fault_fails_only_its_own_series()
    {
        List<string> all = Text.Each(
            new MemoryStream(
                Text.Bytes(
                    "id,t,y / a,1,1 / a,2,x / b,1,1 / b,1,2 / c,1,1 / c,oops,2 / d,1,1,5 / ,1,1 / e,1,NA / f,2,4 / f,1,3 / Source: a report"
                )
            ),
            ById
        );
        string[] expected =
        [
            "a fails: Column 'y' has 'x' at 2",
            "b fails: The time 1 is repeated",
            "c fails: Line 7 has 'oops'",
            "d fails: Line 8 has 4 cells",
            " fails: Line 9 has no id",
            "e numbered, 1 to 1: NaN",
            "f numbered, 1 to 2: 3 4",
        ];
        Assert.Equal(expected.Length, all.Count);
        Assert.All(expected.Zip(all), pair => Assert.StartsWith(pair.First, pair.Second, StringComparison.Ordinal));
    }

    [Fact]
    public void A_short_series_takes_the_order_of_dates_from_the_others()
    {
        List<string> all = Text.Each(
            new MemoryStream(
                Text.Bytes("id,date,y / a,01/01/2020,1 / a,01/02/2020,2 / b,15/01/2020,3 / b,15/02/2020,4")
            ),
            ById
        );
        Assert.Equal("a monthly, 2020-01-01 to 2020-02-01: 1 2", all[0]);
    }

    [Fact]
    public void First_rows_that_all_fall_on_one_date_impose_no_order()
    {
        string rows = string.Concat(
            Enumerable
                .Range(0, 14 * 1200)
                .Select(i => Invariant($"s{i % 1200},{(i / 1200 % 12) + 1}/1/{2020 + (i / 1200 / 12)},1\n"))
        );
        Assert.StartsWith(
            "s0 monthly, 2020-01-01 to 2021-02-01",
            Text.Each(new MemoryStream(Text.Bytes("id,date,y\n" + rows)), ById)[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_layout_of_Python_forecasting_tools_needs_no_options() =>
        Assert.Equal(
            ["7 numbered, 1 to 2: 5 6", "8 numbered, 1 to 1: 9"],
            Text.Each(new MemoryStream(Text.Bytes("unique_id,ds,y / 7,1,5 / 7,2,6 / 8,1,9")), null)
        );

    [Fact]
    public void A_wide_file_equals_its_long_twin()
    {
        const string Wide = "year,b,note,a / 2000,1,x, / 2001,2,x,5 / 2002,,x,6",
            Long = "id,year,y / b,2000,1 / b,2001,2 / a,2001,5 / a,2002,6";
        Assert.Equal(
            Text.Each(new MemoryStream(Text.Bytes(Long)), ById),
            Text.Each(new MemoryStream(Text.Bytes(Wide)), new() { Wide = true })
        );
        Table stacked = Text.Read(Wide, new() { Wide = true }),
            panel = Text.Read(Long, ById);
        Assert.Equal(panel.Numbers("y"), stacked.Numbers("y"));
        Assert.Equal(Enumerable.Range(0, 4).Select(panel.Where), Enumerable.Range(0, 4).Select(stacked.Where));

        using DataFile file = TableFile.Open(
            new MemoryStream(Text.Bytes(Wide)),
            new() { Wide = true, Columns = ["y", "b"] }
        );
        Assert.Equal(["y", "b"], Assert.Single(file.ReadEach()).Load().ColumnNames);
    }

    [Fact]
    public void Reading_can_be_cancelled()
    {
        using DataFile file = TableFile.Open(
            new MemoryStream(Text.Bytes("id,t,y / a,1,1")),
            ById with
            {
                Cancellation = new CancellationToken(canceled: true),
            }
        );
        Assert.Throws<OperationCanceledException>(() => file.ReadEach().ToList());
    }

    [Fact]
    public void The_sample_panel_is_read_with_no_time_named()
    {
        Table table = Samples.Read("state-production", new() { IdColumn = "state" });
        Assert.Equal(
            (48, "yearly, 1970 to 1986", 15032.67),
            (table.Units!.Count, table.Time.ToString(), table.Numbers("pcap")[0])
        );
    }
}
