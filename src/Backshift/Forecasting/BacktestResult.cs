using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>How a model's forecasts did, beside the naive and seasonal naive ones.</summary>
public sealed class BacktestResult : IDescribable
{
    private readonly OriginResult[] origins;
    private readonly Scoreboard board;
    private readonly Accuracy[] accuracies;

    internal BacktestResult(BacktestPlan plan, OriginResult[] origins)
    {
        (Plan, this.origins, board) = (plan, origins, new Scoreboard(plan.Levels));
        BacktestPoint[] points = [.. origins.SelectMany(origin => origin.Points)];
        Points = points;
        Array.ForEach(points, board.Add);
        ILookup<int, BacktestPoint> byHorizon = points.ToLookup(point => point.Horizon);

        // Squared losses are squared again for their variance, so errors are taken in a unit of their own size.
        double unit = points.Max(point => Math.Abs(point.Actual - point.Naive.Value)) is > 0 and var largest ? largest : 1;
        accuracies = board.Accuracies(HasSeason, (benchmark, horizon) => Compare(horizon is { } h ? byHorizon[h] : points, horizon ?? plan.Horizon, point => point.Differential(benchmark, plan.Settings.Loss, unit)));
        OriginResult[] failed = Array.FindAll(origins, origin => origin.Error is not null);
        Warnings =
        [
            .. NoticeWarnings.Of(plan.Notices),
            .. failed.Take(1).Select(first => new Warning(WarningCode.Undefined, $"The model failed at {Share(failed.Length)}, which are left out for every method. At {first.Time}: " + first.Error!.Explanation)),
            .. origins.SelectMany(origin => origin.Warnings.DistinctBy(warning => warning.Code).Select(warning => (origin.Time, Warning: warning))).GroupBy(seen => seen.Warning.Code)
                .Select(kind => new Warning(kind.Key, $"At {Share(kind.Count())}, last at {kind.Last().Time}: " + kind.Last().Warning.Explanation)),
        ];
    }

    /// <summary>Every forecast whose value was then observed, by origin and horizon.</summary>
    public IReadOnlyList<BacktestPoint> Points { get; }

    /// <summary>Each method over all horizons, and then at each horizon. The seasonal naive forecast is there only where the data has a season.</summary>
    public IReadOnlyList<Accuracy> Accuracies => accuracies;

    /// <summary>The origins that were left out, and each kind of warning that the fits gave.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    internal BacktestPlan Plan { get; }

    internal bool HasSeason => Plan.Time.Period > 1;

    /// <summary>The accuracy of one method, at one horizon or with null over all.</summary>
    /// <exception cref="InputException">The horizon was not forecast, or the method is the seasonal naive one and the data has no season.</exception>
    public Accuracy AccuracyOf(ForecastMethod method = ForecastMethod.Model, int? horizon = null) => Array.Find(accuracies, row => row.Method == method && row.Horizon == horizon)
        ?? throw new InputException($"The backtest has no {Scoreboard.Spell(method)} forecasts{(horizon is { } h ? " at horizon " + Wording.Integer(h) : "")}.");

    /// <inheritdoc/>
    public Description Describe()
    {
        Backtest settings = Plan.Settings;
        string[] models = [.. origins.Where(origin => origin.Error is null).Select(origin => origin.ModelName)];
        int kinds = models.Distinct().Count();
        bool squared = settings.Loss == ForecastLoss.Squared;
        return new Description($"Backtest of {(settings.Model is Forecaster ? "the automatic forecast" : kinds == 1 ? models[0] : settings.Model.Family)} for {Plan.Formula}",
        [
            new FieldSection("", "",
            [
                new("model", kinds == 1 ? "" : "last model", models[^1]),
                new("formula", "", Plan.Formula.ToString()),
                new("", "origins", $"{Wording.Integer(origins.Length)}, {origins[0].Time} to {origins[^1].Time}{(settings.Step > 1 ? ", every " + Wording.Count(settings.Step, "period") : "")}"),
                new("origins", "", origins.Length),
                new("first_origin", "", origins[0].Time),
                new("last_origin", "", origins[^1].Time),
                new("step", "", settings.Step),
                new("horizon", "horizon", Plan.Horizon),
                new("period", HasSeason ? "season" : "", Plan.Time.Period),
                new("window", "", settings.Window is { } length ? length : default(Cell)),
                new("", "window", settings.Window is { } periods ? "sliding, " + Wording.Count(periods, "period") : "growing"),
                new("refit", "", settings.RefitEvery),
                new("", "fitted", settings.RefitEvery switch { 0 => "once, then filtered", 1 => "at every origin", var every => $"every {Wording.Count(every, "origin")}, and filtered between" }),
                new("loss", "", Wording.Kebab(settings.Loss)),
            ]),
            Plan.HasRegressors ? new NoteSection("notes", "", ["The forecasts were given the true later values of the regressors, which a real forecast would not have."]) : null,
            new ChartSection("Forecasts and what followed", MakeChart, Main: true),
            .. board.Describe(accuracies, squared ? "RMSE" : "MAE", row => squared ? row.Rmse : row.Mae, settings.Loss),
        ],
        Warnings);
    }

