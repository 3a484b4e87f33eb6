using System.Globalization;
using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class SubtotalCommandTests
{
    private static readonly string Sales = Path.Combine(Samples.Root, "data", "examples", "regional-sales.csv");
    private static readonly string[] Subtotals = ["--id", "region,product", "--subtotals"];

    [Fact]
    public void The_budget_of_the_total_is_the_sum_of_those_of_the_series()
    {
        Tool run = Tool.Run([
            "forecast",
            Sales,
            "sales",
            .. Subtotals,
            "--through",
            "2025",
            "--total",
            "--format",
            "json",
        ]);

        JsonNode[] records = [.. run.Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
        double ofSeries = records
            .Where(record => record["summed_over"] is null)
            .Sum(record => (double)record["total"]!["mean"]!);
        Assert.Equal(0, run.Status);
        Assert.Equal(
            ("/", "", ""),
            ((string?)records[0]["id"], (string?)records[0]["region"], (string?)records[0]["product"])
        );
        Assert.Equal("2025-12", (string?)records[0]["total"]!["to"]);
        Assert.Equal(ofSeries, (double)records[0]["total"]!["mean"]!, 1e-8);
        Assert.Equal(6, (int)records[0]["reconciliation"]!["series"]!);
    }

    [Fact]
    public void Rows_before_the_sample_count_in_what_has_happened()
    {
        string[] options = ["--sum-by", "year", "--from", "2024-03", "--horizon", "1", "--format", "json"];

        Tool run = Tool.Run(["forecast", Sales, "sales", .. Subtotals, .. options]);

        double thisYear = File.ReadLines(Sales)
            .Where(line => line.StartsWith("2024", StringComparison.Ordinal))
            .Sum(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture));
        Assert.Equal(thisYear, (double)JsonNode.Parse(run.Output.Split('\n')[0])!["sums"]![0]!["actual"]!);
        Assert.DoesNotContain("partial-period", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_series_shows_in_the_status_of_its_totals_and_of_the_run()
    {
        string input = File.ReadAllText(Sales) + "2024-01,South,oil,1O\n";

        Tool run = Tool.Pipe(
            input,
            ["forecast", "-", "sales", .. Subtotals, "--ungrouped", "--horizon", "1", "--format", "csv"]
        );

        Assert.Equal(3, run.Status);
        Assert.EndsWith(",fallback,,", run.Output.Split('\n')[1], StringComparison.Ordinal);
        Assert.Matches("'Total': fallback: .*'South/oil'", run.Error);
    }

    [Fact]
    public void A_product_of_columns_is_summed_from_single_rows()
    {
        static string Row(int i) =>
            Invariant($"{new DateOnly(2024, 1, 1).AddDays(i / 4):O},{i % 2},{2 + (i % 4)},{10 + (i % 3)}\n");
        string orders = "day,shop,quantity,price\n" + string.Concat(Enumerable.Range(0, 4 * 140).Select(Row));

        Tool run = Tool.Pipe(
            orders,
            "forecast",
            "-",
            "quantity*price",
            "--id",
            "shop",
            "--aggregate",
            "week",
            "--subtotals",
            "--format",
            "csv"
        );

        string[] total = run.Output.Split('\n')[1].Split(',');
        Assert.Equal(0, run.Status);
        Assert.Equal("", total[0]);
        Assert.Equal(7 * 14 * 11, double.Parse(total[3], CultureInfo.InvariantCulture), 10.0);
    }

    [Fact]
    public void Sums_of_single_rows_run_on_with_zeros_to_the_latest()
    {
        static string Order(string shop, int month) =>
            Invariant($"{new DateOnly(2020, 1, 1).AddMonths(month):O},{shop},5\n");
        IEnumerable<string> daily = Enumerable
            .Range(0, 731)
            .Select(day => Invariant($"{new DateOnly(2020, 1, 1).AddDays(day):O},a,1\n"));
        string orders =
            "day,shop,y\n" + string.Concat(daily) + Order("b", 0) + Order("b", 3) + Order("b", 11) + Order("b", 16);

        Tool run = Tool.Pipe(
            orders,
            "forecast",
            "-",
            "y",
            "--id",
            "shop",
            "--aggregate",
            "month",
            "--subtotals",
            "--format",
            "json"
        );

        JsonNode rare = JsonNode.Parse(run.Output.Split('\n')[2])!;
        Assert.InRange((double)rare["forecast"]![0]!["mean"]!, 0.1, 2);
        Assert.Contains("run on with zeros to 2021-12", rare["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a total needs all its series", "--shard", "1/2")]
    [InlineData("every record depends on all the series", "--resume")]
    [InlineData("would not add up", "--paths", "10")]
    public void What_cannot_work_with_subtotals_is_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, ["forecast", Sales, "sales", .. Subtotals, .. options]);

    [Fact]
    public void One_series_has_no_subtotals() =>
        Tool.Refuses("--subtotals needs many series", "forecast", Samples.Classic("nile"), "--subtotals");
}
