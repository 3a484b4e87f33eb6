using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Regression;

/// <summary>The data that these tests share, and textbook formulas in dense algebra.</summary>
internal static class Regressions
{
    public const string Consumption = "log(consumption) ~ log(dpi) + lag(log(consumption),1)";

    public static Table Macro { get; } = Samples.Read("us-macro");

    public static RegressionFit Gasoline { get; } = new RegressionModel("log(gas/population) ~ log(income) + log(price)").Fit(Samples.Read("us-gasoline"));

    /// <summary>Quarterly y = 1 + 2 x - z + u, with x and u both AR(1), and y missing in the given periods.</summary>
    public static Table Artificial(int length = 60, int seed = 1, double scale = 1, double xScale = 1, params int[] holes)
    {
        double[] x = Samples.Arma(length, seed, [0.7], []), z = Samples.Arma(length, seed + 1000, [0.3], []), u = Samples.Arma(length, seed + 2000, [0.7], []);
        double[] y = [.. u.Select((error, t) => holes.Contains(t) ? double.NaN : scale * (1 + (2 * x[t]) - z[t] + error))];
        return new Table(TimeIndex.Quarterly(1980, 1, length), ("y", y), ("x", [.. x.Select(value => value * xScale)]), ("z", z));
    }

    public static double[] Estimates(this Fit fit) => [.. fit.Coefficients.Select(c => c.Estimate)];

    public static double[] Errors(this Fit fit) => [.. fit.Coefficients.Select(c => c.StandardError)];

    /// <summary>The complete rows of y ~ x + z, and their periods.</summary>
    public static (Matrix<double> X, Vector<double> Y, int[] Periods) Dense(Table table)
    {
        int[] periods = [.. Enumerable.Range(0, table.RowCount).Where(t => !double.IsNaN(table["y"][t]))];
        return (Matrix<double>.Build.DenseOfRowArrays(periods.Select(t => new[] { 1, table["x"][t], table["z"][t] })), Vector<double>.Build.DenseOfEnumerable(periods.Select(t => table["y"][t])), periods);
    }

    public static (Vector<double> Estimates, Vector<double> Errors) Gls(Matrix<double> x, Vector<double> y, Matrix<double> omega)
    {
        Matrix<double> weight = omega.Inverse(), bread = (x.Transpose() * weight * x).Inverse();
        Vector<double> b = bread * x.Transpose() * weight * y, e = y - (x * b);
        return (b, (bread.Diagonal() * (e * weight * e) / (x.RowCount - x.ColumnCount)).PointwiseSqrt());
    }

    /// <summary>The covariance of an ARMA process at the given periods, from its psi weights.</summary>
    public static Matrix<double> Omega(int[] periods, double[] ar, double[] ma)
    {
        var psi = new double[1500];
        for (int j = 0; j < psi.Length; j++)
        {
            psi[j] = (j == 0 ? 1 : ma.ElementAtOrDefault(j - 1)) + ar.Select((value, i) => j > i ? value * psi[j - i - 1] : 0).Sum();
        }

        double[] gamma = [.. Enumerable.Range(0, periods[^1] + 1).Select(lag => psi.Zip(psi.Skip(lag), (a, b) => a * b).Sum())];
        return Matrix<double>.Build.Dense(periods.Length, periods.Length, (i, j) => gamma[Math.Abs(periods[i] - periods[j])]);
    }
}
