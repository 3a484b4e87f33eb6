using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class GarchCommandTests
{
    private static string[] Args(string options) =>
        ["garch", Returns.MarkPoundFile, "return", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    [Fact]
    public void Every_result_is_on_the_command_line()
    {
        string[] arguments = Args(
            "--horizon 2 --risk 97.5 --risk-periods 1,3 --variances --news-impact --simulate 4 --paths 2 "
                + "--test garch-lm:2:garch --test kupiec:97.5"
        );
        JsonNode json = Tool.Json(arguments);

        int Rows(string table) => json[table]!.AsArray().Count;
        Assert.Equal(2, Rows("forecast"));
        Assert.Equal(2, Rows("volatility"));
        Assert.Equal(2, Rows("risk"));
        Assert.Equal(1974, Rows("variances"));
        Assert.Equal(81, Rows("news_impact"));
        Assert.Equal(8, Rows("simulation"));
        Assert.Equal(2, Rows("tests"));
        Assert.Equal("mean-square", (string?)json["presample"]);
        Expect.Close(Returns.Benchmark.ValueAtRisk(97.5)[10], (double?)json["variances"]![10]!["value_at_risk"], 1e-9);
    }

    [Fact]
    public void An_integrated_model_shows_its_implied_beta()
    {
        JsonNode json = Tool.Json(Args("--variance igarch"));
        JsonNode alpha = json["coefficients"]![2]!;
        JsonNode beta = json["derived"]![0]!;

        Expect.Close(1 - (double)alpha["estimate"]!, (double?)beta["estimate"], 1e-12);
        Expect.Close((double)alpha["se"]!, (double?)beta["se"], 1e-12);
    }

    [Fact]
    public void Prices_on_trading_days_work_as_they_are_and_the_saved_model_goes_on()
    {
        using var scratch = new Scratch();
        TimeIndex weekdays = TimeIndex.Weekdays(new DateOnly(2021, 1, 4), 700);
        string[] days = [.. Enumerable.Range(0, 700).Where(t => t % 50 != 25).Select(weekdays.Label)];
        double[] returns = Returns.MarkPound[..(days.Length - 1)];
        double[] logPrices = Samples.Cumulate([0, .. returns]);
        IEnumerable<string> rows = days.Select(
            (day, t) => Invariant($"{day},{Math.Exp(logPrices[t] / 100):R},{t % 3}\n")
        );
        string file = scratch.File("prices.csv", "date,close,busy\n" + string.Concat(rows));
        string saved = scratch.File("model.json");

        JsonNode fitted = Tool.Json("garch", file, "100*diff(log(close))", "--horizon", "2", "--save", saved);
        JsonNode reloaded = Tool.Json("forecast", file, "--model", saved, "--horizon", "2");
        JsonNode withTerm = Tool.Json("garch", file, "100*diff(log(close))", "--variance-terms", "busy");

        Expect.Close(
            new GarchModel().Fit(returns).LogLikelihood!.Value,
            (double?)fitted["statistics"]!["loglik"],
            1e-9
        );
        Assert.Equal(fitted["forecast"]!.ToJsonString(), reloaded["forecast"]!.ToJsonString());
        Assert.Equal("variance(busy)", (string?)withTerm["coefficients"]![4]!["name"]);
    }

    [Fact]
    public void The_report_draws_the_breaches_and_the_news_impact()
    {
        using var scratch = new Scratch();
        string report = scratch.File("risk.html");

        Assert.Equal(0, Tool.Run([.. Args(""), "--report", report]).Status);

        string html = File.ReadAllText(report);
        Assert.Contains("breaches: 42", html, StringComparison.Ordinal);
        Assert.Contains("News impact", html, StringComparison.Ordinal);
        Assert.Contains("Volatility", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--candidates", "needs --criterion")]
    [InlineData("--seed 3", "needs something to simulate")]
    [InlineData("--risk 99 --format csv", "--table")]
    [InlineData("--presample nought", "backcast")]
    [InlineData("--presample 0", "positive")]
    [InlineData("--in-mean sd --presample mean-square", "in-mean")]
    [InlineData("--arma 1", "p,q")]
    [InlineData("--arch 101", "limit of 100")]
    public void Options_without_an_effect_are_refused(string options, string cause) =>
        Tool.Refuses(cause, Args(options));

    [Fact]
    public void A_backtest_takes_the_model_but_not_its_results() =>
        Tool.Refuses(
            "--risk is an option of backtest itself",
            "backtest",
            Returns.MarkPoundFile,
            "--using",
            "garch --risk 99"
        );
}
