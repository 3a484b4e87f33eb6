using Backshift.Arima;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The exact transform for any ARMA errors of one series: the Kalman filter's standardised innovations. The filter
/// takes a gap for missing values.
/// </summary>
internal sealed class KalmanTransform(ArmaErrors order, double[] coefficients, RowIndex rows) : ErrorTransform
{
    public override RowIndex Rows => rows;

    /// <summary>The innovations' variances do not depend on the data, so a column of zeros gives them.</summary>
    public override double[] StandardDeviations =>
        field ??= Array.ConvertAll(Filter(new double[rows.Count]).Variances.At(rows.Periods), Math.Sqrt);

    public override double[] OneStepErrors(double[] column) => Filter(column).Innovations.At(rows.Periods);

    private FilterResult Filter(double[] column)
    {
        var dynamics = new ArimaDynamics(order.Structure, coefficients, differences: []);
        return dynamics.Filter(rows.SpreadToLastRow(column))
            ?? throw new EstimationException(
                "The errors are too near a unit root for the exact transform. Difference the data."
            );
    }
}
