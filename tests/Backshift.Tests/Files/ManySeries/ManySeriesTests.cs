using Backshift.Data;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Files;

public sealed class ManySeriesTests
{
    private const string WideFile = "year,b,note,a / 2000,1,x, / 2001,2,x,5 / 2002,,x,6";
    private const string LongFile = "id,year,y / b,2000,1 / b,2001,2 / a,2001,5 / a,2002,6";

    private static readonly ReadOptions ById = new() { IdColumn = "id" };

    [Fact]
    public void Ungrouped_rows_give_the_series_of_grouped_ones_by_every_route()
    {
        const int SeriesCount = 1500;
        static IEnumerable<(int Series, int T)> RowsOf(int series) =>
            Enumerable.Range(0, 3 + (series % 4)).Select(t => (series, t));
        static string Line((int Series, int T) row) =>
            Invariant($"s{row.Series * 7 % SeriesCount},2020,{row.T + 1},x,{row.Series + (row.T / 8.0)}\n");
        static byte[] Csv(IEnumerable<(int Series, int T)> rows) =>
            Text.Bytes("id,year,month,note,y\n" + string.Concat(rows.Select(Line)));

        (int Series, int T)[] rows = [.. Enumerable.Range(0, SeriesCount).SelectMany(RowsOf)];
        byte[] grouped = Csv(rows);
        byte[] byTime = Csv(rows.OrderBy(row => row.T));
        List<string> expected = Text.Each(new MemoryStream(grouped), ById);
        Assert.Equal(SeriesCount, expected.Count);
        Assert.Equal("s7 monthly, 2020-01 to 2020-04: 1 1.125 1.25 1.375", expected[1]);

        Assert.Equal(expected, Text.Each(new Text.Pipe(grouped), ById));
        Assert.Equal(expected, Text.Each(new MemoryStream(byTime), ById));
        Assert.Equal(expected, Text.Each(new MemoryStream(Text.Gzip(byTime)), ById));
        Assert.Equal(expected, Text.Each(new Text.Pipe(byTime), ById with { Ungrouped = true }));
        Text.Refused(() => Text.Each(new Text.Pipe(byTime), ById), "'s0' returns at line 1502", "--ungrouped");

        // Runs this small make the sort merge several from the disk.
        using DataFile file = TableFile.Open(new MemoryStream(byTime), ById);
        Assert.Equal(expected, Text.Each(file.ReadEachId(runBytes: 50_000)));
        Assert.Equal(1, file.Progress);
    }

    [Fact]
    public void Even_a_pipe_that_is_held_whole_must_be_grouped()
    {
        var pipe = new Text.Pipe(Text.Bytes("id,t,y / a,1,1 / b,1,2 / a,2,3"));
        Text.Refused(() => Text.Each(pipe, ById), "--ungrouped");
    }

    [Theory]
    [InlineData("1")]
    [InlineData("\"1\"")]
    public void One_stray_row_far_down_joins_its_series(string strayId)
    {
        List<string> lines = [.. Enumerable.Range(0, 20_000).Select(i => Invariant($"{i / 100},{i % 100},1\r\n"))];
        lines.Insert(15_051, $"{strayId},100,7\r\n");

        List<string> all = Text.Each(Text.AsFile("id,t,y\r\n" + string.Concat(lines)), ById);

        Assert.Equal(200, all.Count);
        Assert.EndsWith(" 1 7", all[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_pipe_is_read_no_further_than_its_series_are_taken()
    {
        string rows = Text.Lines(100_000, i => $"{i / 10},{i % 10},1");
        var pipe = new Text.Pipe(Text.Bytes("id,t,y\n" + rows));
        using DataFile file = TableFile.Open(pipe, ById);

        Assert.Equal(["0", "1"], file.ReadEach().Take(2).Select(series => series.Id));
        Assert.InRange(pipe.Given, 1, 100_000);
        Assert.Null(file.Progress);
    }

    [Fact]
    public void A_fault_fails_only_its_own_series()
    {
        const string File =
            "id,t,y / a,1,1 / a,2,x / b,1,1 / b,1,2 / c,1,1 / c,oops,2 / d,1,1,5 / ,1,1 / "
            + "e,1,NA / f,2,4 / f,1,3 / Source: a report";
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

        List<string> all = Text.Each(Text.AsFile(File), ById);

        Assert.Equal(expected.Length, all.Count);
        Assert.All(expected.Zip(all), pair => Assert.StartsWith(pair.First, pair.Second, StringComparison.Ordinal));
    }

    [Fact]
    public void A_short_series_takes_the_order_of_dates_from_the_others()
    {
        const string File = "id,date,y / a,01/01/2020,1 / a,01/02/2020,2 / b,15/01/2020,3 / b,15/02/2020,4";
        Assert.Equal("a monthly, 2020-01-01 to 2020-02-01: 1 2", Text.Each(Text.AsFile(File), ById)[0]);
    }

    [Fact]
    public void First_rows_that_all_fall_on_one_date_impose_no_order()
    {
        static string Date(int month) => Invariant($"{(month % 12) + 1}/1/{2020 + (month / 12)}");
        const int SeriesCount = 1200;
        string rows = Text.Lines(14 * SeriesCount, i => $"s{i % SeriesCount},{Date(i / SeriesCount)},1");

        List<string> all = Text.Each(Text.AsFile("id,date,y\n" + rows), ById);

        Assert.StartsWith("s0 monthly, 2020-01-01 to 2021-02-01", all[0], StringComparison.Ordinal);
    }

    [Fact]
    public void The_layout_of_Python_forecasting_tools_needs_no_options()
    {
        List<string> all = Text.Each(Text.AsFile("unique_id,ds,y / 7,1,5 / 7,2,6 / 8,1,9"), options: null);
        Assert.Equal(["7 numbered, 1 to 2: 5 6", "8 numbered, 1 to 1: 9"], all);
    }

    [Fact]
    public void A_wide_file_equals_its_long_twin()
    {
        var wide = new ReadOptions { Wide = true };
        Assert.Equal(Text.Each(Text.AsFile(LongFile), ById), Text.Each(Text.AsFile(WideFile), wide));

        Table stacked = Text.Read(WideFile, wide);
        Table panel = Text.Read(LongFile, ById);
        Assert.Equal(panel.Numbers("y"), stacked.Numbers("y"));
        Assert.Equal(Enumerable.Range(0, 4).Select(panel.Where), Enumerable.Range(0, 4).Select(stacked.Where));
    }

    [Fact]
    public void A_column_that_the_formula_names_is_shared_and_is_no_series()
    {
        using DataFile file = TableFile.Open(Text.AsFile(WideFile), new() { Wide = true, Columns = ["y", "b"] });
        Assert.Equal(["y", "b"], Assert.Single(file.ReadEach()).Load().ColumnNames);
    }

    [Fact]
    public void Reading_can_be_cancelled()
    {
        var options = new ReadOptions { IdColumn = "id", Cancellation = new CancellationToken(canceled: true) };
        using DataFile file = TableFile.Open(Text.AsFile("id,t,y / a,1,1"), options);
        Assert.Throws<OperationCanceledException>(() => file.ReadEach().ToList());
    }

    [Fact]
    public void The_sample_panel_is_read_with_no_time_named()
    {
        Table table = Samples.Read("state-production", new() { IdColumn = "state" });
        Assert.Equal(48, table.Units!.Count);
        Assert.Equal("yearly, 1970 to 1986", table.Time.ToString());
        Assert.Equal(15032.67, table.Numbers("pcap")[0]);
    }
}
