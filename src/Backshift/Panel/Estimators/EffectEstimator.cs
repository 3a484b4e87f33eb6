using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>Recovers the effects that were removed before the last regression, given its coefficients.</summary>
/// <param name="model">The model.</param>
/// <param name="design">Its formula, evaluated.</param>
/// <param name="rows">The rows after any weights or AR(1) transform, with the effects still in them.</param>
/// <param name="regression">The last regression.</param>
/// <param name="components">Null unless the effects are random.</param>
internal sealed class EffectEstimator(
    PanelModel model,
    Design design,
    PanelRows rows,
    LinearFit regression,
    VarianceComponents? components
)
{
    /// <param name="levels">The rows before any transform.</param>
    /// <param name="rho">Null for white-noise errors.</param>
    /// <param name="cancellation">Stops the search for period effects.</param>
    public EffectEstimates Estimate(PanelRows levels, PanelRho? rho, CancellationToken cancellation)
    {
        double[] coefficients = regression.Coefficients;
        if (!model.TimeEffects)
        {
            return OfUnits(rows.ResidualsAt(coefficients));
        }

        double[]? shares =
            model.Effects == PanelEffects.Fixed ? Vectors.Filled(rows.Units.Length, 1) : components?.Thetas;
        var periods = new PeriodEffects(rows, coefficients, shares, cancellation);
        EffectEstimates units = OfUnits(periods.Errors);
        int length = design.Time.Length;
        double[] byPeriod =
            rho is null || model.UsesPraisWinsten
                ? periods.ByPeriod(length)
                : periods.ByPeriodInLevels(length, rho.Value, levels, coefficients, units.Values);
        return units with { Periods = byPeriod };
    }

    /// <summary>Each unit's mean error, times the share of it that is put down to the unit's effect.</summary>
    private EffectEstimates OfUnits(double[] errors)
    {
        double[] meanErrors = rows.Means(errors);
        double[] sizes = rows.Sizes();
        double errorVariance = components?.ErrorVariance ?? regression.Variance;
        var names = new string[sizes.Length];
        var values = new double[sizes.Length];
        var variances = new double[sizes.Length];
        for (int unit = 0; unit < sizes.Length; unit++)
        {
            double share = model.Effects switch
            {
                PanelEffects.Fixed => 1,
                PanelEffects.Random => components!.EffectShare(unit),
                _ => 0,
            };
            names[unit] = design.Table.Units!.Names[rows.Index.Units![rows.Units[unit].Start]];

            // Adding zero turns a negative zero, which would be printed with its sign, into zero.
            values[unit] = (meanErrors[unit] * share) + 0.0;
            variances[unit] = share * errorVariance / sizes[unit];
        }

        return new EffectEstimates(names, values, variances);
    }
}
