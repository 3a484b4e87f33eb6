using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

public sealed class ThroughOptionTests
{
    [Theory]
    [InlineData("forecast", "airline", "1962", "24", "")]
    [InlineData("arima", "airline", "1961-Q2", "6", "--order 0,1,1 --total --paths 2")]
    [InlineData("arfima", "nile", "1973", "3", "--order 0,0")]
    [InlineData("statespace", "nile", "1973", "3", "--system local-level --paths 2")]
    [InlineData("regress", "us-macro", "2001", "4", "gdp~trend")]
    [InlineData("garch", "mark-pound", "1977", "3", "return --paths 200")]
    [InlineData("panel", "state-production", "1988", "2", "gsp~trend --id state --unit OHIO")]
    public void A_time_gives_what_its_horizon_does(
        string command,
        string file,
        string time,
        string horizon,
        string more
    )
    {
        string[] args = [command, Samples.Classic(file), .. more.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

        string expected = Tool.Json([.. args, "--horizon", horizon]).ToJsonString();

        Assert.Equal(expected, Tool.Json([.. args, "--through", time]).ToJsonString());
    }

    [Theory]
    [InlineData("'1960': the last observation is at 1960-12", "--through", "1960")]
    [InlineData("'9999': it is 96468 periods after 1960-12, past the limit", "--through", "9999")]
    [InlineData("'soon' is not a time", "--through", "soon")]
    [InlineData("--through takes the place of --horizon", "--through", "1962", "--horizon", "3")]
    public void A_time_that_cannot_serve_is_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, ["forecast", Samples.Classic("airline"), .. options]);

    [Fact]
    public void The_series_of_a_batch_end_together()
    {
        string csv = ManySeries.Header + ManySeries.Rows("a", ManySeries.Values(1, 30));
        csv += ManySeries.Rows("b", ManySeries.Values(2, 27));

        Tool run = Tool.Pipe(csv, "forecast", "-", "y", "--id", "id", "--through", "32", "--format", "csv");

        string[][] rows = [.. run.Output.Trim().Split('\n').Skip(1).Select(line => line.Split(','))];
        Assert.Equal(["32", "32"], rows.GroupBy(row => row[0]).Select(series => series.Last()[1]));
    }

    [Fact]
    public void A_saved_model_counts_from_its_new_rows()
    {
        using var scratch = new Scratch();
        string saved = scratch.File("model.json");
        string file = Samples.Classic("nile");
        Tool.Json("arima", file, "--order", "1,0,0", "--to", "1950", "--save", saved);

        var rows = Tool.Json("forecast", file, "--model", saved, "--through", "1972")["forecast"]!.AsArray();

        Assert.Equal(["1971", "1972"], rows.Select(row => (string?)row!["time"]));
    }

    [Fact]
    public void Holidays_in_the_future_values_are_not_counted()
    {
        DateOnly[] days = OpenDays.Days(40, 33);
        double[] x = new SeededRandom(1).Normals(days.Length);
        Table past = Table.FromDates(days[..30], ("y", OpenDays.Values(days[..30])), ("x", x[..30]));
        var options = new ForecastOptions { Future = Table.FromDates(days[30..], ("x", x[30..])) };
        RegressionFit fit = new RegressionModel("y ~ x").Fit(past, TestContext.Current.CancellationToken);
        string last = OpenDays.Label(days[^1]);

        Forecast forecast = fit.Forecast(fit.HorizonThrough(last, options), options);

        Assert.Equal(last, forecast[^1].Time);
    }
}
