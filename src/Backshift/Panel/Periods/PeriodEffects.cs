using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// Recovers the period effects that were absorbed, which the unit effects and a unit's residuals need.
/// </summary>
internal sealed class PeriodEffects
{
    private readonly PanelRows rows;
    private readonly int[] periods;
    private readonly double[] values;

    /// <param name="rows">The rows after any AR(1) transform or weights, with their dummies.</param>
    /// <param name="coefficients">The estimates.</param>
    /// <param name="shares">The share of each unit's mean that the estimator takes; null for none.</param>
    /// <param name="cancellation">Stops the search.</param>
    public PeriodEffects(PanelRows rows, double[] coefficients, double[]? shares, CancellationToken cancellation)
    {
        this.rows = rows;
        var projection = new PeriodProjection(rows, shares, cancellation);
        periods = projection.Periods;
        Errors = rows.ResidualsAt(coefficients);
        values = projection.Fit(shares is null ? Errors : rows.LessMeans(Errors, shares)).Effects;
        var fitted = new double[rows.Count];
        projection.Spread(values, fitted);
        Vectors.AddScaled(Errors, fitted, factor: -1);
    }

    /// <summary>y - X b less the period effects, on the same rows.</summary>
    public double[] Errors { get; }

    /// <summary>The effect of each of the table's periods; NaN for one with no row.</summary>
    public double[] ByPeriod(int length)
    {
        double[] effects = Vectors.Filled(length, double.NaN);
        for (int place = 0; place < periods.Length; place++)
        {
            effects[periods[place]] = values[place];
        }

        return effects;
    }

    /// <summary>
    /// The same where the Cochrane-Orcutt transform has made the estimates a(t) - rho a(t - 1). A period whose rows it
    /// has all dropped takes their mean error.
    /// </summary>
    /// <param name="length">The number of the table's periods.</param>
    /// <param name="rho">The transform's.</param>
    /// <param name="levels">The rows before it.</param>
    /// <param name="coefficients">The estimates.</param>
    /// <param name="unitEffects">The effect of each unit that the transform has left.</param>
    public double[] ByPeriodInLevels(
        int length,
        double rho,
        PanelRows levels,
        double[] coefficients,
        double[] unitEffects
    )
    {
        int[] units = Array.ConvertAll(rows.Units, unit => rows.Index.Units![unit.Start]);
        double[] errors = levels.ResidualsAt(coefficients);
        var sums = new double[length];
        var counts = new int[length];
        for (int row = 0; row < errors.Length; row++)
        {
            int place = Array.BinarySearch(units, levels.Index.Units![row]);
            if (place >= 0)
            {
                sums[levels.Index.Periods[row]] += errors[row] - unitEffects[place];
                counts[levels.Index.Periods[row]]++;
            }
        }

        double[] effects = ByPeriod(length);
        for (int t = 0; t < length; t++)
        {
            effects[t] = double.IsNaN(effects[t]) ? sums[t] / counts[t] : effects[t] + (rho * effects[t - 1]);
        }

        return effects;
    }
}
