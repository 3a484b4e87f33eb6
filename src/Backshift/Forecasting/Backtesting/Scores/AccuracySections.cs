using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>The tables, verdict and charts that show the accuracies of one backtest or many.</summary>
internal sealed class AccuracySections
{
    private readonly Accuracy[] all;
    private readonly double[] levels;
    private readonly AccuracyMeasure measure;

    /// <summary>Each method over all horizons, the model first.</summary>
    private readonly Accuracy[] overall;

    /// <summary>The same methods, each at every horizon.</summary>
    private readonly Accuracy[][] byMethod;

    private AccuracySections(Accuracy[] all, double[] levels, AccuracyMeasure measure)
    {
        Accuracy[] ByHorizon(Accuracy total) =>
            Array.FindAll(all, row => row.Method == total.Method && row.Horizon is not null);

        this.all = all;
        this.levels = levels;
        this.measure = measure;
        overall = Array.FindAll(all, row => row.Horizon is null);
        byMethod = Array.ConvertAll(overall, ByHorizon);
    }

    private Accuracy[] ModelByHorizon => byMethod[0];

    private int HorizonCount => ModelByHorizon.Length;

    private LayerKind CurveKind => HorizonCount > 1 ? LayerKind.Line : LayerKind.Points;

    /// <summary>One long table for programs; and for people, compact tables, a verdict and charts by horizon.</summary>
    public static Section[] Of(Accuracy[] accuracies, double[] levels, AccuracyMeasure measure, ForecastLoss loss)
    {
        var sections = new AccuracySections(accuracies, levels, measure);
        Section?[] listed =
        [
            sections.TableForPrograms(),
            sections.PlanningForPrograms(),
            sections.OverallTable(),
            sections.PlanningTable(),
            sections.Verdicts(loss),
            sections.ModelTable(),
            sections.overall.Length > 1 ? sections.ComparisonTable() : null,
            new ChartSection($"{measure.Name} by horizon", sections.MeasureChart),
            new ChartSection("Coverage of the model's intervals", sections.CoverageChart),
        ];
        return [.. listed.OfType<Section>()];
    }

    /// <summary>A method's name in a sentence.</summary>
    public static string Spell(ForecastMethod method) => Wording.Kebab(method).Replace('-', ' ');

    /// <summary>The columns of a planner's measures.</summary>
    public static TableColumn[] PlanningColumns(Accuracy[] rows) =>
        [
            new("bias", "bias", i => rows[i].Bias),
            new("bias_percent", "bias %", i => rows[i].BiasPercent),
            new("wape", "WAPE", i => rows[i].Wape),
            new("sum_wape", "WAPE of sum", i => rows[i].SumWape),
            new("quantile_loss", "quantile loss", i => rows[i].QuantileLoss),
        ];

    /// <summary>A p-value in a sentence.</summary>
    public static string Evidence(double pValue) => pValue < 0.0001 ? "p < 0.0001" : $"p = {Cell.Probability(pValue)}";

    private static TableColumn HorizonColumn() => new("", "horizon", i => i + 1);

    private static Cell Rounded(double? statistic) => statistic is { } value ? Math.Round(value, 2) : default(Cell);

    private static string Conclusion(TestResult test, ForecastLoss loss)
    {
        if (test.PValue is not { } pValue)
        {
            return test.Warnings[0].Message;
        }

        string finding = "the difference could be chance";
        if (test.Rejects)
        {
            finding = test.Statistic < 0 ? "the model is better" : "the model is worse";
        }

        return $"At 5% {finding} (Diebold-Mariano on {Wording.Kebab(loss)} errors, {Evidence(pValue)}).";
    }

    private TableColumn[] KeyColumns() =>
        [
            new("method", "", i => Wording.Kebab(all[i].Method)),
            new("horizon", "", i => all[i].Horizon is { } horizon ? horizon : default(Cell)),
            new("count", "", i => new Cell(all[i].Count)),
        ];

    /// <summary>A table of its own, so that the columns of the accuracies keep their places in CSV.</summary>
    private TableSection PlanningForPrograms()
    {
        IEnumerable<TableColumn> measures = PlanningColumns(all).Select(column => column with { Label = "" });
        return new TableSection("planning", "", all.Length, [.. KeyColumns(), .. measures]);
    }

    private TableSection PlanningTable()
    {
        TableColumn[] columns = [new("", "method", i => Spell(overall[i].Method)), .. PlanningColumns(overall)];
        return new TableSection("", "For planning", overall.Length, columns);
    }

