using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// The backtests of several models on one series and the same origins, in one table. An origin at which any model
/// fails is left out for all. Each model is tested against the best by Diebold and Mariano's test.
/// </summary>
/// <example>
/// <code>
/// var backtest = new Backtest { Horizon = 6 };
/// BacktestResult automatic = backtest.Run(sales);
/// BacktestResult arima = (backtest with { Model = new ArimaModel(0, 1, 1) }).Run(sales);
/// Console.WriteLine(new BacktestComparison([("automatic", automatic), ("ARIMA", arima)]).Best);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<BacktestComparison>))]
public sealed class BacktestComparison : IDescribable
{
    private readonly string[] labels;
    private readonly BacktestResult[] results;

    /// <summary>Each model's backtest on the origins at which none failed.</summary>
    private readonly BacktestResult[] shared;

    private readonly int best;

    /// <summary>Null unless all are volatility models.</summary>
    private readonly RiskComparison? risk;

    /// <summary>Sets backtests side by side.</summary>
    /// <param name="backtests">Each model's name in the table, and its backtest.</param>
    /// <exception cref="InputException">
    /// There are fewer than two, a label is repeated, they differ in their series, origins, horizon, levels or loss, or
    /// there is no origin at which all have forecasts.
    /// </exception>
    public BacktestComparison(IEnumerable<(string Label, BacktestResult Result)> backtests)
    {
        ArgumentNullException.ThrowIfNull(backtests);
        (string Label, BacktestResult Result)[] given = [.. backtests];
        labels = Guard.NoNulls(given.Select(each => each.Label), nameof(backtests));
        results = Guard.NoNulls(given.Select(each => each.Result), nameof(backtests));
        RequireComparable();
        shared = OnSharedOrigins();
        risk = RiskComparison.Of(labels, shared);
        best = risk?.Best ?? Enumerable.Range(0, shared.Length).MinBy(model => Measure.Of(shared[model].AccuracyOf()));
    }

    /// <summary>The names of the models, in the order given.</summary>
    public IReadOnlyList<string> Labels => [.. labels];

    /// <summary>Each model's backtest on the origins at which none failed, in the same order.</summary>
    public IReadOnlyList<BacktestResult> Results => [.. shared];

    /// <summary>
    /// The name of the model with the least MAE, or under squared loss the least RMSE. Among volatility models it has
    /// the least QLIKE of those whose risk is not rejected, or of all if every one's is.
    /// </summary>
    public string Best => labels[best];

    /// <summary>
    /// For each model, the test that it is as accurate as the best, which for the best itself has no statistic. The
    /// p-values do not allow for the best having been chosen on the same forecasts. Volatility models are tested
    /// on QLIKE.
    /// </summary>
    public IReadOnlyList<TestResult> Tests =>
        field ??= risk is null ? Array.ConvertAll(shared, AgainstBest) : [.. risk.Tests];

    internal BacktestResult First => results[0];

    private BacktestPlan Plan => First.Plan;

    private AccuracyMeasure Measure => AccuracyMeasure.For(Plan.Settings.Loss);

    /// <inheritdoc/>
    public Description Describe()
    {
        IEnumerable<Warning> Named(BacktestResult result, int model) =>
            result.Warnings.Select(warning => new Warning(warning.Code, $"{labels[model]}: " + warning.Explanation));

        Section?[] sections =
        [
            new FieldSection("", "", [.. First.SettingFields(), new("best", "", Best)]),
            results.Any(result => result.Plan.HasRegressors)
                ? new NoteSection("notes", "", [BacktestDescription.RegressorsNote])
                : null,
            .. risk?.Sections() ?? [],
            .. Tables(),
            risk is null ? new NoteSection("verdict", "Verdict", [.. Verdict()]) : null,
            new ChartSection($"{Measure.Name} by horizon", Chart, Main: true),
            risk?.Chart(),
        ];
        string title = $"Backtest of {Wording.Count(labels.Length, "model")} for {Plan.Actual.Name}";
        return new Description(title, sections, results.SelectMany(Named));
    }

    /// <summary>The comparison as text.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>What a backtest does not share with the first; null if nothing.</summary>
    private string? Difference(BacktestPlan other)
    {
        if (!other.Origins.Select(other.Label).SequenceEqual(Plan.Origins.Select(Plan.Label)))
        {
            return "origins";
        }

        if (other.Horizon != Plan.Horizon || !other.Actual.Values.SequenceEqual(Plan.Actual.Values))
        {
            return "horizon or series";
        }

        bool isScoredAlike = other.Settings.Loss == Plan.Settings.Loss && other.Levels.SequenceEqual(Plan.Levels);
        return isScoredAlike ? null : "levels or loss";
    }

    private void RequireComparable()
    {
        if (results.Length < 2)
        {
            throw new InputException("A comparison needs the backtests of at least two models.");
        }

        for (int model = 1; model < results.Length; model++)
        {
            string label = Wording.Quote(labels[model]);
            if (Array.IndexOf(labels, labels[model]) < model)
            {
                throw new InputException($"The model {label} is given twice.");
            }

            if (Difference(results[model].Plan) is { } difference)
            {
                throw new InputException(
                    $"The backtests of {Wording.Quote(labels[0])} and {label} differ in their {difference}, so they "
                        + "cannot be compared."
                );
            }
        }
    }

