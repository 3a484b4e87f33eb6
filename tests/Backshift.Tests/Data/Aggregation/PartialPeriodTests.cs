using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Panel;
using Backshift.Tests.Files;
using Backshift.Tests.Support;
using static Backshift.Tests.Data.SalesLedger;

namespace Backshift.Tests.Data;

public sealed class PartialPeriodTests
{
    private static readonly Aggregation Monthly = Aggregation.Sum(CalendarUnit.Month);

    [Theory]
    [InlineData("daily", "2021-01-01", "2024-06-04", CalendarUnit.Month, "2021-01 to 2024-05")]
    [InlineData("daily", "2021-01-02", "2021-05-30", CalendarUnit.Month, "2021-02 to 2021-04")]
    [InlineData("daily", "2021-01-01", "2021-03-31", CalendarUnit.Month, "2021-01 to 2021-03")]
    [InlineData("daily", "2021-01-01", "2021-03-03", CalendarUnit.Week, "2021-01-04 to 2021-02-22")]
    [InlineData("daily", "2021-01-01", "2021-01-09", CalendarUnit.Day, "2021-01-01 to 2021-01-09")]
    [InlineData("weekdays", "2024-04-01", "2024-06-28", CalendarUnit.Month, "2024-04 to 2024-06")]
    [InlineData("weekdays", "2023-05-01", "2024-05-28", CalendarUnit.Month, "2023-05 to 2024-04")]
    [InlineData("weekdays", "2024-04-01", "2024-06-28", CalendarUnit.Week, "2024-04-01 to 2024-06-24")]
    [InlineData("weekdays", "2024-04-01", "2024-06-27", CalendarUnit.Week, "2024-04-01 to 2024-06-17")]
    [InlineData("weekdays", "2019-01-02", "2021-12-31", CalendarUnit.Month, "2019-01 to 2021-12")]
    [InlineData("weekly", "2024-01-02", "2024-06-25", CalendarUnit.Month, "2024-01 to 2024-06")]
    [InlineData("weekly", "2024-01-02", "2024-06-18", CalendarUnit.Month, "2024-01 to 2024-05")]
    [InlineData("monthly", "2020-02-01", "2020-03-01", CalendarUnit.Month, "2020-02 to 2020-03")]
    [InlineData("monthly", "2020-07-01", "2021-03-01", CalendarUnit.Quarter, "2020-Q3 to 2021-Q1")]
    [InlineData("monthly", "2020-01-01", "2022-11-01", CalendarUnit.Year, "2020 to 2021")]
    [InlineData("shop", "2024-01-01", "2024-03-05 23:00", CalendarUnit.Day, "2024-01-01 to 2024-03-05")]
    [InlineData("shop", "2024-01-01", "2024-03-02 23:00", CalendarUnit.Day, "2024-01-01 to 2024-03-02")]
    [InlineData("shop", "2024-01-01", "2024-03-05 13:00", CalendarUnit.Day, "2024-01-01 to 2024-03-04")]
    public void A_period_is_partial_only_where_rows_were_due(
        string kind,
        string from,
        string to,
        CalendarUnit unit,
        string expected
    )
    {
        Table table = Table.FromRecords(Sales(kind, from, to), aggregation: Aggregation.Sum(unit));

        Assert.EndsWith(expected, table.Time.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(20, 1)]
    [InlineData(200, 1)]
    [InlineData(4, 10)]
    public void Whole_months_of_random_sales_are_seldom_dropped(double burstsInMonth, int salesInBurst)
    {
        const int Series = 200;
        var random = new Random(5);
        var start = new DateTime(2022, 1, 1);
        int dropped = 0;
        for (int series = 0; series < Series; series++)
        {
            Sale[] sales =
            [
                .. Enumerable
                    .Range(0, (int)(24 * burstsInMonth))
                    .Select(_ => start.AddDays(729.9 * random.NextDouble()))
                    .SelectMany(time => Enumerable.Range(0, salesInBurst).Select(i => new Sale(time.AddMinutes(i), 1))),
            ];
            dropped += Table.FromRecords(sales, aggregation: Monthly).Notices.Count;
        }

        Assert.InRange(dropped / (2.0 * Series), 0, 0.03);
    }

    [Theory]
    [InlineData(4, 30)]
    [InlineData(20, 100)]
    [InlineData(28, 1000)]
    public void An_unfinished_month_of_growing_random_sales_is_dropped(int daysCovered, int salesInMonth)
    {
        var random = new Random(6);
        var start = new DateTime(2022, 1, 1);
        double days = 730 + daysCovered;
        Sale[] sales =
        [
            .. Enumerable
                .Range(0, 24 * salesInMonth)
                .Select(_ => new Sale(start.AddDays(days * Math.Sqrt(random.NextDouble())), 1)),
        ];

        Table table = Table.FromRecords(sales, aggregation: Monthly);

        Assert.EndsWith("to 2023-12", table.Time.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_kind_of_result_warns_of_a_dropped_period_which_is_the_first_forecast()
    {
        Table table = Table.FromRecords(Sales("daily", "2021-01-01", "2024-06-04"), aggregation: Monthly);
        MixtureFit automatic = new Forecaster().Fit(table, TestContext.Current.CancellationToken);
        var walk = new ArimaModel(0, 1, 0);
        IDescribable[] results =
        [
            automatic,
            walk.Fit(table, TestContext.Current.CancellationToken),
            Identification.Of(table, cancellation: TestContext.Current.CancellationToken),
            FractionalDifference.Of(table, 0.3),
            new Backtest { Model = walk }.Run(table, cancellation: TestContext.Current.CancellationToken),
        ];

        Assert.Equal("2024-06", automatic.Forecast(1)[0].Time);
        Assert.All(results, result => Assert.Single(result.Describe().Warnings, IsPartial));
    }

    [Fact]
    public void A_kept_period_is_the_sum_of_its_rows()
    {
        Sale[] sales = Sales("daily", "2024-01-01", "2024-06-04");

        Table table = Table.FromRecords(sales, aggregation: Monthly with { Partial = PartialPeriods.Keep });

        Assert.Equal(Total(sales, "2024-06-01", "2024-06-04"), table["amount"][^1]);
        Assert.Empty(table.Notices);
    }

    [Theory]
    [InlineData("daily", CalendarUnit.Month, "2024-06-01", "2024-06-01", "2024-06-30")]
    [InlineData("daily", CalendarUnit.Month, "2024-06-01", "2024-06-28", "2024-06-30")]
    [InlineData("shop", CalendarUnit.Day, "2024-06-03", "2024-06-03 11:00", "2024-06-03 23:00")]
    public void An_unfinished_period_does_not_spoil_a_saved_model(
        string kind,
        CalendarUnit unit,
        string start,
        string unfinished,
        string finished
    )
    {
        Table Read(string from, string to) =>
            Table.FromRecords(Sales(kind, from, to), time: "time", aggregation: Aggregation.Sum(unit));
        static FittedModel Reloaded(FittedModel model) => SavedModel.FromJson(SavedModel.ToJson(model));
        Table history = Read("2023-01-01", "2024-05-31 23:00");
        FittedModel saved = Reloaded(new ArimaModel(0, 1, 0).Fit(history, TestContext.Current.CancellationToken));

        FittedModel early = saved.Append(Read(start, unfinished));
        FittedModel late = Reloaded(early).Append(Read(start, finished));

        Assert.Contains(early.Warnings, IsPartial);
        Assert.Equal(saved.Forecast(1)[0].Value, early.Forecast(1)[0].Value);
        Assert.Equal(saved.Warnings, late.Warnings);
        Expect.Close(Total(Sales(kind, start, finished), start, finished), late.Forecast(1)[0].Value, 1e-9);
    }

    [Fact]
    public void A_batch_says_which_series_stop_early_and_runs_them_on_to_the_end_of_the_sample()
    {
        string[] lines = [.. Lines("old", "2024-02-09"), .. Lines("new", "2024-06-30")];
        string grouped = "id,day,y\n" + string.Join('\n', lines);
        string mixed = "id,day,y\n" + string.Join('\n', lines.OrderBy(line => line[4..14], StringComparer.Ordinal));
        using var scratch = new Scratch();
        string[] options = ["--id", "id", "--aggregate", "month", "--order", "0,1,0", "--horizon", "1"];
        JsonNode[] Run(string file, string input, params string[] more) =>
            [
                .. Tool.Pipe(input, ["arima", file, .. options, "--format", "json", .. more])
                    .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => JsonNode.Parse(line)!),
            ];

        string path = scratch.File("grouped.csv", grouped);
        foreach (JsonNode[] records in (JsonNode[][])[Run(path, ""), Run("-", grouped), Run("-", mixed)])
        {
            Assert.Contains("early-end", Codes(records[0]));
            Assert.DoesNotContain("early-end", Codes(records[1]));
        }

        Assert.Contains("different times", Tool.Run(["arima", path, .. options]).Error, StringComparison.Ordinal);
        JsonNode old = Run(path, "", "--to", "2024-06")[0];
        Assert.Equal("2024-07", (string?)old["forecast"]![0]!["time"]);
        Assert.Equal(0, (double)old["forecast"]![0]!["value"]!, 9);
        Assert.Empty(Codes(old).Intersect(["early-end", "partial-period"]));
    }

    [Fact]
    public void A_panel_s_units_lose_their_partial_periods_and_run_on_with_zeros()
    {
        string text = "id,day,y\n" + string.Join('\n', [.. Lines("old", "2024-02-09"), .. Lines("new", "2024-06-04")]);
        Table panel = Text.Read(text, new ReadOptions { IdColumn = "id", Aggregation = Monthly });
        var model = new PanelModel("y ~ trend");

        Table bounded = panel.Between(null, "2024-05");

        Assert.Equal([0, 17, 30], panel.Units!.Starts);
        Assert.Contains(model.Fit(panel, TestContext.Current.CancellationToken).Warnings, IsPartial);
        Assert.Equal([Total(Sales("daily", "2024-02-01", "2024-02-09")), 0, 0, 0], bounded.Numbers("y")[^4..]);
        Assert.Empty(bounded.Notices);
    }

    [Fact]
    public void The_tool_s_option_needs_aggregation_and_a_known_rule()
    {
        string[] command = ["identify", Samples.Classic("airline"), "--to", "1958-06"];

        JsonNode kept = Tool.Json([.. command, "--aggregate", "year", "--partial", "keep"]);

        Assert.Equal(10, (int)kept["nobs"]!);
        Tool.Refuses("--aggregate", [.. command, "--partial", "keep"]);
        Tool.Refuses("drop|keep", [.. command, "--aggregate", "year", "--partial", "scale"]);
    }

    private static bool IsPartial(Warning warning) => warning.Code == WarningCode.PartialPeriod;

    private static string[] Codes(JsonNode record) =>
        [.. record["warnings"]!.AsArray().Select(warning => (string)warning!["code"]!)];

    private static IEnumerable<string> Lines(string id, string to) =>
        Sales("daily", "2023-01-01", to).Select(sale => Invariant($"{id},{sale.Time:yyyy-MM-dd},{sale.Amount}"));
}
