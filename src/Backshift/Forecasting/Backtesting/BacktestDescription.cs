using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Describes the backtest of one series.</summary>
internal sealed class BacktestDescription(BacktestResult result, OriginResult[] origins)
{
    public const string RegressorsNote =
        "The forecasts were given the true later values of the regressors, which a real forecast would not have.";

    private BacktestPlan Plan => result.Plan;

    private Backtest Settings => result.Plan.Settings;

    /// <summary>The settings, the chart and the accuracies.</summary>
    public Description Summary()
    {
        string[] models = [.. origins.Where(origin => origin.Error is null).Select(origin => origin.ModelName)];
        bool isOneModel = models.Distinct().Count() == 1;
        var lastModel = new Field("model", isOneModel ? "" : "last model", models[^1]);
        AccuracyMeasure measure = AccuracyMeasure.For(Settings.Loss);
        Message[] notes = [.. Notes()];
        Section?[] sections =
        [
            new FieldSection("", "", [lastModel, .. SettingFields()]),
            notes.Length == 0 ? null : new NoteSection("notes", "", notes),
            new ChartSection("Forecasts and what followed", ForecastChart, Main: true),
            .. AccuracySections.Of([.. result.Accuracies], Plan.Levels, measure, Settings.Loss),
        ];
        string subject = Subject(isOneModel ? models[0] : null);
        var description = new Description($"Backtest of {subject} for {Plan.Formula}", sections, result.Warnings);
        return result.Risk is { } risk ? RiskSections.Lead(description, risk, result.Accuracies) : description;
    }

    /// <summary>A row for each forecast.</summary>
    public Description EveryForecast()
    {
        IReadOnlyList<BacktestPoint> points = result.Points;
        List<TableColumn> columns =
        [
            new("origin", "origin", i => points[i].Origin),
            new("horizon", "horizon", i => points[i].Horizon),
            new("time", "time", i => points[i].Forecast.Time),
            new("actual", "actual", i => points[i].Actual),
            new("value", "forecast", i => points[i].Forecast.Value),
        ];
        foreach (int k in Enumerable.Range(0, Plan.Levels.Length))
        {
            string key = Forecast.LevelKey(Plan.Levels[k]);
            string percent = Wording.Number(Plan.Levels[k]);
            columns.Add(new($"lo{key}", $"lower {percent}%", i => points[i].Forecast.Intervals[k].Lower));
            columns.Add(new($"hi{key}", $"upper {percent}%", i => points[i].Forecast.Intervals[k].Upper));
        }

        columns.Add(new("naive", "naive", i => points[i].Naive.Value));
        columns.Add(
            new("seasonal_naive", result.HasSeason ? "seasonal naive" : "", i => points[i].SeasonalNaive.Value)
        );
        if (Settings.RiskLevels is not null)
        {
            columns.AddRange(RiskSections.ForecastColumns(result.Risk!, points));
        }

        var table = new TableSection("forecasts", "Every forecast", points.Count, columns)
        {
            Precedence = TablePrecedence.BacktestForecasts,
        };
        return new Description("Forecasts of a backtest", [table]);
    }

    private static double[] Rows(BacktestPoint[] points) => Array.ConvertAll(points, point => (double)point.Row);

    private static Layer Curve(BacktestPoint[] points, LayerKind kind, string name) =>
        new(kind, name, Rows(points), Array.ConvertAll(points, point => point.Forecast.Value));

    /// <summary>The band of the forecasts' last interval, whose level is given.</summary>
    private static Layer Band(BacktestPoint[] points, double level)
    {
        double[] lower = Array.ConvertAll(points, point => point.Forecast.Intervals[^1].Lower);
        double[] upper = Array.ConvertAll(points, point => point.Forecast.Intervals[^1].Upper);
        return new Layer(LayerKind.Band, $"{Wording.Number(level)}% interval", Rows(points), lower, upper);
    }

    private IEnumerable<Message> Notes()
    {
        if (Settings.Model.TakesSeveralSeries)
        {
            string scored = Wording.Quote(Plan.Formula.Response.Text);
            string all = Wording.Quote(Settings.Model.Formula!.Response.Text);
            yield return Message.Of($"The model forecasts {all}, and {scored} is scored; {Setting.Response} names it.");
        }

        if (Plan.HasRegressors)
        {
            yield return RegressorsNote;
        }
    }

    /// <summary>What was tested, given the name of the model if it was the same at every origin.</summary>
    private string Subject(string? onlyModel) =>
        Settings.Model is Forecaster ? "the automatic forecast" : onlyModel ?? Settings.Model.Family;

    public Field[] SettingFields() =>
        [
            new("formula", "", Plan.Formula.ToString()),
            new("", "origins", OriginsInWords()),
            new("origins", "", origins.Length),
            new("first_origin", "", origins[0].Time),
            new("last_origin", "", origins[^1].Time),
            new("step", "", Settings.Step),
            new("horizon", "horizon", Plan.Horizon),
            new("period", result.HasSeason ? "season" : "", Plan.Time.Period),
            new("window", "", Settings.Window is { } window ? window : default(Cell)),
            new("", "window", WindowInWords()),
            new("refit", "", Settings.RefitEvery),
            new("", "fitted", RefitsInWords()),
            new("loss", "", Wording.Kebab(Settings.Loss)),
        ];

    private string OriginsInWords()
    {
        string range = $"{Wording.Integer(origins.Length)}, {origins[0].Time} to {origins[^1].Time}";
        return Settings.Step > 1 ? $"{range}, every {Wording.Count(Settings.Step, "period")}" : range;
    }

    private string WindowInWords() =>
        Settings.Window is { } window ? $"sliding, {Wording.Count(window, "period")}" : "growing";

    private string RefitsInWords() =>
        Settings.RefitEvery switch
        {
            0 => "once, then filtered",
            1 => "at every origin",
            _ => $"every {Wording.Count(Settings.RefitEvery, "origin")}, and filtered between",
        };

    /// <summary>
    /// One origin has one path to show; several have a line for the nearest horizon and the farthest.
    /// </summary>
    public Chart ForecastChart()
    {
        BacktestPoint[] AtHorizon(int horizon) => [.. result.Points.Where(point => point.Horizon == horizon)];

        bool isOnePath = origins.Length == 1;
        BacktestPoint[] near = isOnePath ? [.. result.Points] : AtHorizon(1);
        BacktestPoint[] far = isOnePath || Plan.Horizon == 1 ? [] : AtHorizon(Plan.Horizon);

        // The data before the first origin takes up a quarter of the chart.
        int end = Plan.Origins[^1] + Plan.Horizon;
        int start = Math.Max(0, Plan.Origins[0] - ((end - Plan.Origins[0]) / 3));
        LayerKind nearKind = near.Length == 1 ? LayerKind.Points : LayerKind.Line;
        Layer[] layers =
        [
            .. Plan.Levels.TakeLast(1).Select(level => Band(near, level)),
            Layer.From(start, LayerKind.Line, "observed", Plan.Actual.Array[start..end]),
            Curve(near, nearKind, isOnePath ? "forecast" : "1 ahead"),
            Curve(far, LayerKind.Line, $"{Wording.Integer(Plan.Horizon)} ahead"),
        ];
        return new Chart("", Plan.Actual.Name, layers) { Time = Plan.Time };
    }
}
