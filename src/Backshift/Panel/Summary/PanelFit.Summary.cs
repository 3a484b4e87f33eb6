using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Presentation;
using Backshift.Regression;

namespace Backshift.Panel;

public sealed partial class PanelFit
{
    internal override IReadOnlyList<Regressor> MeanRegressors =>
        estimate?.Design.Regressors ?? StateOf(unit: 0).Origin.Regressors();

    /// <summary>
    /// 1 - (1 - R2) (d + k) / d, for d residual degrees of freedom and k free slopes. Absorbed effects cost both sums
    /// of squares their degrees, so under fixed effects it is the adjusted within R2.
    /// </summary>
    internal override double? TransformedAdjustedRSquared
    {
        get
        {
            double degrees = Math.Round(statistics.SumOfSquares / statistics.Variance);
            int slopes = MeanRegressors.Count(column => !Coefficients[column.Name].IsFixed);
            double adjusted = 1 - ((1 - statistics.RSquared) * (degrees + slopes) / degrees);
            return double.IsFinite(adjusted) ? adjusted : null;
        }
    }

    internal override Message Advise(IReadOnlyList<Finding> findings) => Message.Join(" ", findings.Select(Remedy));

    private protected override IEnumerable<Field> Statistics()
    {
        List<Field> fields = [.. statistics.Fields()];
        if (chosenUnit is int unit)
        {
            fields.Add(new Field("unit", "unit shown", unitNames[unit]));
            fields.Add(new Field("effect", "its effect", UnitEffects[unit].Effect));
        }

        return fields;
    }

    private protected override IEnumerable<Section?> Details() =>
        [
            statistics.Notes.Count == 0 ? null : new NoteSection("notes", "", statistics.Notes),
            statistics.Settings(),
            FirstStage.Section(FirstStages),
            Inference.Multipliers.Section(Multipliers),
        ];

    private protected override IEnumerable<Section?> Charts()
    {
        if (chosenUnit is not null)
        {
            return [ResidualCharts.Fitted(this), .. ResidualCharts.Of(this)];
        }

        var residuals = new ChartSection("Residuals of all units", ChartOfResiduals, Main: true);
        var effects = new ChartSection("Unit effects", ChartOfEffects);
        return Effects == PanelEffects.Pooled ? [residuals] : [residuals, effects];
    }

    private static FitSummary Summarize(PanelEstimate estimate)
    {
        PanelModel model = estimate.Model;
        Estimation estimation = estimate.Estimation;
        int freeCoefficients = Enumerable.Range(0, estimation.Names.Length).Count(i => !estimation.IsFixed(i));
        return new FitSummary(NameOf(model), MethodOf(model), estimate.Rows.Count, Converged: true, () =>
            SampleOf(estimate)
        )
        {
            LogLikelihood = estimate.LogLikelihood,
            ParameterCount = freeCoefficients + 1,
            Warnings = PanelWarnings.Of(estimate),
        };
    }

    private static string NameOf(PanelModel model)
    {
        string kind = model.Effects == PanelEffects.Pooled ? "Pooled regression" : $"{model.Effects} effects";
        string?[] features =
        [
            model.TimeEffects ? "time effects" : null,
            model.HasArErrors ? "AR(1) errors" : null,
            model.Weights is null ? null : "weights",
        ];
        string[] present = [.. features.OfType<string>()];
        return present.Length == 0 ? kind : $"{kind} with {Wording.List(present)}";
    }

    private static EstimationMethod MethodOf(PanelModel model)
    {
        if (model.Formula?.Instruments is not null)
        {
            return EstimationMethod.TwoStageLeastSquares;
        }

        if (model.Weights is not null)
        {
            return EstimationMethod.Wls;
        }

        if (model.HasArErrors)
        {
            return model.UsesPraisWinsten ? EstimationMethod.PraisWinsten : EstimationMethod.CochraneOrcutt;
        }

        return model.Effects == PanelEffects.Random ? EstimationMethod.Fgls : EstimationMethod.Ols;
    }

    /// <summary>The periods that the last regression spans, then such words as "48 units of 15 to 17 rows".</summary>
    private static string SampleOf(PanelEstimate estimate)
    {
        int[] periods = estimate.Rows.Index.Periods;
        int first = periods.Min();
        TimeIndex span = estimate.Design.Time.Slice(first, periods.Max() + 1 - first);

        UnitRows[] units = estimate.Rows.Units;
        int shortest = units.Min(unit => unit.Count);
        int longest = units.Max(unit => unit.Count);
        string from = shortest < longest ? $"{Wording.Integer(shortest)} to " : "";
        return $"{span}; {Wording.Count(units.Length, "unit")} of {from}{Wording.Count(longest, "row")}";
    }

    private Chart ChartOfResiduals()
    {
        double[] periods = Array.ConvertAll(Estimate.Rows.Index.Periods, period => (double)period);
        var points = new Layer(LayerKind.Points, "", periods, Estimate.Regression.Residuals);
        return new Chart("", "residual", [points]) { Time = Estimate.Design.Time };
    }

    private Chart ChartOfEffects()
    {
        double[] ascending = [.. Estimate.Effects.Values.Order()];
        return new Chart("rank of the unit", "effect", [Layer.From(1, LayerKind.Points, "", ascending)]);
    }

    private Message Remedy(Finding finding)
    {
        if (finding == Finding.CorrelatedEffects)
        {
            return Message.Of($"Random effects are inconsistent here: use {Setting.Effects.With(PanelEffects.Fixed)}.");
        }

        if (finding == Finding.InvalidInstruments)
        {
            return "Some instrument is correlated with the errors: use fewer.";
        }

        if (Covariance.ClusterColumn is not null)
        {
            return "These standard errors allow for serial correlation as long as a unit stays in one cluster.";
        }

        if (Covariance.Kind is CovarianceKind.Cluster or CovarianceKind.DriscollKraay or CovarianceKind.Hac)
        {
            return "These standard errors allow for serial correlation.";
        }

        Message cluster = Setting.Covariance.With(CovarianceKind.Cluster);
        if (Estimate.Weights is not null || Estimate.TwoStage is not null)
        {
            return Message.Of($"These standard errors are then wrong: use {cluster}.");
        }

        if (Estimate.Rho is null)
        {
            Message ar1 = Setting.Errors.Worded("AR(1) as the model's Errors", "ar1");
            return Message.Of($"These standard errors are then wrong: use {cluster}, or model the errors with {ar1}.");
        }

        Message rho = Setting.Rho.Worded(nameof(PanelModel.RhoEstimator));
        return Message.Of($"The transform has left some serial correlation: add {cluster}, or try another {rho}.");
    }
}
