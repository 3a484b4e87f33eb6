using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public class BacktestCommandTests
{
    private const int Length = 120;
    private const int Horizon = 2;

    /// <summary>The third of seven origins, as the number of values that it has seen.</summary>
    private const int ThirdOrigin = 114;

    public static TheoryData<string, string, string> Backtests()
    {
        var rows = new TheoryData<string, string, string>();
        foreach (ModelFamily family in ModelFamilies.All)
        {
            foreach (BacktestCase backtest in family.Backtests)
            {
                rows.Add(
                    $"{family.Name} {backtest.Options}".Trim(),
                    backtest.Formula,
                    Wording.Integer(backtest.RefitEvery)
                );
            }
        }

        return rows;
    }

    /// <summary>
    /// Every value after the third origin is changed. The regressor is changed only past the last period that is
    /// forecast from there, and its lead.
    /// </summary>
    [Theory]
    [MemberData(nameof(Backtests))]
    public void No_later_value_reaches_an_earlier_forecast(string model, string formula, string refit)
    {
        const int EarlyForecasts = 3 * Horizon;
        string[] backtest = ["backtest", "-", formula, "--using", model, "--refit", refit];

        string[] plain = Forecasts(ShiftedData(shift: 0), backtest);
        string[] changed = Forecasts(ShiftedData(shift: 5), backtest);

        Assert.StartsWith("114 116", plain[EarlyForecasts - 1], StringComparison.Ordinal);
        Assert.Equal(plain[..EarlyForecasts], changed[..EarlyForecasts]);
        Assert.All(plain.Zip(changed).Skip(EarlyForecasts), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    [Fact]
    public void Csv_has_each_method_over_all_horizons_and_then_at_each()
    {
        string[] backtest = ["backtest", Samples.Classic("airline"), "--using", "arima --order 0,1,1"];
        Tool run = Tool.Run([.. backtest, "--horizon", "2", "--level", "90", "--format", "csv"]);

        string[] lines = run.Output.Split('\n');
        IEnumerable<string> starts = lines[1..5].Select(line => string.Join(',', line.Split(',')[..3]));
        Assert.Equal("method,horizon,count,mae,rmse,smape,mase,coverage90,score90,dm_statistic,dm_p,status", lines[0]);
        Assert.Equal(["model,,80", "naive,,80", "seasonal-naive,,80", "model,1,40"], starts);
        Assert.Equal(11, lines.Length);
    }

    [Fact]
    public void Many_series_give_a_record_each_or_one_pooled_result()
    {
        static double Mase(JsonNode result) => (double)result["accuracy"]![0]!["mase"]!;
        string[] states = ["backtest", Samples.Classic("state-production"), "gsp", "--id", "state"];
        string[] args = [.. states, "--using", "arima --order 0,1,0 --drift", "--horizon", "2", "--origins", "3"];

        string[] records = Tool.Run([.. args, "--format", "json"]).Output.TrimEnd().Split('\n');
        JsonNode pooled = Tool.Json([.. args, "--pooled"]);

        Assert.Equal(48, records.Length);
        Assert.Equal(48, (int)pooled["series"]!);
        Expect.Close(records.Average(record => Mase(JsonNode.Parse(record)!)), Mase(pooled), 1e-12);
    }

    [Theory]
    [InlineData("not 'prophet'", "--using", "prophet")]
    [InlineData("not 'panel'", "--using", "panel")]
    [InlineData("--horizon is an option of backtest itself", "--using", "arima --horizon 3")]
    [InlineData("--test does not describe a model", "--using", "arima --test ljung-box")]
    [InlineData("--seed does not describe a model", "--using", "arima --seed 2")]
    [InlineData("Give the file and the formula", "--using", "arima log(flow)")]
    [InlineData("nearest is '--order'", "--using", "arima --ordr 1,0,0")]
    [InlineData("--pooled needs many series", "--pooled")]
    public void Options_without_effect_are_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, ["backtest", Samples.Classic("nile"), .. options]);

    private static string ShiftedData(double shift)
    {
        double[] errors = Samples.Arma(Length, seed: 1, ar: [0.6], ma: [0.3], mean: 20);
        double[] regressor = Samples.Arma(Length, seed: 2, ar: [], ma: []);
        string Line(int t)
        {
            double y = errors[t] + regressor[t] + (t >= ThirdOrigin ? shift : 0);
            double x = regressor[t] + (t > ThirdOrigin + Horizon ? shift : 0);
            return Invariant($"{t + 1},{y},{x}\n");
        }

        return "t,y,x\n" + string.Concat(Enumerable.Range(0, Length).Select(Line)) + "121,,0\n";
    }

    /// <summary>A line for each forecast of seven origins, which starts with its origin and its time.</summary>
    private static string[] Forecasts(string csv, string[] backtest)
    {
        Tool run = Tool.Pipe(csv, [.. backtest, "--origins", "7", "--horizon", "2", "--forecasts", "--format", "json"]);
        Assert.True(run.Status == 0, run.Error);

        string[] keys = ["origin", "time", "value", "lo95", "hi80", "naive"];
        JsonArray rows = JsonNode.Parse(run.Output)!["forecasts"]!.AsArray();
        return [.. rows.Select(row => string.Join(' ', keys.Select(key => row![key])))];
    }
}
