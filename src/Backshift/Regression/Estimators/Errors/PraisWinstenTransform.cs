using Backshift.Data;

namespace Backshift.Regression;

/// <summary>
/// The exact transform for AR(1) errors (Prais and Winsten 1954), carried over gaps and the units of a panel:
/// (x(t) - rho^g x(t - g)) / sqrt((1 - rho^2g) / (1 - rho^2)), where the unit's previous row lies g periods back.
/// For a unit's first row, g is infinite.
/// </summary>
internal sealed class PraisWinstenTransform : ErrorTransform
{
    /// <summary>rho^g: each row's correlation with the row before it.</summary>
    private readonly double[] correlations;

    public PraisWinstenTransform(double rho, RowIndex rows)
    {
        Rows = rows;
        correlations = new double[rows.Count];
        StandardDeviations = new double[rows.Count];
        for (int row = 0; row < rows.Count; row++)
        {
            double correlation = rows.DistanceFromPrevious(row) switch
            {
                null => 0,
                1 => rho,
                int distance => Math.Pow(rho, distance),
            };
            correlations[row] = correlation;
            StandardDeviations[row] = Math.Sqrt((1 - (correlation * correlation)) / (1 - (rho * rho)));
        }
    }

    public override RowIndex Rows { get; }

    public override double[] StandardDeviations { get; }

    public override double[] OneStepErrors(double[] column)
    {
        double[] errors = GC.AllocateUninitializedArray<double>(column.Length);
        double previous = 0;
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] = column[row] - (correlations[row] * previous);
            previous = column[row];
        }

        return errors;
    }
}
