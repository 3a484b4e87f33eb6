using Backshift.Data;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Regression;

/// <summary>The complete rows of y ~ x + z, for the textbook's formulas in dense algebra.</summary>
internal sealed record DenseRegression(Matrix<double> X, Vector<double> Y, int[] Periods)
{
    /// <summary>Enough for the psi weights of these tests' processes to have died out.</summary>
    private const int PsiWeightCount = 1500;

    public static DenseRegression Of(Table table)
    {
        int[] periods = [.. Enumerable.Range(0, table.RowCount).Where(t => !double.IsNaN(table["y"][t]))];
        IEnumerable<double[]> rows = periods.Select(t => new[] { 1, table["x"][t], table["z"][t] });
        Vector<double> y = Vector<double>.Build.DenseOfEnumerable(periods.Select(t => table["y"][t]));
        return new DenseRegression(Matrix<double>.Build.DenseOfRowArrays(rows), y, periods);
    }

    /// <summary>The covariance of an ARMA process at these periods, from its psi weights.</summary>
    public Matrix<double> ErrorCovariance(double[] ar, double[] ma)
    {
        var psi = new double[PsiWeightCount];
        psi[0] = 1;
        for (int j = 1; j < psi.Length; j++)
        {
            psi[j] = ma.ElementAtOrDefault(j - 1);
            for (int lag = 1; lag <= Math.Min(j, ar.Length); lag++)
            {
                psi[j] += ar[lag - 1] * psi[j - lag];
            }
        }

        double[] autocovariances = [.. Enumerable.Range(0, Periods[^1] + 1).Select(Autocovariance)];
        return Matrix<double>.Build.Dense(Y.Count, Y.Count, (i, j) => autocovariances[Distance(i, j)]);

        double Autocovariance(int lag) => psi.Zip(psi.Skip(lag), (a, b) => a * b).Sum();
    }

    /// <summary>The number of periods between two rows.</summary>
    public int Distance(int row, int other) => Math.Abs(Periods[row] - Periods[other]);
}

/// <summary>Aitken's estimator in dense algebra, with the standard errors of the whitened regression.</summary>
internal sealed record DenseGls(Vector<double> Estimates, Vector<double> StandardErrors, double SumOfSquares)
{
    public static DenseGls Fit(Matrix<double> x, Vector<double> y, Matrix<double> covariance)
    {
        Matrix<double> weight = covariance.Inverse();
        Matrix<double> bread = (x.Transpose() * weight * x).Inverse();
        Vector<double> estimates = bread * (x.Transpose() * (weight * y));
        Vector<double> residuals = y - (x * estimates);
        double squares = residuals * (weight * residuals);
        double variance = squares / (x.RowCount - x.ColumnCount);
        return new DenseGls(estimates, (bread.Diagonal() * variance).PointwiseSqrt(), squares);
    }
}