    private TableSection TableForPrograms()
    {
        TableColumn[] columns =
        [
            .. KeyColumns(),
            .. MeasureColumns(all, levels).Select(column => column with { Label = "" }),
            new("dm_statistic", "", i => all[i].DieboldMariano?.Statistic),
            new("dm_p", "", i => all[i].DieboldMariano?.PValue),
        ];
        return new TableSection("accuracy", "", all.Length, columns) { Precedence = TablePrecedence.Accuracy };
    }

    private TableSection OverallTable()
    {
        TableColumn[] columns = [new("", "method", i => Spell(overall[i].Method)), .. MeasureColumns(overall, levels)];
        return new TableSection("", "Over all horizons", overall.Length, columns);
    }

    private TableSection ModelTable() =>
        new("", "The model by horizon", HorizonCount, [HorizonColumn(), .. MeasureColumns(ModelByHorizon, levels)]);

    private TableSection ComparisonTable()
    {
        List<TableColumn> columns = [HorizonColumn()];
        foreach (Accuracy[] rows in byMethod)
        {
            columns.Add(new("", Spell(rows[0].Method), i => measure.Of(rows[i])));
            columns.Add(new("", "DM", i => Rounded(rows[i].DieboldMariano?.Statistic)));
            columns.Add(new("", "p", i => Cell.Probability(rows[i].DieboldMariano?.PValue)));
        }

        string tests = overall[^1].DieboldMariano is null ? "" : ", with Diebold-Mariano tests against the model";
        string heading = $"{measure.Name} by horizon{tests}";
        return new TableSection("", heading, HorizonCount, columns);
    }

    /// <summary>The columns of the errors, and of each level's coverage and score.</summary>
    public static List<TableColumn> MeasureColumns(Accuracy[] rows, double[] levels)
    {
        List<TableColumn> columns =
        [
            new("mae", "MAE", i => rows[i].Mae),
            new("rmse", "RMSE", i => rows[i].Rmse),
            new("smape", "sMAPE", i => rows[i].Smape),
            new("mase", "MASE", i => rows[i].Mase),
        ];
        foreach (int k in Enumerable.Range(0, levels.Length))
        {
            string key = Forecast.LevelKey(levels[k]);
            string percent = Wording.Number(levels[k]);
            columns.Add(new($"coverage{key}", $"in {percent}%", i => rows[i].Intervals[k].Coverage));
            columns.Add(new($"score{key}", $"score {percent}%", i => rows[i].Intervals[k].Score));
        }

        return columns;
    }

    private NoteSection Verdicts(ForecastLoss loss)
    {
        string Verdict(Accuracy benchmark) =>
            benchmark.DieboldMariano is { } test
                ? $"{SizeBeside(benchmark)} {Conclusion(test, loss)}"
                : SizeBeside(benchmark);

        string[] lines = [.. overall[1..].Select(Verdict), .. CoverageVerdict.Of(ModelByHorizon, levels)];
        return new NoteSection("verdict", "Verdict", lines);
    }

    private string SizeBeside(Accuracy benchmark)
    {
        string name = Spell(benchmark.Method);
        double ratio = measure.Of(overall[0]) / measure.Of(benchmark);
        if (!double.IsFinite(ratio))
        {
            return benchmark.DieboldMariano is null
                ? $"The {name} forecast is exact."
                : $"Against the {name} forecast:";
        }

        // Three digits would put a per cent of a thousand or more in exponent form.
        string percent = Wording.Number(100 * ratio, digits: ratio < 10 ? 3 : 6);
        return $"The model's {measure.Name} is {percent}% of the {name} forecast's.";
    }

    private Chart MeasureChart()
    {
        Layer Curve(Accuracy[] rows) => Layer.From(1, CurveKind, Spell(rows[0].Method), [.. rows.Select(measure.Of)]);

        // The first line of a chart is drawn as the background, so the model comes second.
        IEnumerable<Accuracy[]> naiveFirst = byMethod.OrderBy(rows => rows[0].Method != ForecastMethod.Naive);
        return new Chart("horizon", measure.Name, [.. naiveFirst.Select(Curve)]);
    }

    private Chart CoverageChart()
    {
        Layer Promised(double level) => new(LayerKind.Guide, "", [0.5, HorizonCount + 0.5], [level, level]);

        Layer Achieved(double level, int k)
        {
            double[] coverages = Array.ConvertAll(ModelByHorizon, row => row.Intervals[k].Coverage);
            return Layer.From(1, CurveKind, $"{Wording.Number(level)}% interval", coverages);
        }

        return new Chart("horizon", "per cent inside", [.. levels.Select(Promised), .. levels.Select(Achieved)]);
    }
}
