using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class BatchCommandTests : IDisposable
{
    private static readonly string GoodRows = ManySeries.Rows("good", ManySeries.Values(1));

    /// <summary>A series that is too short, a good one, and one with a letter O in its last number.</summary>
    private static readonly string Mixed = string.Concat(
        ManySeries.Header,
        ManySeries.Rows("short", [1]),
        GoodRows,
        ManySeries.Rows("typo", ManySeries.Values(2)),
        "typo,31,1O\n"
    );

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Csv_has_a_row_for_a_failed_series_and_the_reason_is_among_the_messages()
    {
        Tool run = Tool.Pipe(Mixed, ManySeries.Fit("-", "--format", "csv", "--horizon", "2"));

        string[] lines = run.Output.Split('\n');
        Assert.Equal(3, run.Status);
        Assert.Equal(["id,time,value,mean,lo80,hi80,lo95,hi95,model,status", "short,,,,,,,,,failed"], lines[..2]);
        Assert.Matches("^good,31,([0-9.]+,){6}\"ARIMA\\(1,0,0\\).*\",ok$", lines[2]);
        Assert.Equal(["typo,,,,,,,,,failed", ""], lines[4..]);
        Assert.Matches("'typo': failed: .*'1O'", run.Error);
        Assert.Contains("3 series: 1 ok, 2 failed.", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_line_of_json_is_the_result_of_that_series_alone_with_its_id()
    {
        JsonNode[] records = JsonRecords(Mixed, ManySeries.Fit("-"));

        IEnumerable<string> statuses = records.Select(record => $"{record["id"]} {record["status"]}");
        Assert.Equal(["short failed", "good ok", "typo failed"], statuses);
        Assert.Contains("'1O'", (string?)records[2]["reason"], StringComparison.Ordinal);

        string file = scratch.File("good.csv", ManySeries.Header + GoodRows);
        JsonNode alone = Tool.Json("arima", file, "y", "--time", "t", "--order", "1,0,0");
        records[1].AsObject().Remove("id");
        Assert.Equal(alone.ToJsonString(), records[1].ToJsonString());
    }

    [Fact]
    public void A_test_that_one_series_is_too_short_for_fails_only_that_series()
    {
        string shorter = ManySeries.Rows("a", ManySeries.Values(1, length: 12));
        string longer = ManySeries.Rows("b", ManySeries.Values(2, length: 90));
        string[] args = ManySeries.Fit("-", "--test", "ljung-box:20", "--format", "csv", "--table", "tests");

        Tool run = Tool.Pipe(ManySeries.Header + shorter + longer, args);

        Assert.Matches("^id,name,statistic,df,df2,p,settings,status\na,,,,,,,failed\nb,ljung-box,.*,ok\n$", run.Output);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("text")]
    public void Output_does_not_depend_on_the_threads_or_on_the_grouping_of_rows(string format)
    {
        const int SeriesLength = 30;
        string grouped = ManySeries.Csv(40);
        string[] rows = grouped.Split('\n')[1..^1];
        IEnumerable<string> byTime = rows.Index()
            .OrderBy(row => row.Index % SeriesLength)
            .Select(row => row.Item + "\n");
        string interleaved = scratch.File("by-time.csv", ManySeries.Header + string.Concat(byTime));

        Tool oneThread = Tool.Pipe(grouped, ManySeries.Fit("-", "--format", format, "--threads", "1"));
        Tool sixThreads = Tool.Run(ManySeries.Fit(interleaved, "--format", format, "--threads", "6"));

        Assert.Equal(0, oneThread.Status);
        Assert.Equal(oneThread, sixThreads);
    }

    [Fact]
    public void Shards_together_give_the_records_of_one_run()
    {
        string[] batch = ManySeries.Fit(scratch.File("many.csv", ManySeries.Csv(30)), "--format", "csv");
        string[] Rows(params string[] more) => Tool.Run([.. batch, .. more]).Output.Split('\n')[1..^1];

        string[][] shards = [Rows("--shard", "1/3"), Rows("--shard", "2/3"), Rows("--shard", "3/3")];

        Assert.All(shards, Assert.NotEmpty);
        IEnumerable<string> joined = shards.SelectMany(rows => rows);
        Assert.Equal(Rows().Order(StringComparer.Ordinal), joined.Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("id,t,x\nb,31,12\na,31,7\n", 14, 24)]
    [InlineData("t,x\n31,9\n", 18, 18)]
    public void Future_values_are_each_series_own_or_common_to_all(string future, double nextOfA, double nextOfB)
    {
        // In both series y is twice x, with a little noise.
        static string Line(string id, int t, double x) =>
            Invariant($"{id},{t + 1},{(2 * x) + (0.01 * Math.Sin(t * t))},{x}\n");
        static string Rows(string id) => string.Concat(ManySeries.Values(1).Select((x, t) => Line(id, t, x)));
        string[] fit = ["arima", "-", "y ~ x", "--id", "id", "--time", "t", "--order", "0,0,0"];
        string[] forecast = ["--horizon", "1", "--future", scratch.File("future.csv", future)];

        JsonNode[] records = JsonRecords("id,t,y,x\n" + Rows("a") + Rows("b"), [.. fit, .. forecast]);

        double[] next = Array.ConvertAll(records, record => (double)record["forecast"]![0]!["value"]!);
        Expect.Close([nextOfA, nextOfB], next, 0.01);
    }

    [Fact]
    public void The_page_names_the_failures_beside_the_total_and_lists_them_first()
    {
        string page = scratch.File("batch.html");
        Tool.Pipe(Mixed, ManySeries.Fit("-", "--horizon", "3", "--report", page));

        const string Lead = "1 of the 3 series.*2 series failed, and are in none.*<h3>Failed</h3>";
        Assert.Matches($"(?s){Lead}.*<td>short</td>.*<td>typo</td>.*<figcaption>good", File.ReadAllText(page));
    }

    [Fact]
    public void A_run_in_which_nothing_succeeds_keeps_an_earlier_file()
    {
        string output = scratch.File("out.csv", "earlier");
        string[] hopeless = ManySeries.Fit("-", "--fix", "ar9=0", "--format", "csv", "--output", output);

        Tool run = Tool.Pipe(ManySeries.Csv(3), hopeless);
        Assert.Equal(3, run.Status);
        Assert.Equal("earlier", File.ReadAllText(output));
        Assert.Contains("keeps its earlier contents", run.Error, StringComparison.Ordinal);

        Tool.Refuses("absent.csv", ManySeries.Fit(scratch.File("absent.csv"), "--output", output));
        Assert.Equal("earlier", File.ReadAllText(output));
    }

    [Theory]
    [InlineData("--residuals is for one series", "--residuals", "r.csv")]
    [InlineData("--plot is for one series", "--plot", "p.svg")]
    [InlineData("--resume needs --output", "--resume")]
    [InlineData("--shard takes K/N", "--shard", "3")]
    [InlineData("number of the shard is 0", "--shard", "0/2")]
    [InlineData("number of threads is 0", "--threads", "0")]
    [InlineData("time limit must be above zero", "--time-limit", "0")]
    public void Options_that_a_batch_cannot_honour_are_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, ManySeries.Fit(scratch.File("many.csv", ManySeries.Csv(2)), options));

    [Fact]
    public void Options_of_a_batch_are_refused_for_one_series() =>
        Tool.Refuses("--shard needs many series", "arima", Samples.Classic("nile"), "--shard", "1/2");

    private static JsonNode[] JsonRecords(string csv, string[] args)
    {
        string[] lines = Tool.Pipe(csv, [.. args, "--format", "json"]).Output.TrimEnd().Split('\n');
        return Array.ConvertAll(lines, line => JsonNode.Parse(line)!);
    }
}
