using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class MonthlyRunTests : IDisposable
{
    private const string LastSaved = "2024-06";

    private static readonly string Sales = Path.Combine(Samples.Root, "data", "examples", "regional-sales.csv");
    private static readonly string[] Lines = File.ReadAllLines(Sales);
    private static readonly string[] ById = ["--id", "region,product", "--horizon", "3", "--format", "json"];

    private readonly Scratch scratch = new();

    public MonthlyRunTests() => Models = scratch.File("models.jsonl", "");

    private string Models { get; }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--total")]
    [InlineData("--subtotals", "--sum-by", "year")]
    public void Nothing_new_gives_the_same_records_and_the_same_file(params string[] options)
    {
        Tool first = Tool.Run(["forecast", Sales, "sales", .. ById, .. options, "--save", Models, "--threads", "2"]);
        string saved = File.ReadAllText(Models);

        Tool again = Tool.Run(["forecast", Sales, .. ById, .. options, .. InPlace(), "--threads", "1"]);

        Assert.Equal((0, ""), (again.Status, again.Error));
        Assert.Equal(Figures(first), Figures(again));
        Assert.Equal(saved, File.ReadAllText(Models));
    }

    [Fact]
    public void A_series_is_forecast_as_its_own_saved_model_would()
    {
        string[] arima = ["sales", "--order", "0,1,1", "--to", LastSaved];
        string[] tea = [Sales, "--where", "region=North", "--where", "product=tea"];
        string single = scratch.File("tea.json", "");
        Tool.Run(["arima", Sales, .. arima, .. ById, "--save", Models]);
        Tool.Json(["arima", .. tea, .. arima, "--save", single]);

        Tool batch = Tool.Run(["forecast", Rows(IsLater), .. ById, "--model", Models]);

        JsonNode alone = Tool.Json(["forecast", .. tea, "--model", single, "--horizon", "3"]);
        Assert.Equal(alone["forecast"]!.ToJsonString(), Records(batch)["North/tea"]["forecast"]!.ToJsonString());
        Tool.Refuses("--model is for one series", ["forecast", Sales, .. ById, "--model", single]);
        Tool.Refuses("models of many series", ["forecast", .. tea, "--model", Models]);
    }

    [Fact]
    public void Later_rows_in_any_order_give_the_budget_that_the_whole_history_does()
    {
        string[] budget = [.. ById, "--subtotals", "--sum-by", "year"];
        Tool.Run(["forecast", Sales, "sales", .. budget, "--from", "2021-03", "--to", LastSaved, "--save", Models]);

        Tool whole = Tool.Run(["forecast", Sales, .. budget, "--model", Models]);
        Tool later = Tool.Run(["forecast", Rows(IsLater), .. budget, "--model", Models]);

        Assert.Equal(Figures(whole), Figures(later));
        Assert.DoesNotContain("changed-sum", later.Output, StringComparison.Ordinal);
        Assert.Equal(29816, (double)Records(later)["/"]["sums"]![0]!["actual"]!);
    }

    [Fact]
    public void New_vanished_and_failed_series_are_told_and_none_is_lost()
    {
        string june = Rows(line => !IsLater(line) && !line.Contains("South,tea"), "2024-06,West,oil,1O");
        Assert.Equal(3, Tool.Run(["forecast", june, "log(sales)", .. ById, "--save", Models]).Status);

        string july = Rows(line => !line.Contains("North,tea"), "2024-07,West,oil,10", "2024-08,West,oil,12");
        Tool run = Tool.Run(["forecast", july, .. ById, .. InPlace()]);

        Dictionary<string, JsonNode> records = Records(run);
        Assert.Contains("new-series", Codes(records["South/tea"]));
        Assert.Contains("log(sales)", records["South/tea"].ToJsonString(), StringComparison.Ordinal);
        Assert.Contains("vanished-series", Codes(records["North/tea"]));
        Assert.Equal("2024-07", (string?)records["North/tea"]["forecast"]![0]!["time"]);
        Assert.Contains("failed-before", Codes(records["West/oil"]));
        Assert.Matches("new-series 1.*vanished-series 1", run.Error);
        Assert.DoesNotContain(
            "-series",
            Tool.Run(["forecast", Rows(_ => true, "2024-09,West,oil,9"), .. ById, "--model", Models]).Error
        );
    }

    [Fact]
    public void A_vanished_series_stays_in_its_totals_and_a_new_one_joins_them()
    {
        string june = Rows(line => !IsLater(line) && !line.Contains("South,tea"));
        Tool.Run(["forecast", june, "sales", .. ById, "--subtotals", "--save", Models]);

        string later = Rows(line => line.Contains("South,tea") || (IsLater(line) && !line.Contains("North,tea")));
        Dictionary<string, JsonNode> records = Records(
            Tool.Run(["forecast", later, .. ById, "--subtotals", .. InPlace()])
        );

        static double Mean(JsonNode record) => (double)record["forecast"]![0]!["mean"]!;
        Assert.Equal(6, (int)records["/"]["reconciliation"]!["series"]!);
        Assert.Equal(Mean(records["North/tea"]) + Mean(records["South/tea"]), Mean(records["/tea"]), 1e-8);
        Assert.True(Mean(records["North/tea"]) > 0);
        Assert.Matches("gained .*South/tea.*no rows .*North/tea.*afresh", records["/"]["warnings"]!.ToJsonString());
        Tool.Refuses("saved with subtotals", ["forecast", Sales, .. ById, .. InPlace()]);
    }

    [Fact]
    public void A_series_with_no_sale_in_a_month_of_single_rows_has_sold_nothing()
    {
        static string Sale(int i) =>
            Invariant($"{new DateOnly(2023, 1, 1).AddDays(i / 3):O},{i % 3},{1 + (i % 7)},{9 + (i % 5)}\n");
        const string Header = "day,shop,quantity,price\n";
        string year = string.Concat(Enumerable.Range(0, 3 * 365).Select(Sale));
        string january = string.Concat(Enumerable.Range(3 * 365, 3 * 31).Where(i => i % 3 > 0).Select(Sale));
        string[] monthly = ["--id", "shop", "--aggregate", "month", "--subtotals", "--format", "json"];
        Tool.Run(["forecast", scratch.File("year.csv", Header + year), "quantity*price", .. monthly, "--save", Models]);

        Tool Next(string rows) =>
            Tool.Run(["forecast", scratch.File("next.csv", Header + rows), .. monthly, "--model", Models]);
        Tool later = Next(january);

        Assert.Equal(0, later.Status);
        Assert.Equal(Figures(Next(year + january)), Figures(later));
    }

    [Fact]
    public void A_month_that_seems_partial_is_not_counted_twice()
    {
        static string Sale(int i) => Invariant($"{new DateOnly(2022, 1, 1).AddDays(i / 2):O},{i % 2},{7 + (i % 7)}\n");
        const string Header = "day,shop,quantity\n";
        string toMay = Header + string.Concat(Enumerable.Range(0, 2 * 882).Select(Sale));
        string june = Header + "2024-06-01,0,150\n2024-06-30,0,150\n2024-06-12,1,300\n";
        string[] monthly = ["--id", "shop", "--aggregate", "month", "--subtotals", "--sum-by", "year"];
        string[] budget = [.. monthly, "--horizon", "6", "--format", "json"];
        Tool.Run(["forecast", scratch.File("may.csv", toMay), "quantity", .. budget, "--save", Models]);

        Tool later = Tool.Run(["forecast", scratch.File("june.csv", june), .. budget, "--model", Models]);

        // Each shop sells 10 a day, and a month is 300.
        JsonNode year = Records(later)["1"]["sums"]![0]!;
        Assert.InRange((double)year["mean"]!, 3660 - 100, 3660 + 100);
        Assert.Equal(1522 + 300, (double)year["actual"]!);
    }

    [Fact]
    public void A_correction_among_the_latest_rows_reaches_the_actuals()
    {
        string[] budget = [.. ById, "--subtotals", "--sum-by", "year"];
        Tool first = Tool.Run(["forecast", Sales, "sales", .. budget, "--to", LastSaved, "--save", Models]);
        string old = Lines.Single(line => line.StartsWith("2024-05,North,tea,", StringComparison.Ordinal));

        string corrected = Rows(line => line.StartsWith(LastSaved, StringComparison.Ordinal), "2024-05,North,tea,0");
        Tool again = Tool.Run(["forecast", corrected, .. budget, "--model", Models]);

        static double Actual(Tool run) => (double)Records(run)["/"]["sums"]![0]!["actual"]!;
        Assert.Equal((double)JsonNode.Parse(old.Split(',')[3])!, Actual(first) - Actual(again), 1e-8);
        Assert.Contains("changed-sum", Codes(Records(again)["/"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_model_of_a_few_rows_is_fitted_again_when_its_history_is_at_hand(bool hasSubtotals)
    {
        static bool IsRecent(string line) => line.StartsWith("2024", StringComparison.Ordinal);
        string[] options = hasSubtotals ? [.. ById, "--subtotals"] : ById;
        Tool.Run(["forecast", Rows(IsRecent), "sales", .. options, "--to", LastSaved, "--save", Models]);

        Tool afresh = Tool.Run(["forecast", Rows(IsRecent), "sales", .. options]);
        Tool whole = Tool.Run(["forecast", Rows(IsRecent), .. options, "--model", Models]);
        Tool later = Tool.Run(["forecast", Rows(IsLater), .. options, "--model", Models]);

        Assert.Equal(Figures(afresh), Figures(whole));
        Assert.Equal(hasSubtotals, Figures(afresh).SequenceEqual(Figures(later)));
        Assert.Equal(!hasSubtotals, later.Output.Contains("fitted to only 6 observations", StringComparison.Ordinal));
    }

    [Fact]
    public void Shares_of_one_file_have_each_series_once_and_what_cannot_work_is_refused()
    {
        Tool.Run(["regress", Sales, "sales ~ trend", .. ById, "--save", Models]);
        string saved = File.ReadAllText(Models);
        string[] forecast = ["forecast", Sales, .. ById];

        string Share(int k) => Tool.Run([.. forecast, "--model", Models, "--shard", Invariant($"{k}/2")]).Output;
        Assert.Equal(
            Tool.Run([.. forecast, "--model", Models]).Output.Split('\n').Order(),
            (Share(1) + Share(2)).Split('\n').Order()
        );
        Tool.Refuses("other shares", [.. forecast, .. InPlace(), "--shard", "1/2"]);
        Tool.Refuses("--resume cannot be used with --save", [.. forecast, .. InPlace(), "--resume"]);
        Tool.Refuses("saved without subtotals", [.. forecast, .. InPlace(), "--subtotals"]);
        Tool.Refuses("its own formula", ["forecast", Sales, "log(sales)", .. ById, .. InPlace()]);
        Tool.Refuses("saved by 'region,product'", ["forecast", Sales, "--id", "product,region", .. InPlace()]);
        Assert.Equal(saved, File.ReadAllText(Models));
    }

    private static bool IsLater(string line) => string.CompareOrdinal(line[..LastSaved.Length], LastSaved) > 0;

    private static Dictionary<string, JsonNode> Records(Tool run) =>
        run
            .Output.TrimEnd()
            .Split('\n')
            .Select(line => JsonNode.Parse(line)!)
            .ToDictionary(record => (string)record["id"]!);

    private static string[] Figures(Tool run) =>
        [.. Records(run).Values.Select(record => $"{record["forecast"]} {record["total"]} {record["sums"]}")];

    private static IEnumerable<string?> Codes(JsonNode record) =>
        record["warnings"]!.AsArray().Select(warning => (string?)warning!["code"]);

    private string[] InPlace() => ["--model", Models, "--save", Models];

    /// <summary>A file of some of the rows, with the ids in another order, and then further rows.</summary>
    private string Rows(Func<string, bool> isKept, params string[] further)
    {
        IEnumerable<string> kept = Lines
            .Skip(1)
            .Where(isKept)
            .OrderByDescending(line => line.Split(',')[2], StringComparer.Ordinal);
        return scratch.File("rows.csv", string.Join('\n', [Lines[0], .. kept, .. further, ""]));
    }
}
