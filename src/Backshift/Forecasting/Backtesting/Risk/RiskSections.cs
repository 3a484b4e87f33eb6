using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>The verdict, tables and chart with which the backtest of a volatility model opens.</summary>
internal static class RiskSections
{
    public const string VerdictKey = "verdict";
    public const string VarianceKey = "variance_accuracy";
    public const string VarianceHeading = "Variance, one period ahead";

    /// <summary>Stands between the tables of risk and those that any backtest has.</summary>
    public static NoteSection MeanNote { get; } =
        new("", "The mean", ["The tables below score the mean and its limits, which say little of risk."]);

    /// <summary>
    /// A backtest's description with the risk after its settings. The verdict on the mean is dropped: the last return
    /// is so poor a forecast of the next that any model beats it.
    /// </summary>
    public static Description Lead(Description ofMean, RiskBacktest risk, IReadOnlyList<Accuracy> accuracies)
    {
        Accuracy[] byHorizon = [.. accuracies.Where(row => row is { Method: ForecastMethod.Model, Horizon: not null })];
        string[] verdict = [.. RiskVerdict.Of(risk), .. CoverageVerdict.Findings(byHorizon, risk.Plan.Levels)];
        Section[] kept = [.. ofMean.Sections.Where(section => section.Key != VerdictKey)];
        Section[] sections =
        [
            kept[0],
            new NoteSection(VerdictKey, "Verdict", verdict),
            .. LevelTables(risk.Levels, models: null),
            new TableSection(VarianceKey, VarianceHeading, risk.Variances.Length, VarianceColumns(risk.Variances)),
            MeanNote,
            .. kept[1..],
            BreachSection("Value at risk and its breaches", risk),
        ];
        return new Description(ofMean.Title, sections, ofMean.Warnings);
    }

    /// <summary>The sections of a pool, with a count of failures in place of its verdict on the mean.</summary>
    public static Section[] Pooled(Section[] ofMean, int failures, int count)
    {
        string verdict =
            Invariant($"The model fails the tests of its risk on {failures} of {count} series. ")
            + "With few origins those tests find little.";
        IEnumerable<Section> kept = ofMean.Where(section => section.Key != VerdictKey);
        return [new NoteSection(VerdictKey, "Verdict", [verdict]), MeanNote, .. kept];
    }

    /// <summary>The value at risk and the expected shortfall of each forecast, which only the nearest have.</summary>
    public static IEnumerable<TableColumn> ForecastColumns(RiskBacktest risk, IReadOnlyList<BacktestPoint> points)
    {
        RiskPeriod?[] periods = risk.Levels[0].Path.Periods;
        Dictionary<BacktestPoint, int> places = Enumerable
            .Range(0, periods.Length)
            .Where(i => periods[i] is not null)
            .ToDictionary(i => periods[i]!.Point);
        Cell At(double[] values, int row) => places.TryGetValue(points[row], out int i) ? values[i] : default(Cell);

        foreach (RiskPath path in risk.Levels.Select(level => level.Path))
        {
            string key = Forecast.LevelKey(path.Level);
            string percent = Wording.Number(path.Level);
            yield return new($"value_at_risk{key}", $"at risk {percent}%", row => At(path.ValuesAtRisk, row));
            yield return new($"expected_shortfall{key}", $"shortfall {percent}%", row => At(path.Shortfalls, row));
        }
    }

    /// <summary>The tables of value at risk and shortfall; with each row's model, where several are compared.</summary>
    public static Section[] LevelTables(RiskAccuracy[] rows, string[]? models)
    {
        TableColumn[] ModelColumn(string key) => models is null ? [] : [new(key, "model", i => models[i])];

        TableColumn[] risk = [.. ModelColumn("model"), .. RiskColumns(rows)];
        TableColumn[] shortfall = [.. ModelColumn(""), .. ShortfallColumns(rows)];
        return
        [
            new TableSection("risk", "Value at risk, one period ahead", rows.Length, risk),
            new TableSection("", "Expected shortfall, in the breaches", rows.Length, shortfall),
        ];
    }

    public static ChartSection BreachSection(string heading, RiskBacktest risk) =>
        new(heading, () => BreachChart(risk), Main: true);

    private static TableColumn[] RiskColumns(RiskAccuracy[] rows) =>
        [
            new("level", "level %", i => rows[i].Level),
            new("count", "periods", i => rows[i].Count),
            new("breaches", "breaches", i => rows[i].Breaches),
            new("expected", "expected", i => rows[i].Expected),
            new("kupiec_p", "Kupiec p", i => Cell.Probability(rows[i].Kupiec.PValue)),
            new("christoffersen_p", "Christoffersen p", i => Cell.Probability(rows[i].Christoffersen.PValue)),
            new("zone", "zone", i => Wording.Kebab(rows[i].Zone)),
            new("mean_loss", "", i => rows[i].MeanLoss),
            new("expected_shortfall", "", i => rows[i].ExpectedShortfall),
            new("shortfall_p", "", i => rows[i].Shortfall.PValue),
        ];

    private static TableColumn[] ShortfallColumns(RiskAccuracy[] rows) =>
        [
            new("", "level %", i => rows[i].Level),
            new("", "mean loss", i => rows[i].MeanLoss),
            new("", "expected shortfall", i => rows[i].ExpectedShortfall),
            new("", "p", i => Cell.Probability(rows[i].Shortfall.PValue)),
        ];

    private static TableColumn[] VarianceColumns(VarianceAccuracy[] rows) =>
        [
            new("method", "", i => Wording.Kebab(rows[i].Method)),
            new("", "method", i => RiskVerdict.Spell(rows[i].Method)),
            new("count", "", i => rows[i].Count),
            new("qlike", "QLIKE", i => rows[i].Qlike),
            new("dm_statistic", "DM", i => rows[i].DieboldMariano?.Statistic),
            new("dm_p", "p", i => Cell.Probability(rows[i].DieboldMariano?.PValue)),
        ];

    /// <summary>The returns, with the value at risk of the highest level and its breaches.</summary>
    public static Chart BreachChart(RiskBacktest risk)
    {
        RiskAccuracy highest = risk.Levels[^1];
        RiskPath path = highest.Path;
        double[] rows = Array.ConvertAll(risk.Plan.Origins, origin => (double)origin);
        LayerKind kind = rows.Length == 1 ? LayerKind.Points : LayerKind.Line;
        double[] floor = Array.ConvertAll(path.ValuesAtRisk, loss => -loss);
        Layer[] layers =
        [
            new(kind, "observed", rows, path.Returns),
            new(kind, Invariant($"{highest.Level}% value at risk"), rows, floor),
            new(
                LayerKind.Points,
                Invariant($"breaches: {highest.Breaches}, with {highest.Expected:0.#} expected"),
                Array.ConvertAll(path.Breaches, i => rows[i]),
                Array.ConvertAll(path.Breaches, i => path.Returns[i])
            ),
        ];
        return new Chart("", risk.Plan.Formula.Response.Text, layers) { Time = risk.Plan.Time };
    }
}
