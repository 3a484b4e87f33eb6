using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The errors of each method by horizon, for one backtest or many, and the tables and chart that show them.</summary>
internal sealed class Scoreboard(double[] levels)
{
    private static readonly ForecastMethod[] All = Enum.GetValues<ForecastMethod>();

    /// <summary>By horizon and method; horizon 0 is all together.</summary>
    private readonly List<ErrorSums[]> sums = [];

    public static string Spell(ForecastMethod method) => Wording.Kebab(method).Replace('-', ' ');

    public void Add(BacktestPoint point)
    {
        while (sums.Count <= point.Horizon)
        {
            sums.Add(Array.ConvertAll(All, _ => new ErrorSums(levels.Length)));
        }

        foreach (ForecastMethod method in All)
        {
            sums[0][(int)method].Add(point, method);
            sums[point.Horizon][(int)method].Add(point, method);
        }
    }

    /// <summary>Each method over all horizons, and then at each. The seasonal naive forecast is there only for data with a season.</summary>
    public Accuracy[] Accuracies(bool seasonal, Func<ForecastMethod, int?, TestResult> test) => [.. sums.SelectMany((row, h) => (seasonal ? All : All[..^1])
        .Select(method => new Accuracy(method, h == 0 ? null : h, row[(int)method], levels, method == ForecastMethod.Model ? null : test(method, h == 0 ? null : h))))];

    /// <summary>One long table for programs, two compact ones for people, a verdict, and the chart of a <paramref name="measure"/> by horizon.</summary>
    public IEnumerable<Section> Describe(Accuracy[] rows, string measure, Func<Accuracy, double> value, ForecastLoss loss)
    {
        Accuracy[] overall = Array.FindAll(rows, row => row.Horizon is null);
        Accuracy[][] byMethod = Array.ConvertAll(overall, total => Array.FindAll(rows, row => row.Method == total.Method && row.Horizon is not null));
        Accuracy[] model = byMethod[0];
        yield return new TableSection("accuracy", "", rows.Length,
        [
            new("method", "", i => Wording.Kebab(rows[i].Method)),
            new("horizon", "", i => rows[i].Horizon is { } h ? h : default(Cell)),
            new("count", "", i => new Cell(rows[i].Count)),
            .. Measures(rows).Select(column => column with { Label = "" }),
            new("dm_statistic", "", i => rows[i].DieboldMariano?.Statistic),
            new("dm_p", "", i => rows[i].DieboldMariano?.PValue),
        ]);
        yield return new TableSection("", "Over all horizons", overall.Length, [new("", "method", i => Spell(overall[i].Method)), .. Measures(overall)]);
        yield return new NoteSection("verdict", "Verdict", [.. overall.Skip(1).Select(benchmark => Verdict(benchmark, measure, value(overall[0]) / value(benchmark), loss))]);
        yield return new TableSection("", "The model by horizon", model.Length, [new("", "horizon", i => i + 1), .. Measures(model)]);
        yield return new TableSection("", $"{measure} by horizon, with Diebold-Mariano tests against the model", model.Length,
        [
            new("", "horizon", i => i + 1),
            .. byMethod.SelectMany(method => (TableColumn[])
            [
                new("", Spell(method[0].Method), i => value(method[i])),
                new("", "DM", i => method[i].DieboldMariano?.Statistic is { } statistic ? Math.Round(statistic, 2) : default(Cell)),
                new("", "p", i => Cell.Probability(method[i].DieboldMariano?.PValue)),
            ]),
        ]);

        // The first line of a chart is drawn as the background, so the model comes second.
        LayerKind kind = model.Length > 1 ? LayerKind.Line : LayerKind.Points;
        yield return new ChartSection($"{measure} by horizon", () => new Chart("horizon", measure,
            [.. byMethod.OrderBy(method => method[0].Method != ForecastMethod.Naive).Select(method => Layer.From(1, kind, Spell(method[0].Method), [.. method.Select(value)]))]));
        yield return new ChartSection("Coverage of the model's intervals", () => new Chart("horizon", "per cent inside",
        [
            .. levels.Select(level => new Layer(LayerKind.Guide, "", [0.5, model.Length + 0.5], [level, level])),
            .. levels.Select((level, k) => Layer.From(1, kind, $"{Wording.Number(level)}% interval", [.. model.Select(row => row.Intervals[k].Coverage)])),
        ]));
    }

    private static string Verdict(Accuracy benchmark, string measure, double ratio, ForecastLoss loss)
    {
        TestResult test = benchmark.DieboldMariano!;
        string size = double.IsFinite(ratio) ? $"The model's {measure} is {Wording.Number(100 * ratio, ratio < 10 ? 3 : 6)}% of the {Spell(benchmark.Method)} forecast's. " : $"Against the {Spell(benchmark.Method)} forecast: ";
        return size + (test.PValue is null ? test.Warnings[0].Message
            : $"At 5% {(!test.Rejects ? "the difference could be chance" : test.Statistic < 0 ? "the model is better" : "the model is worse")} (Diebold-Mariano on {Wording.Kebab(loss)} errors, p {(test.PValue < 1e-4 ? "< 0.0001" : "= " + Cell.Probability(test.PValue))}).");
    }

    private IEnumerable<TableColumn> Measures(Accuracy[] rows) =>
    [
        new("mae", "MAE", i => rows[i].Mae),
        new("rmse", "RMSE", i => rows[i].Rmse),
        new("smape", "sMAPE", i => rows[i].Smape),
        new("mase", "MASE", i => rows[i].Mase),
        .. levels.SelectMany((level, k) => (TableColumn[])
        [
            new($"coverage{Forecast.LevelKey(level)}", $"in {Wording.Number(level)}%", i => rows[i].Intervals[k].Coverage),
            new($"score{Forecast.LevelKey(level)}", $"score {Wording.Number(level)}%", i => rows[i].Intervals[k].Score),
        ]),
    ];
}
