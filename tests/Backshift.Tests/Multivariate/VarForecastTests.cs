using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Multivariate;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Multivariate;

/// <summary>The forecasts of several series, as they are saved, appended to, backtested and written.</summary>
public sealed class VarForecastTests
{
    private const string Formula = "diff(log(gdp)) + log(unemp) ~ trend + lag(tbill,1)";

    private static readonly Table Macro = Samples.Read("us-macro");
    private static readonly VarModel Model = new() { Formula = Formula, Lags = 3 };

    [Fact]
    public void After_new_rows_a_loaded_model_forecasts_by_its_own_equations()
    {
        VarFit fit = Model.Fit(Macro.Between(null, "1989-Q4"));
        FittedModel later = SavedModel.FromJson(SavedModel.ToJson(fit)).Append(Macro.Between(null, "1995-Q4"));
        ForecastPoint next = later.ForecastEach(1)["log(unemp)"][0];

        const int Row = 46 * 4;
        double Of(string regressor) => fit.Coefficients["log(unemp)~" + regressor].Estimate;
        double OfLag(int lag) =>
            (Of(Invariant($"lag(log(unemp),{lag})")) * Math.Log(Macro["unemp"][Row - lag]))
            + (
                Of(Invariant($"lag(diff(log(gdp)),{lag})"))
                * Math.Log(Macro["gdp"][Row - lag] / Macro["gdp"][Row - lag - 1])
            );

        double exogenous = Of("const") + (Of("trend") * (Row + 1)) + (Of("lag(tbill,1)") * Macro["tbill"][Row - 1]);
        Assert.Equal("1996-Q1", next.Time);
        Expect.Close(Math.Exp(exogenous + OfLag(1) + OfLag(2) + OfLag(3)), next.Value, 1e-10);
    }

    [Fact]
    public void No_later_value_of_any_series_is_saved()
    {
        string saved = SavedModel.ToJson(Model.Fit(Macro.Between(null, "1989-Q4")));
        JsonArray columns = JsonNode.Parse(saved)!["model"]!["state"]!["forecaster"]!["data"]!["columns"]!.AsArray();
        int Count(int column) => columns[column]!["values"]!.AsArray().Count(value => value is not null);
        Assert.Equal([4, 4, 48], [Count(0), Count(1), Count(2)]);
    }

    [Fact]
    public void New_rows_must_leave_no_hole_among_the_last_lags()
    {
        SampleRows rows = SampleRows.Of(Samples.Arma(60, seed: 1, [0.5], []));
        static Table TableOf(SampleRows part) => Table.FromDates(part.Dates, part.Columns);
        VarFit fit = new VarModel { Formula = "y + x", Lags = 3 }.Fit(TableOf(rows.Slice(0, 50)));

        Expect.Refused(() => fit.Append(TableOf(rows.Slice(58, 60))).Forecast(1), "last 3 values", rows.Label(57));
        Assert.Equal(
            fit.Append(TableOf(rows)).ForecastEach(2).ToCsv(),
            fit.Append(TableOf(rows.Slice(57, 60))).ForecastEach(2).ToCsv()
        );
    }

    [Fact]
    public void A_backtest_scores_the_named_series_and_fits_a_model_of_one_series_to_it_alone()
    {
        var backtest = new Backtest
        {
            Model = Model,
            Response = "log(unemp)",
            Horizon = 2,
            Origins = 2,
        };
        BacktestResult ofSystem = backtest.Run(Macro);
        BacktestResult alone = (backtest with { Model = new ArimaModel(1, 0, 0) { Formula = Formula } }).Run(Macro);

        BacktestPoint last = ofSystem.Points[^1];
        Forecast expected = Model.Fit(Macro.Between(null, last.Origin)).ForecastEach(2)["log(unemp)"];
        Expect.Close(expected[1].Value, last.Forecast.Value, 1e-12);
        Assert.Equal(Macro["unemp"][^1], last.Actual);
        Assert.Equal(last.Actual, alone.Points[^1].Actual);
        Expect.Refused(() => (backtest with { Response = "gdp" }).Run(Macro), "There is no series 'gdp'");
    }

