using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Formulas;

public sealed class RowProductTests
{
    private static readonly Aggregation Weekly = Aggregation.Sum(CalendarUnit.Week);
    private static readonly Order[] Orders = Draw(weeks: 130);

    [Fact]
    public void Products_are_taken_on_each_row_and_all_else_on_the_sums()
    {
        Order[] week = Orders[..Order.InWeek];
        double revenue = week.Sum(order => order.Q * order.P);
        double quantity = week.Sum(order => order.Q);
        double prices = week.Sum(order => order.P);
        (string Formula, double Expected)[] cases =
        [
            ("q*p", revenue),
            ("P*2*Q", 2 * revenue),
            ("log(q*p)", Math.Log(revenue)),
            ("q*p*(1-d/100)", week.Sum(order => order.Q * order.P * (1 - (order.D / 100)))),
            ("q*p/q", revenue / quantity),
            ("sqrt(q)*q*p", Math.Sqrt(quantity) * revenue),
            ("q*log(p)", quantity * Math.Log(prices)),
            ("q*q", quantity * quantity),
            ("q/p", quantity / prices),
        ];
        Table table = Table.FromRecords(Orders, time: "day", aggregation: Weekly);

        Assert.All(cases, one => Expect.Close(one.Expected, FirstValue(one.Formula, table), 1e-12));
    }

    [Fact]
    public void A_mean_is_of_the_products()
    {
        Table table = Table.FromRecords(Orders, time: "day", aggregation: Aggregation.Mean(CalendarUnit.Week));

        Expect.Close(Orders[..Order.InWeek].Average(order => order.Q * order.P), FirstValue("q*p", table), 1e-12);
    }

    [Theory]
    [InlineData("forecast", "#", "--horizon 3")]
    [InlineData("forecast", "y ~ I(#)", "--horizon 3 --to 2022-05-01")]
    [InlineData("arima", "log(#) ~ lag(log(#),1) + y", "--order 0,0,1 --horizon 3 --to 2022-05-01")]
    [InlineData("regress", "y ~ lag(#,0:2)", "--criterion aic --horizon 2 --to 2022-05-01")]
    [InlineData("garch", "y", "--variance-terms I(#) --horizon 2 --to 2022-05-01")]
    [InlineData("statespace", "#", "--system local-level --horizon 2")]
    [InlineData("arfima", "#", "--order 0,0 --horizon 2")]
    [InlineData("backtest", "y ~ I(#)", "--using regress --horizon 2 --origins 3 --refit 2")]
    [InlineData("backtest", "#", "--using regress --horizon 2 --origins 3")]
    [InlineData("panel", "# ~ lag(#,1) + y", "--id shop --unit a --horizon 2 --to 2022-05-01")]
    [InlineData("identify", "diff(#)", "--lags 3")]
    [InlineData("fracdiff", "#", "--fractional 0.3")]
    public void Every_command_gives_what_a_column_of_the_products_gives(string command, string formula, string options)
    {
        using var scratch = new Scratch();
        string file = scratch.File("orders.csv", Csv(Orders));
        double[] Run(string revenue)
        {
            string Spell(string text) => text.Replace("#", revenue, StringComparison.Ordinal);

            string[] arguments = [command, file, Spell(formula), "--aggregate", "week", .. Spell(options).Split(' ')];
            return Numbers(Tool.Json(arguments));
        }

        Assert.Equal(Run("revenue"), Run("q*p"));
    }

