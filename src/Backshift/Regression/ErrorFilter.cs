using Backshift.Arima;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The transform that turns ARMA errors with known coefficients into white noise. The exact one gives each row its one-step error over that error's
/// standard deviation, at the start and after gaps too. The conditional one, for AR errors only, drops the rows that lack their predecessors.
/// </summary>
internal sealed class ErrorFilter
{
    private readonly ArmaErrors order;
    private readonly double[] coefficients;
    private readonly RowIndex source;
    private readonly int[]? kept;

    public ErrorFilter(ArmaErrors order, double[] coefficients, RowIndex source, bool exact)
    {
        (this.order, this.coefficients, this.source) = (order, coefficients, source);
        kept = exact ? null : RegressionData.Preceded(source, order.Ar);
        Rows = kept is null ? source : source.Select(kept);
    }

    public RowIndex Rows { get; }

    /// <summary>The standard deviation of each row's one-step error under unit shocks.</summary>
    public double[] Scales => field ??= kept is not null ? Vectors.Filled(kept.Length, 1)
        : order == new ArmaErrors(1) ? [.. source.Periods.Select((_, row) => Math.Sqrt((1 - Math.Pow(Carry(row), 2)) / (1 - (coefficients[0] * coefficients[0]))))]
        : Array.ConvertAll(Filter(new double[source.Count]).Variances, Math.Sqrt);

    public double[] Apply(double[] column)
    {
        if (kept is not null)
        {
            double[] differences = RegressionData.Pick(column, kept);
            for (int lag = 1; lag <= order.Ar; lag++)
            {
                Vectors.AddScaled(differences, RegressionData.Before(column, kept, lag), -coefficients[lag - 1]);
            }

            return differences;
        }

        double[] errors = order == new ArmaErrors(1) ? [.. column.Select((value, row) => row == 0 ? value : value - (Carry(row) * column[row - 1]))] : Filter(column).Innovations;
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] /= Scales[row];
        }

        return errors;
    }

    /// <summary>The large-sample derivatives of whitened residuals e by the estimated coefficients: the lags of e / AR(L) and of e / MA(L), here <paramref name="later"/> periods further back.</summary>
    public IEnumerable<double[]> Slopes(double[] whitened, RowIndex rows, Func<int, bool> isFixed, int later = 0)
    {
        double[] spread = rows.Spread(whitened, rows.Periods[^1] + 1, absent: 0);
        double[] Inverted(Range range, int sign) => Polynomials.Divide(spread, Polynomials.Factor(coefficients.AsSpan(range), sign), spread.Length);
        double[] ar = Inverted(..order.Ar, -1), ma = Inverted(order.Ar.., 1);
        return Enumerable.Range(0, order.Count).Where(i => !isFixed(i)).Select(i => i < order.Ar ? Lagged(ar, rows, later + i + 1) : Lagged(ma, rows, later + i + 1 - order.Ar));
    }

    /// <summary>The slopes at any further lag; none where a coefficient is fixed, since they would then span another space.</summary>
    public double[][] LaterSlopes(double[] whitened, RowIndex rows, Func<int, bool> isFixed, int later) =>
        Enumerable.Range(0, order.Count).Any(isFixed) ? [] : [.. Slopes(whitened, rows, isFixed, later)];

    /// <summary>Values laid out by period, taken <paramref name="lag"/> periods before each row, and zero before the first period.</summary>
    public static double[] Lagged(double[] spread, RowIndex rows, int lag) => Array.ConvertAll(rows.Periods, period => period < lag ? 0 : spread[period - lag]);

    /// <summary>Rho to the power of the distance from the row before.</summary>
    private double Carry(int row) => row == 0 ? 0 : source.Periods[row] - source.Periods[row - 1] is > 1 and var distance ? Math.Pow(coefficients[0], distance) : coefficients[0];

    private (double[] Innovations, double[] Variances) Filter(double[] column)
    {
        (double[] innovations, double[] variances, _) = new ArimaDynamics(order.Structure, coefficients, []).Filter(source.Spread(column, source.Periods[^1] + 1))
            ?? throw new EstimationException("The errors are too near a unit root for the exact transform. Difference the data.");
        return (RegressionData.Pick(innovations, source.Periods), RegressionData.Pick(variances, source.Periods));
    }
}
