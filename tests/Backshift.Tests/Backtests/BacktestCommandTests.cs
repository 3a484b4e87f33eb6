using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Backtests;

public class BacktestCommandTests
{
    public static TheoryData<string, string, string> Models => new()
    {
        { "forecast", "y", "1" },
        { "forecast", "y ~ x", "0" },
        { "arima", "log(y)", "1" },
        { "arima --order 1,0,1", "y ~ lag(x,0:1) + trend", "0" },
        { "arima --order 1,0,0", "y ~ lead(x,1)", "2" },
        { "arfima --order 0,0", "y", "3" },
        { "statespace", "y", "0" },
        { "regress --errors ar1", "y ~ lag(y,1) + x", "2" },
        { "garch --arma 1,0 --paths 2000", "y", "0" },
    };

    /// <summary>Every value after the third origin is changed. The regressor is changed only past the last period that is forecast from there.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void No_later_value_reaches_an_earlier_forecast(string model, string formula, string refit)
    {
        double[] y = Samples.Arma(120, 1, [0.6], [0.3], 20), x = Samples.Arma(120, 2, [], []);
        string[] Forecasts(double shift)
        {
            string csv = "t,y,x\n" + string.Concat(y.Select((value, t) => Invariant($"{t + 1},{value + x[t] + (t >= 114 ? shift : 0)},{x[t] + (t >= 117 ? shift : 0)}\n"))) + "121,,0\n";
            Tool run = Tool.Pipe(csv, "backtest", "-", formula, "--using", model, "--origins", "7", "--horizon", "2", "--refit", refit, "--forecasts", "--format", "json");
            Assert.True(run.Status == 0, run.Error);
            return [.. JsonNode.Parse(run.Output)!["forecasts"]!.AsArray().Select(row => $"{row!["origin"]} {row["time"]} {row["value"]} {row["lo95"]} {row["hi80"]} {row["naive"]}")];
        }

        string[] plain = Forecasts(0), changed = Forecasts(5);
        Assert.StartsWith("114 116", plain[5], StringComparison.Ordinal);
        Assert.Equal(plain[..6], changed[..6]);
        Assert.All(plain.Zip(changed).Skip(6), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    [Fact]
    public void Csv_has_each_method_over_all_horizons_and_then_at_each()
    {
        string[] lines = Tool.Run("backtest", Samples.Classic("airline"), "--using", "arima --order 0,1,1", "--horizon", "2", "--level", "90", "--format", "csv").Output.Split('\n');
        Assert.Equal("method,horizon,count,mae,rmse,smape,mase,coverage90,score90,dm_statistic,dm_p,status", lines[0]);
        Assert.Equal(["model,,80", "naive,,80", "seasonal-naive,,80", "model,1,40"], lines[1..5].Select(line => string.Join(',', line.Split(',')[..3])));
        Assert.Equal(11, lines.Length);
    }

    [Fact]
    public void Many_series_give_a_record_each_or_one_pooled_result()
    {
        string[] args = ["backtest", Samples.Classic("state-production"), "gsp", "--id", "state", "--using", "arima --order 0,1,0 --drift", "--horizon", "2", "--origins", "3"];
        double[] each = [.. Tool.Run([.. args, "--format", "json"]).Output.TrimEnd().Split('\n').Select(line => (double)JsonNode.Parse(line)!["accuracy"]![0]!["mase"]!)];
        JsonNode pooled = Tool.Json([.. args, "--pooled"]);
        Assert.Equal((48, 48), (each.Length, (int)pooled["series"]!));
        Expect.Close(each.Average(), (double)pooled["accuracy"]![0]!["mase"]!, 1e-12);
    }

    [Theory]
    [InlineData("not 'prophet'", "--using", "prophet")]
    [InlineData("--horizon is an option of backtest itself", "--using", "arima --horizon 3")]
    [InlineData("--test does not describe a model", "--using", "arima --test ljung-box")]
    [InlineData("Give the file and the formula", "--using", "arima log(flow)")]
    [InlineData("nearest is '--order'", "--using", "arima --ordr 1,0,0")]
    [InlineData("--pooled needs many series", "--pooled")]
    public void Options_without_effect_are_refused(string cause, params string[] options) => Tool.Refuses(cause, ["backtest", Samples.Classic("nile"), .. options]);
}