    [Theory]
    [InlineData("arima", "--order 1,0,0", "")]
    [InlineData("panel", "--id shop", "--id shop")]
    public void A_saved_model_takes_the_products_of_new_and_future_rows(string command, string options, string id)
    {
        using var scratch = new Scratch();
        Order[][] weeks = [.. Orders.Chunk(Order.InWeek)];
        string Weeks(string name, Range range) => scratch.File(name, Csv(weeks[range].SelectMany(week => week)));
        string past = Weeks("past.csv", ..100);
        string later = Weeks("later.csv", 100..120);
        string future = Weeks("future.csv", 120..);
        string model = scratch.File("model.json", "");
        double[] Run(string formula)
        {
            Tool.Json([command, past, formula, "--aggregate", "week", "--save", model, .. options.Split(' ')]);
            string[] more = ["--future", future, .. id.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
            string[] forecast = ["forecast", later, "--model", model, "--aggregate", "week", "--format", "json"];
            Tool run = Tool.Run([.. forecast, .. more]);
            Assert.True(run.Status == 0, run.Error);
            return Numbers(JsonNode.Parse(run.Output.Split('\n')[0])!["forecast"]);
        }

        Assert.Equal(Run("revenue ~ lag(revenue,1) + I(twice)"), Run("q*p ~ lag(p*q,1) + I(2*q*d)"));
    }

    [Fact]
    public void A_model_of_weekly_figures_takes_the_products_of_single_rows_too()
    {
        Table figures = new(
            TimeIndex.Every(TimeSpan.FromDays(7), new DateTime(2019, 12, 9), 4),
            ("q", [1, 2, 4, 3]),
            ("p", [5, 3, 4, 6])
        );
        ArimaFit fit = new ArimaModel(0, 1, 0) { Formula = "q*p" }.Fit(figures, TestContext.Current.CancellationToken);
        Order[] week = Orders[..Order.InWeek];

        FittedModel moved = fit.Append(Table.FromRecords(week, time: "day", aggregation: Weekly));
        FittedModel loaded = SavedModel.FromJson(SavedModel.ToJson(moved));

        Expect.Close(week.Sum(order => order.Q * order.P), loaded.Forecast(1)[0].Value, 1e-9);
        Assert.Contains(moved.Warnings, warning => warning.Code == WarningCode.SuspectData);
        Assert.Equal(["p", "q"], loaded.Formula.ColumnNames.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_wide_file_s_series_are_multiplied_on_each_row()
    {
        using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Csv(Orders)));
        var options = new ReadOptions
        {
            Wide = true,
            Columns = ["y", "p"],
            Aggregation = Weekly,
        };
        using DataFile file = TableFile.Open(stream, options);

        Table quantities = file.ReadEach().First(series => series.Id == "q").Load().Between(null, "2020-06");

        Expect.Close(Orders[..Order.InWeek].Sum(order => order.Q * order.P), FirstValue("y*p", quantities), 1e-12);
    }

    private static double FirstValue(string formula, Table table) =>
        Design.Build(formula, table, "test", DesignFeatures.None).Response[0];

    private static double[] Numbers(JsonNode? node) =>
        node switch
        {
            JsonObject members => [.. members.SelectMany(member => Numbers(member.Value))],
            JsonArray items => [.. items.SelectMany(Numbers)],
            JsonValue value when value.TryGetValue(out double number) => [number],
            _ => [],
        };

    private static string Csv(IEnumerable<Order> orders) =>
        "day,shop,q,p,d,y,revenue,twice\n"
        + string.Concat(
            orders.Select(order =>
                Invariant($"{order.Day:yyyy-MM-dd},{order.Shop},{order.Q},{order.P},{order.D},{order.Y},")
                + Invariant($"{order.Q * order.P},{2 * order.Q * order.D}\n")
            )
        );

    /// <summary>One order a day in each of two shops. Prices are in quarters, so that every sum is exact.</summary>
    private static Order[] Draw(int weeks)
    {
        var random = new Random(11);
        var monday = new DateOnly(2020, 1, 6);
        Order One(int row) =>
            new(
                monday.AddDays(row / 2),
                row % 2 == 0 ? "a" : "b",
                random.Next(1, 9),
                random.Next(4, 40) / 4.0,
                random.Next(0, 30),
                random.Next(-50, 50)
            );
        return [.. Enumerable.Range(0, weeks * Order.InWeek).Select(One)];
    }

    private sealed record Order(DateOnly Day, string Shop, double Q, double P, double D, double Y)
    {
        public const int InWeek = 14;
    }
}
