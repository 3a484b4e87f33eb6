using Backshift.Data;

namespace Backshift.Regression;

/// <summary>
/// The linear transform that turns ARMA errors with known coefficients into white noise. Least squares on columns that
/// have all been through it is GLS.
/// </summary>
internal abstract class ErrorTransform
{
    /// <summary>The rows that the transform keeps.</summary>
    public abstract RowIndex Rows { get; }

    /// <summary>The standard deviation of each kept row's one-step error under shocks of unit variance.</summary>
    public abstract double[] StandardDeviations { get; }

    /// <summary>
    /// The transform that keeps every row, at the start and after gaps too, and gives it its one-step error over that
    /// error's standard deviation. Only with AR(1) errors may the rows be those of a panel.
    /// </summary>
    public static ErrorTransform Exact(ArmaErrors order, double[] coefficients, RowIndex rows) =>
        order == ArmaErrors.Ar1
            ? new PraisWinstenTransform(rho: coefficients[0], rows)
            : new KalmanTransform(order, coefficients, rows);

    /// <summary>Transforms a column that has a value for each of the original rows.</summary>
    public double[] Apply(double[] column) => Standardize(OneStepErrors(column));

    /// <summary>Each kept row less its prediction from the earlier rows of its unit, in a new array.</summary>
    public abstract double[] OneStepErrors(double[] column);

    /// <summary>Divides one-step errors by their standard deviations, in place.</summary>
    protected virtual double[] Standardize(double[] errors)
    {
        double[] deviations = StandardDeviations;
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] /= deviations[row];
        }

        return errors;
    }
}
