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

    public UnitPredictions(Design design, UnitEquation equation, double effect)
    {
        this.design = design;
        shockVariance = equation.ShockVariance;
        double[] byPeriod = equation.Errors(design, effect);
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
        return ByPeriod("standardized", Vectors.Scaled(transform.Apply(errors), scale));
    }

    private Series ByPeriod(string name, double[] values) =>
        new(name, design.Time, transform.Rows.Spread(values, design.Length));
}
