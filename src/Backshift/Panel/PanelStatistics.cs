using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>What a panel fit's summary shows beside its coefficients; all of it is saved. NaN stands for a statistic that the model does not have.</summary>
internal sealed record PanelStatistics(PanelEffects Effects, IReadOnlyDictionary<string, double> Values, IReadOnlyList<string> Notes)
{
    private static readonly (string Key, string Label)[] Shown =
    [
        ("units", "units"),
        ("sigma2", "sigma2"),
        ("ssr", "sum of squared residuals"),
        ("r2", "R2 of the transformed regression"),
        ("error_variance", "variance of the errors"),
        ("effect_variance", "variance of the effects"),
        ("theta", "mean theta"),
    ];

    public double Variance => Values["sigma2"];

    /// <summary>
    /// The variance of a shock to one unit, whose errors have the autocorrelation <paramref name="rho"/>. Under random
    /// effects it is Swamy and Arora's: sigma2 also holds whatever of the effects the quasi-demeaning has left.
    /// </summary>
    public double ShockVariance(double rho) =>
        Effects == PanelEffects.Random ? Values["error_variance"] * (1 - (rho * rho)) : Variance;

    public static PanelStatistics Of(PanelEstimate estimate)
    {
        PanelRows rows = estimate.Final;
        double total = LeastSquares.Fit(rows.HasConstant ? [rows.Ones] : [], rows.Response).SumOfSquares, rho = estimate.Rho?.Value ?? 0;
        double[] values =
        [
            rows.Units.Length,
            estimate.Linear.Variance,
            estimate.Linear.SumOfSquares,
            total > 0 ? 1 - (estimate.Linear.SumOfSquares / total) : double.NaN,
            (estimate.Components?.Error ?? (estimate.Rho is null ? double.NaN : estimate.Linear.Variance)) / (1 - (rho * rho)),
            estimate.Components?.Effect ?? double.NaN,
            estimate.Components?.Thetas.Average() ?? double.NaN,
        ];
        string?[] notes =
        [
            estimate.Rho?.Note,
            estimate.Rho is null ? null : estimate.Model.Method == Regression.RegressionMethod.PraisWinsten ? "Rows with no predecessor are kept, by their exact transform." : "Rows with no predecessor are dropped.",
            estimate.Components is null ? null : "The variances are Swamy and Arora's, and the standard errors those of the quasi-demeaned regression.",
            estimate.SingleRowUnits > 0 ? SingleRowNote(estimate.SingleRowUnits) : null,
            estimate.Estimation.Likelihood is WithinLikelihood ? "R2 and the likelihood are those of the deviations from unit means." : null,
        ];
        return new(estimate.Model.Effects, Shown.Zip(values).ToDictionary(pair => pair.First.Key, pair => pair.Second), [.. notes.OfType<string>()]);
    }

    public static PanelStatistics Load(Saved saved)
    {
        var values = Shown.ToDictionary(entry => entry.Key, entry => saved.Number(entry.Key, missing: true));
        var statistics = new PanelStatistics(saved.Choice<PanelEffects>("effects"), values, saved.Texts("notes"));
        if (!(statistics.Variance >= 0))
        {
            throw Saved.Damaged("sigma2");
        }

        return statistics.ShockVariance(rho: 0) >= 0 ? statistics : throw Saved.Damaged("error_variance");
    }

    public Saved Save()
    {
        var saved = new Saved { { "effects", Wording.Kebab(Effects) }, { "notes", Notes } };
        Array.ForEach(Shown, entry => saved.Add(entry.Key, Values[entry.Key]));
        return saved;
    }

    public IEnumerable<Field> Fields() => Shown.Select(entry => new Field(entry.Key, entry.Label, Values[entry.Key]));

    private static string SingleRowNote(int units) =>
        $"The regression drops {Wording.Count(units, "unit")} with one row, which a fixed effect fits exactly. "
        + "Such a row counts neither as an observation nor as a cluster.";
}
