using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Batches;

public sealed class BatchCommandTests : IDisposable
{
    private static readonly string Mixed = ManySeries.Header + ManySeries.Rows("short", [1]) + ManySeries.Rows("good", ManySeries.Values(1)) + ManySeries.Rows("typo", ManySeries.Values(2)) + "typo,31,1O\n";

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
        JsonNode[] lines = [.. Tool.Pipe(Mixed, ManySeries.Fit("-", "--format", "json")).Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
        Assert.Equal(["short failed", "good ok", "typo failed"], lines.Select(line => $"{line["id"]} {line["status"]}"));
        Assert.Contains("'1O'", (string?)lines[2]["reason"], StringComparison.Ordinal);

        lines[1].AsObject().Remove("id");
        string alone = scratch.File("good.csv", ManySeries.Header + ManySeries.Rows("good", ManySeries.Values(1)));
        Assert.Equal(Tool.Json("arima", alone, "y", "--time", "t", "--order", "1,0,0").ToJsonString(), lines[1].ToJsonString());
    }

    [Fact]
    public void A_test_that_one_series_is_too_short_for_fails_only_that_series()
    {
        Tool run = Tool.Pipe(ManySeries.Header + ManySeries.Rows("a", ManySeries.Values(1, 12)) + ManySeries.Rows("b", ManySeries.Values(2, 90)), ManySeries.Fit("-", "--test", "ljung-box:20", "--format", "csv", "--table", "tests"));
        Assert.Matches("^id,name,statistic,df,df2,p,settings,status\na,,,,,,,failed\nb,ljung-box,.*,ok\n$", run.Output);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    [InlineData("text")]
    public void Output_does_not_depend_on_the_threads_or_on_the_grouping_of_rows(string format)
    {
        string grouped = ManySeries.Csv(40), byTime = ManySeries.Header + string.Concat(grouped.Split('\n')[1..^1].Select((line, i) => (line, i)).OrderBy(row => row.i % 30).Select(row => row.line + "\n"));
        Tool one = Tool.Pipe(grouped, ManySeries.Fit("-", "--format", format, "--threads", "1"));
        Assert.Equal(0, one.Status);
        Assert.Equal(one, Tool.Run(ManySeries.Fit(scratch.File("by-time.csv", byTime), "--format", format, "--threads", "6")));
    }

    [Fact]
    public void Shards_together_give_the_records_of_one_run()
    {
        string file = scratch.File("many.csv", ManySeries.Csv(30));
        string[] Rows(params string[] more) => Tool.Run(ManySeries.Fit(file, ["--format", "csv", .. more])).Output.Split('\n')[1..^1];
        string[][] shards = [Rows("--shard", "1/3"), Rows("--shard", "2/3"), Rows("--shard", "3/3")];
        Assert.All(shards, Assert.NotEmpty);
        Assert.Equal(Rows().Order(StringComparer.Ordinal), shards.SelectMany(rows => rows).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Future_values_are_each_series_own_or_common_to_all()
    {
        string rows = string.Concat(((string[])["a", "b"]).SelectMany(id => ManySeries.Values(1).Select((x, t) => Invariant($"{id},{t + 1},{(2 * x) + (0.01 * Math.Sin(t * t))},{x}\n"))));
        double[] Next(string future) => [.. Tool.Pipe("id,t,y,x\n" + rows, "arima", "-", "y ~ x", "--id", "id", "--time", "t", "--order", "0,0,0", "--horizon", "1", "--future", scratch.File("future.csv", future), "--format", "json")
            .Output.TrimEnd().Split('\n').Select(line => (double)JsonNode.Parse(line)!["forecast"]![0]!["value"]!)];
        Expect.Close([14, 24], Next("id,t,x\nb,31,12\na,31,7\n"), 0.01);
        Expect.Close([18, 18], Next("t,x\n31,9\n"), 0.01);
    }

    [Fact]
    public void The_summary_page_leads_with_the_failures()
    {
        Tool.Pipe(Mixed, ManySeries.Fit("-", "--horizon", "3", "--report", scratch.File("batch.html")));
        Assert.Matches("(?s)<h1>Batch of 3 series: 2 not ok</h1>\n<h2>Failures</h2>.*<td>short</td>.*<td>typo</td>.*Forecast of series good", File.ReadAllText(scratch.File("batch.html")));
    }

    [Fact]
    public void A_run_in_which_nothing_succeeds_keeps_an_earlier_file()
    {
        string output = scratch.File("out.csv", "earlier");
        Tool run = Tool.Pipe(ManySeries.Csv(3), ManySeries.Fit("-", "--fix", "ar9=0", "--format", "csv", "--output", output));
        Assert.Equal((3, "earlier"), (run.Status, File.ReadAllText(output)));
        Assert.Contains("keeps its earlier contents", run.Error, StringComparison.Ordinal);

        Tool.Refuses("absent.csv", ManySeries.Fit(scratch.File("absent.csv"), "--output", output));
        Assert.Equal("earlier", File.ReadAllText(output));
    }

    [Theory]
    [InlineData("--save is for one series", "--save", "m.json")]
    [InlineData("--residuals is for one series", "--residuals", "r.csv")]
    [InlineData("--plot is for one series", "--plot", "p.svg")]
    [InlineData("--resume needs --output", "--resume")]
    [InlineData("--shard takes K/N", "--shard", "3")]
    [InlineData("number of the shard is 0", "--shard", "0/2")]
    [InlineData("number of threads is 0", "--threads", "0")]
    [InlineData("time limit must be above zero", "--time-limit", "0")]
    public void Options_that_a_batch_cannot_honour_are_refused(string cause, params string[] options) => Tool.Refuses(cause, ManySeries.Fit(scratch.File("many.csv", ManySeries.Csv(2)), options));

    [Fact]
    public void Options_of_a_batch_are_refused_for_one_series() => Tool.Refuses("--shard needs many series", "arima", Samples.Classic("nile"), "--shard", "1/2");
}
