using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>
/// Volatility models on the same origins. They have much the same mean, so they are compared by their risk: the best
/// has the least QLIKE of those that do not fail, or of all if all do.
/// </summary>
internal sealed class RiskComparison
{
    private readonly string[] labels;
    private readonly RiskBacktest[] risks;

    private RiskComparison(string[] labels, RiskBacktest[] risks)
    {
        this.labels = labels;
        this.risks = risks;
        Best = Enumerable.Range(0, risks.Length).MinBy(model => (RiskVerdict.Fails(risks[model]), Qlike(model)));
        Tests = Array.ConvertAll(risks, risk => risk.CompareWith(risks[Best]));
    }

    /// <summary>The place of the best model.</summary>
    public int Best { get; }

    /// <summary>For each model, the test that its QLIKE is the best's.</summary>
    public TestResult[] Tests { get; }

    /// <summary>Null unless all are volatility models, whose variances are on one scale.</summary>
    public static RiskComparison? Of(string[] labels, BacktestResult[] results)
    {
        RiskBacktest[] risks = [.. results.Select(result => result.Risk).OfType<RiskBacktest>()];
        int scales = risks.Select(risk => ResponseTransform.Of(risk.Plan.Formula.Response)).Distinct().Count();
        return risks.Length == results.Length && scales == 1 ? new RiskComparison(labels, risks) : null;
    }

    /// <summary>The verdict, and the tables of risk and of QLIKE.</summary>
    public Section[] Sections()
    {
        RiskAccuracy[] levels = [.. risks.SelectMany(risk => risk.Levels)];
        string[] owners = [.. risks.SelectMany((risk, model) => risk.Levels.Select(_ => labels[model]))];
        TableColumn[] variances =
        [
            new("model", "model", model => labels[model]),
            new("qlike", "QLIKE", model => Qlike(model)),
            new("dm_statistic", "", model => Tests[model].Statistic),
            new("dm_p", "p against the best", model => Cell.Probability(Tests[model].PValue)),
        ];
        return
        [
            new NoteSection(RiskSections.VerdictKey, "Verdict", [.. Verdict()]),
            .. RiskSections.LevelTables(levels, owners),
            new TableSection(RiskSections.VarianceKey, RiskSections.VarianceHeading, risks.Length, variances),
            RiskSections.MeanNote,
        ];
    }

    /// <summary>The chart of the best model's breaches.</summary>
    public ChartSection Chart() =>
        RiskSections.BreachSection($"Value at risk and its breaches: {labels[Best]}", risks[Best]);

    private double Qlike(int model) => risks[model].Variances[0].Qlike;

    private IEnumerable<string> Verdict()
    {
        string best = Wording.Quote(labels[Best]);
        yield return RiskVerdict.Fails(risks[Best])
            ? $"Every model fails. {best} has the least QLIKE."
            : $"{best} has the least QLIKE of the models that do not fail.";
        for (int model = 0; model < risks.Length; model++)
        {
            yield return $"{Wording.Quote(labels[model])}: {RiskVerdict.Headline(risks[model])}";
        }
    }
}
