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

        Expect.Refused(() => fit.Append(TableOf(rows.Slice(58, 60))).ForecastEach(1), "last 3 values", rows.Label(57));
        Assert.Equal(
            fit.Append(TableOf(rows)).ForecastEach(2).ToCsv(),
            fit.Append(TableOf(rows.Slice(57, 60))).ForecastEach(2).ToCsv()
        );
    }

    [Fact]
    public void New_values_of_a_series_that_runs_on_past_another_are_said_to_go_unused()
    {
        double[] y = Samples.Arma(60, seed: 1, [0.5], []);
        double[] x = Samples.Arma(60, seed: 2, [0.5], []);
        DateTime[] dates = [.. SampleRows.Of(y).Dates];
        Table whole = Table.FromDates(dates, ("y", y), ("x", x));
        Table ragged = Table.FromDates(dates, ("y", [.. y[..58], double.NaN, double.NaN]), ("x", x));
        VarFit fit = new VarModel { Formula = "y + x", Lags = 1 }.Fit(whole.WithSample(0, 50));

        ForecastSet next = fit.Append(ragged).ForecastEach(1);

        Assert.Equal(whole.Time.Label(58), next["x"][0].Time);
        Assert.Contains("later values of 'x'", Assert.Single(next.Warnings).Message, StringComparison.Ordinal);
        Assert.Empty(fit.Append(whole).Warnings);
    }

    [Fact]
    public void No_member_gives_one_of_the_series_without_its_name()
    {
        VarFit fit = Model.Fit(Macro.Between(null, "1999-Q4"));
        Expect.Refused(() => fit.Forecast(1), "ForecastEach");
        Expect.Refused(() => fit.Residuals, "ResidualsOf");
        Expect.Refused(() => fit.StandardizedResiduals, "ResidualsOf");
        Expect.Refused(() => fit.FittedValues, "FittedValuesOf");
        Expect.Refused(() => new Batch().Forecast([new("us", Macro)], Model, horizon: 1), "Batch.Run");
    }

    [Theory]
    [InlineData("plan.csv")]
    [InlineData("plan.json")]
    [InlineData("plan.parquet")]
    public void The_tool_scores_the_written_forecast_of_the_series_that_is_named(string name)
    {
        using var scratch = new Scratch();
        string plan = scratch.File(name, "");
        string macro = Samples.Classic("us-macro");
        Tool.Run("var", macro, "tbill + log(unemp)", "--lags=2", "--to=1999-Q4", "--horizon=4", "--output", plan);
        VarFit fit = new VarModel { Formula = "tbill + log(unemp)", Lags = 2 }.Fit(Macro.Between(null, "1999-Q4"));

        double expected = fit.ForecastEach(4)["log(unemp)"]
            .Select((point, h) => Math.Abs(point.Value - Macro["unemp"][200 + h]))
            .Average();
        JsonNode scored = Tool.Json("score", plan, macro, "log(unemp)");

        Expect.Close(expected, (double?)scored["accuracy"]![0]!["mae"], 1e-12);
        Tool.Refuses("Give one of them as FORMULA", "score", plan, macro);
        Tool.Refuses("Give one of them as FORMULA", "score", plan, macro, "tbill + log(unemp)");
    }

    [Fact]
    public void Saved_systems_keep_their_columns_when_the_first_id_fails()
    {
        using var scratch = new Scratch();
        string saved = scratch.File("models.json", "");
        string[] lines = File.ReadAllLines(Samples.Classic("state-production"));
        string firstState = lines[1].Split(',')[0];
        string lone = lines[1].Replace(firstState, "NOWHERE", StringComparison.Ordinal);
        string later = scratch.File("later.csv", string.Join('\n', [lines[0], lone, .. lines[1..]]));
        string[] options = ["--id", "state", "--horizon", "1", "--format", "csv"];
        Tool.Run(["var", Samples.Classic("state-production"), "gsp + unemp", "--lags=1", "--save", saved, .. options]);

        string[] rows = Tool.Run(["forecast", later, "--model", saved, .. options]).Output.TrimEnd().Split('\n');

        Assert.StartsWith("id,name,time,value", rows[0], StringComparison.Ordinal);
        Assert.EndsWith(",failed", rows[1], StringComparison.Ordinal);
        Assert.Equal(2 * 48, rows.Count(row => row.EndsWith(",ok", StringComparison.Ordinal)));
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