    private BacktestResult[] OnSharedOrigins()
    {
        HashSet<string> origins = [.. First.Points.Select(point => point.Origin)];
        Array.ForEach(results, result => origins.IntersectWith(result.Points.Select(point => point.Origin)));
        if (origins.Count == 0)
        {
            throw new InputException("There is no origin at which every model has a forecast.");
        }

        return Array.ConvertAll(results, result => result.On(origins));
    }

    private TestResult AgainstBest(BacktestResult model)
    {
        IReadOnlyList<BacktestPoint> rival = shared[best].Points;
        ForecastLoss loss = Plan.Settings.Loss;
        double unit = model.AccuracyOf().Mae > 0 ? model.AccuracyOf().Mae : 1;
        double Differential(int i) => model.Points[i].Differential(rival[i].Forecast.Value, loss, unit);

        double[] means = Vectors.Filled(Plan.Origins.Length, double.NaN);
        foreach (IGrouping<int, int> origin in Enumerable.Range(0, rival.Count).GroupBy(i => rival[i].OriginRow))
        {
            means[(origin.Key - Plan.Origins[0]) / Plan.Settings.Step] = origin.Average(Differential);
        }

        return DieboldMariano.Test(means, lags: (Plan.Horizon - 1) / Plan.Settings.Step);
    }

    /// <summary>The models and then the benchmarks: one table for programs, and two that fit a screen.</summary>
    private Section[] Tables()
    {
        Accuracy[] benchmarks = [.. shared[0].Accuracies.Where(row => row.Horizon is null).Skip(1)];
        Accuracy[] rows = [.. shared.Select(result => result.AccuracyOf()), .. benchmarks];
        string[] names = [.. labels, .. benchmarks.Select(row => AccuracySections.Spell(row.Method))];
        TestResult? TestOf(int row) => row < labels.Length && risk is null ? Tests[row] : null;
        var name = new TableColumn("model", "model", i => names[i]);
        List<TableColumn> errors = AccuracySections.MeasureColumns(rows, Plan.Levels);
        TableColumn[] planning = AccuracySections.PlanningColumns(rows);
        TableColumn[] tests =
        [
            new("dm_statistic", "", i => TestOf(i)?.Statistic),
            new("dm_p", "p against the best", i => Cell.Probability(TestOf(i)?.PValue)),
        ];
        TableColumn[] all = [name, new("count", "", i => new Cell(rows[i].Count)), .. errors, .. planning, .. tests];
        TableSection ForPeople(string heading, TableColumn[] columns) =>
            new("", heading, rows.Length, [.. columns.Select(column => column with { Key = "" })]);

        return
        [
            new TableSection("models", "", rows.Length, [.. all.Select(column => column with { Label = "" })])
            {
                Precedence = TablePrecedence.Accuracy,
            },
            ForPeople("Over all horizons", [name, .. errors]),
            ForPeople("For planning", [name, .. planning]),
        ];
    }

    private IEnumerable<string> Verdict()
    {
        yield return $"{Wording.Quote(Best)} has the least {Measure.Name}.";
        foreach (int model in Enumerable.Range(0, labels.Length).Where(model => model != best))
        {
            yield return $"{Wording.Quote(labels[model])}: {Conclusion(Tests[model])}";
        }

        double least = Measure.Of(shared[best].AccuracyOf());
        foreach (Accuracy benchmark in shared[best].Accuracies.Where(row => row.Horizon is null).Skip(1))
        {
            if (Measure.Of(benchmark) <= least)
            {
                yield return $"No model beats the {AccuracySections.Spell(benchmark.Method)} forecast.";
            }
        }

        for (int model = 0; model < labels.Length; model++)
        {
            foreach (string sentence in CoverageVerdict.Findings(ByHorizon(shared[model]), Plan.Levels))
            {
                yield return $"{Wording.Quote(labels[model])}: {sentence}";
            }
        }
    }

    private string Conclusion(TestResult test)
    {
        if (test.PValue is not { } pValue)
        {
            return test.Warnings[0].Message;
        }

        string finding = test.Rejects ? "it is worse" : "the difference could be chance";
        string errors = Wording.Kebab(Plan.Settings.Loss);
        return $"At 5% {finding} (Diebold-Mariano on {errors} errors, {AccuracySections.Evidence(pValue)}).";
    }

    private static Accuracy[] ByHorizon(BacktestResult result) =>
        [.. result.Accuracies.Where(row => row is { Method: ForecastMethod.Model, Horizon: not null })];

    private Chart Chart()
    {
        LayerKind kind = Plan.Horizon > 1 ? LayerKind.Line : LayerKind.Points;
        Layer Curve(BacktestResult result, int model) =>
            Layer.From(1, kind, labels[model], [.. ByHorizon(result).Select(Measure.Of)]);

        return new Chart("horizon", Measure.Name, [.. shared.Select(Curve)]);
    }
}