    /// <summary>The table of every forecast, which <see cref="Describe"/> leaves out.</summary>
    public Description DescribePoints() => new("Forecasts of a backtest",
    [
        new TableSection("forecasts", "Every forecast", Points.Count,
        [
            new("origin", "origin", i => Points[i].Origin),
            new("horizon", "horizon", i => Points[i].Horizon),
            new("time", "time", i => Points[i].Forecast.Time),
            new("actual", "actual", i => Points[i].Actual),
            new("value", "forecast", i => Points[i].Forecast.Value),
            .. Plan.Levels.SelectMany((level, k) => (TableColumn[])
            [
                new($"lo{Forecast.LevelKey(level)}", $"lower {Wording.Number(level)}%", i => Points[i].Forecast.Intervals[k].Lower),
                new($"hi{Forecast.LevelKey(level)}", $"upper {Wording.Number(level)}%", i => Points[i].Forecast.Intervals[k].Upper),
            ]),
            new("naive", "naive", i => Points[i].Naive.Value),
            new("seasonal_naive", HasSeason ? "seasonal naive" : "", i => Points[i].SeasonalNaive.Value),
        ]),
    ]);

    /// <summary>The result as text.</summary>
    public override string ToString() => Describe().ToString();

    private string Share(int count) => $"{Wording.Integer(count)} of {Wording.Count(origins.Length, "origin")}";

    /// <summary>Tests the mean differential of each origin. Origins keep their places, so that one left out makes no false neighbours.</summary>
    private TestResult Compare(IEnumerable<BacktestPoint> points, int horizon, Func<BacktestPoint, double> differential)
    {
        double[] byOrigin = Vectors.Filled(origins.Length, double.NaN);
        foreach (IGrouping<int, BacktestPoint> origin in points.GroupBy(point => point.Row - point.Horizon + 1))
        {
            byOrigin[(origin.Key - Plan.Origins[0]) / Plan.Settings.Step] = origin.Average(differential);
        }

        return DieboldMariano.Test(byOrigin, lags: (horizon - 1) / Plan.Settings.Step);
    }

    private Chart MakeChart()
    {
        int end = Plan.Origins[^1] + Plan.Horizon, start = Math.Max(0, Plan.Origins[0] - ((end - Plan.Origins[0]) / 3));
        BacktestPoint[] At(int horizon) => [.. Points.Where(point => point.Horizon == horizon)];
        Layer Along(BacktestPoint[] points, LayerKind kind, string name, Func<ForecastPoint, double> y, Func<ForecastPoint, double>? upper = null) =>
            new(kind, name, [.. points.Select(point => (double)point.Row)], [.. points.Select(point => y(point.Forecast))], upper is null ? null : [.. points.Select(point => upper(point.Forecast))]);

        // One origin has one path to show; several have a line for the nearest horizon and one for the farthest.
        BacktestPoint[] near = origins.Length == 1 ? [.. Points] : At(1), far = origins.Length == 1 || Plan.Horizon == 1 ? [] : At(Plan.Horizon);
        string ahead = origins.Length == 1 ? "forecast" : "1 ahead";
        return new Chart("", Plan.Actual.Name,
        [
            .. Plan.Levels.TakeLast(1).Select(level => Along(near, LayerKind.Band, $"{Wording.Number(level)}% interval", point => point.Intervals[^1].Lower, point => point.Intervals[^1].Upper)),
            Layer.From(start, LayerKind.Line, "observed", Plan.Actual.Array[start..end]),
            Along(near, near.Length == 1 ? LayerKind.Points : LayerKind.Line, ahead, point => point.Value),
            Along(far, LayerKind.Line, $"{Wording.Integer(Plan.Horizon)} ahead", point => point.Value),
        ])
        { Time = Plan.Time };
    }
}