    [Fact]
    public void A_forecast_is_scored_against_its_own_series()
    {
        Forecast forecast = Model.Fit(Macro.Between(null, "1999-Q4")).ForecastEach(4)["log(unemp)"];
        string expected = ForecastScore.Of(forecast, Macro, "log(unemp)").ToString();
        Assert.Equal(expected, ForecastScore.Of(forecast, Macro).ToString());
    }

    [Fact]
    public void A_model_of_one_series_has_a_set_of_one_forecast()
    {
        FittedModel fit = new ArimaModel(1, 0, 0) { Formula = "log(unemp)" }.Fit(Macro);
        Assert.Equal(fit.Forecast(2).ToCsv(), fit.ForecastEach(2)["log(unemp)"].ToCsv());
    }

    [Fact]
    public void The_tool_writes_each_series_forecasts_and_residuals_and_goes_on_from_a_saved_model()
    {
        using var scratch = new Scratch();
        string saved = scratch.File("model.json", "");
        string residuals = scratch.File("residuals.csv", "");
        string[] options = ["--to", "1999-Q4", "--horizon", "2", "--level", "90", "--format", "csv"];
        string[] fit = ["var", Samples.Classic("us-macro"), "unemp + tbill", "--save", saved, "--residuals", residuals];

        string[] lines = Tool.Run([.. fit, .. options]).Output.TrimEnd().Split('\n');
        Tool later = Tool.Run(["forecast", Samples.Classic("us-macro"), "--model", saved, .. options]);

        Assert.Equal("name,time,value,mean,lo90,hi90,model,status", lines[0]);
        Assert.Equal(["unemp", "unemp", "tbill", "tbill"], lines[1..].Select(line => line.Split(',')[0]));
        Assert.Equal(lines, later.Output.TrimEnd().Split('\n'));
        Assert.StartsWith(
            "name,time,residual,standardized,fitted\nunemp,",
            File.ReadAllText(residuals),
            StringComparison.Ordinal
        );
        Tool.Refuses("the saved model is VAR", "forecast", Samples.Classic("us-macro"), "--model", saved, "--total");
    }

    [Fact]
    public void A_batch_fits_saves_and_forecasts_a_system_for_each_id()
    {
        using var scratch = new Scratch();
        string saved = scratch.File("models.json", "");
        string[] options =
        [
            Samples.Classic("state-production"),
            "log(gsp) + unemp",
            "--id",
            "state",
            "--horizon",
            "1",
            "--format",
            "csv",
        ];

        Tool first = Tool.Run(["var", .. options, "--lags", "1", "--save", saved]);
        Tool again = Tool.Run(["forecast", .. options, "--model", saved]);

        Assert.StartsWith("id,name,time,value", first.Output, StringComparison.Ordinal);
        Assert.Equal(1 + (2 * 48), first.Output.TrimEnd().Split('\n').Length);
        Assert.Equal(first.Output, again.Output);
    }

    [Fact]
    public void The_tool_runs_the_tests_that_are_named()
    {
        string[] fit = ["var", Samples.Classic("us-macro"), "inflation + unemp + tbill", "--lags", "2"];
        JsonNode result = Tool.Json([
            .. fit,
            "--test",
            "granger:UNEMP",
            "--test",
            "johansen",
            "--steps",
            "2",
            "--draws",
            "0",
        ]);

        IEnumerable<string?> names = result["tests"]!.AsArray().Select(test => (string?)test!["name"]);
        Assert.Equal(["granger[unemp>inflation]", "granger[unemp>tbill]"], names);
        Assert.Equal(3, result["johansen"]!.AsArray().Count);
        Assert.Equal(9, result["responses"]!.AsArray().Count);
        Tool.Refuses("does not apply to an error-correction model", [.. fit, "--rank", "1", "--test", "granger"]);
        Tool.Refuses("--seed needs --steps", [.. fit, "--seed", "2"]);
    }
}
