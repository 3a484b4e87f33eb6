using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>The prediction of each row of one unit from the unit's earlier rows, and its error.</summary>
internal sealed class UnitPredictions
{
    private readonly Design design;
    private readonly double shockVariance;
    private readonly PraisWinstenTransform transform;

    /// <summary>The errors u of the complete rows.</summary>
    private readonly double[] errors;

    /// <summary>The name of the column of weights, if there is one.</summary>
    private readonly string? weights;

    /// <param name="design">The unit's rows.</param>
    /// <param name="equation">The coefficients.</param>
    /// <param name="byPeriod">The error u of each row, or NaN.</param>
    /// <param name="weights">The name of the column of weights, if there is one.</param>
    public UnitPredictions(Design design, UnitEquation equation, double[] byPeriod, string? weights)
    {
        this.design = design;
        shockVariance = equation.ShockVariance;
        this.weights = weights;
        var rows = RowIndex.Observed(byPeriod);
        errors = byPeriod.At(rows.Periods);
        transform = new PraisWinstenTransform(equation.Rho, rows);
    }

    public Series Residuals() => ByPeriod("residual", transform.OneStepErrors(errors));

    public Series FittedValues()
    {
        double[] fitted = design.Response.At(transform.Rows.Periods);
        Vectors.AddScaled(fitted, transform.OneStepErrors(errors), factor: -1);
        return ByPeriod("fitted", fitted);
    }

    public Series StandardizedResiduals()
    {
        double scale = shockVariance > 0 ? 1 / Math.Sqrt(shockVariance) : 0;
        double[] standardized = Vectors.Scaled(transform.Apply(errors), scale);
        if (weights is not null)
        {
            double[] all = new SettingColumn(design.Formula, weights).Numbers(design.Table);
            double[] given = all[design.FirstRow..].At(transform.Rows.Periods);
            standardized = standardized.WeightedBy(Array.ConvertAll(given, w => w > 0 ? Math.Sqrt(w) : double.NaN));
        }

        return ByPeriod("standardized", standardized);
    }

    private Series ByPeriod(string name, double[] values) =>
        new(name, design.Time, transform.Rows.Spread(values, design.Length));
}
