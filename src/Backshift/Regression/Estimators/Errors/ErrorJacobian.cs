using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The large-sample derivatives of whitened residuals e by the errors' coefficients, up to sign. By the j-th AR
/// coefficient it is e(t - j) / AR(L), and by the j-th MA coefficient e(t - j) / MA(L).
/// </summary>
/// <param name="order">The orders of the errors.</param>
/// <param name="coefficients">The AR and then the MA coefficients.</param>
/// <param name="isFixed">Which of them were not estimated.</param>
/// <param name="whitened">The residuals e.</param>
/// <param name="rows">Their periods.</param>
internal sealed class ErrorJacobian(
    ArmaErrors order,
    double[] coefficients,
    bool[] isFixed,
    double[] whitened,
    RowIndex rows
)
{
    /// <summary>A column for each estimated coefficient.</summary>
    public double[][] Columns() => ColumnsDelayedBy(0);

    /// <summary>
    /// The columns some periods further back. There are none where a coefficient is fixed, since they would then span
    /// another space.
    /// </summary>
    public double[][] LaggedColumns(int lag) => isFixed.Contains(true) ? [] : ColumnsDelayedBy(lag);

    private double[][] ColumnsDelayedBy(int delay)
    {
        double[] byPeriod = rows.SpreadToLastRow(whitened, absent: 0);
        double[] arPolynomial = Polynomials.Factor(coefficients.AsSpan(..order.Ar), sign: -1);
        double[] maPolynomial = Polynomials.Factor(coefficients.AsSpan(order.Ar..), sign: 1);
        double[][] all = [.. Lags(arPolynomial, order.Ar), .. Lags(maPolynomial, order.Ma)];
        return [.. all.Where((_, i) => !isFixed[i])];

        IEnumerable<double[]> Lags(double[] polynomial, int count)
        {
            double[] filtered = Polynomials.Divide(byPeriod, polynomial, byPeriod.Length);
            return Enumerable.Range(1, count).Select(lag => rows.Lagged(filtered, delay + lag));
        }
    }
}
