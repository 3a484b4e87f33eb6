using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.Presentation;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// What a panel fit's summary shows beside its coefficients; all of it is saved. NaN stands for a statistic that the
/// model does not have.
/// </summary>
internal sealed record PanelStatistics
{
    public required PanelEffects Effects { get; init; }

    public required bool HasTimeEffects { get; init; }

    /// <summary>The name of the column of weights, if there is one.</summary>
    public required string? Weights { get; init; }

    public required IReadOnlyList<FirstStage> FirstStages { get; init; }

    /// <summary>The number of units in the last regression.</summary>
    public required double UnitCount { get; init; }

    /// <summary>sigma2: the last regression's sum of squares over its degrees of freedom.</summary>
    public required double Variance { get; init; }

    public required double SumOfSquares { get; init; }

    public required double RSquared { get; init; }

    /// <summary>The variance of u, under random effects or AR(1) errors, where it is not sigma2.</summary>
    public required double ErrorVariance { get; init; }

    /// <summary>The variance of random effects.</summary>
    public required double EffectVariance { get; init; }

    /// <summary>The mean share of its own mean that random-effects GLS takes from a unit.</summary>
    public required double MeanTheta { get; init; }

    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The numbers under their keys, which are the same in a description and in a saved model.</summary>
    private (string Key, string Label, double Value)[] Entries =>
        [
            ("units", "units", UnitCount),
            ("sigma2", "sigma2", Variance),
            ("ssr", "sum of squared residuals", SumOfSquares),
            ("r2", "R2 of the transformed regression", RSquared),
            ("error_variance", "variance of the errors", ErrorVariance),
            ("effect_variance", "variance of the effects", EffectVariance),
            ("theta", "mean theta", MeanTheta),
        ];

    public static PanelStatistics Of(PanelEstimate estimate)
    {
        PanelRows rows = estimate.Rows;
        LinearFit fit = estimate.Regression;
        double total = LeastSquares.Fit(rows.HasConstant ? [rows.Ones] : [], rows.Response).SumOfSquares;
        return new PanelStatistics
        {
            Effects = estimate.Model.Effects,
            HasTimeEffects = estimate.Model.TimeEffects,
            Weights = estimate.Weights?.Column,
            FirstStages = estimate.FirstStages,
            UnitCount = rows.Units.Length,
            Variance = fit.Variance,
            SumOfSquares = fit.SumOfSquares,
            RSquared = total > 0 ? 1 - (fit.SumOfSquares / total) : double.NaN,
            ErrorVariance = ErrorVarianceOf(estimate),
            EffectVariance = estimate.Components?.EffectVariance ?? double.NaN,
            MeanTheta = estimate.Components?.Thetas.Average() ?? double.NaN,
            Notes = [.. NotesOn(estimate)],
        };
    }

    public static PanelStatistics Load(DocumentNode saved)
    {
        var statistics = new PanelStatistics
        {
            UnitCount = saved.Number("units", missing: true),
            Variance = saved.Number("sigma2", missing: true),
            SumOfSquares = saved.Number("ssr", missing: true),
            RSquared = saved.Number("r2", missing: true),
            ErrorVariance = saved.Number("error_variance", missing: true),
            EffectVariance = saved.Number("effect_variance", missing: true),
            MeanTheta = saved.Number("theta", missing: true),
            Effects = saved.Choice<PanelEffects>("effects"),
            Notes = saved.Texts("notes"),
            HasTimeEffects = saved.Has("time_effects") && saved.Flag("time_effects"),
            Weights = saved.Has("weights") ? saved.Text("weights") : null,
            FirstStages = saved.Has("first_stage")
                ? Array.ConvertAll(saved.Children("first_stage"), FirstStage.Load)
                : [],
        };
        if (!(statistics.Variance >= 0))
        {
            throw DocumentNode.Damaged("sigma2");
        }

        if (!(statistics.ShockVariance(rho: 0) >= 0))
        {
            throw DocumentNode.Damaged("error_variance");
        }

        return statistics;
    }

    /// <summary>
    /// The variance of a shock to one unit, whose errors have the autocorrelation <paramref name="rho"/>. Under random
    /// effects it is Swamy and Arora's: sigma2 also holds whatever of the effects the quasi-demeaning has left.
    /// </summary>
    public double ShockVariance(double rho) =>
        Effects == PanelEffects.Random ? ErrorVariance * (1 - (rho * rho)) : Variance;

    public DocumentNode Save()
    {
        var saved = new DocumentNode { { "effects", Wording.Kebab(Effects) }, { "notes", Notes } };
        foreach ((string key, _, double value) in Entries)
        {
            saved.Add(key, value);
        }

        if (HasTimeEffects)
        {
            saved.Add("time_effects", true);
        }

        if (Weights is not null)
        {
            saved.Add("weights", Weights);
        }

        if (FirstStages.Count > 0)
        {
            saved.Add("first_stage", FirstStages.Select(stage => stage.Save()));
        }

        return saved;
    }

    /// <summary>The time effects and the weights, for programs; null where there are neither.</summary>
    public FieldSection? Settings()
    {
        List<Field> fields = [];
        if (HasTimeEffects)
        {
            fields.Add(new Field("time_effects", "", true));
        }

        if (Weights is not null)
        {
            fields.Add(new Field("weights", "", Weights));
        }

        return fields.Count == 0 ? null : new FieldSection("", "", fields);
    }

    public IEnumerable<Field> Fields() => Entries.Select(entry => new Field(entry.Key, entry.Label, entry.Value));

    private static double ErrorVarianceOf(PanelEstimate estimate)
    {
        if (estimate.Components is null && estimate.Rho is null)
        {
            return double.NaN;
        }

        double rho = estimate.Rho?.Value ?? 0;
        double shockVariance = estimate.Components?.ErrorVariance ?? estimate.Regression.Variance;
        return shockVariance / (1 - (rho * rho));
    }

    private static IEnumerable<string> NotesOn(PanelEstimate estimate)
    {
        if (estimate.Rho is not null)
        {
            yield return estimate.Rho.Note;
            yield return estimate.Model.UsesPraisWinsten
                ? "Rows with no predecessor are kept, by their exact transform."
                : "Rows with no predecessor are dropped.";
        }

        if (estimate.Components is not null)
        {
            yield return "The variances are Swamy and Arora's, "
                + "and the standard errors those of the quasi-demeaned regression.";
        }

        if (estimate.SingleRowUnits > 0)
        {
            yield return $"The regression drops {Wording.Count(estimate.SingleRowUnits, "unit")} with one row, "
                + "which a fixed effect fits exactly. Such a row counts neither as an observation nor as a cluster.";
        }

        if (estimate.AbsorbedCellCount > 0)
        {
            yield return $"The effects absorb {Wording.Count(estimate.AbsorbedCellCount, "interaction cell")}. "
                + "Such a cell is fixed at 0, and the others are measured from it.";
        }

        if (estimate.Weights is not null)
        {
            yield return estimate.Weights.Note;
        }

        if (estimate.TwoStage is not null && estimate.FirstStages.Length == 0)
        {
            yield return "Every regressor is among the instruments.";
        }

        bool hasTimeEffects = estimate.Model.TimeEffects;
        if (hasTimeEffects)
        {
            yield return $"The regression absorbs {Wording.Count(estimate.Rows.AbsorbedPeriods, "time effect")}.";
        }

        if (estimate.Estimation.Likelihood is WithinLikelihood)
        {
            string means = hasTimeEffects ? "the effects" : "unit means";
            yield return $"R2 and the likelihood are those of the deviations from {means}.";
        }
    }
}
