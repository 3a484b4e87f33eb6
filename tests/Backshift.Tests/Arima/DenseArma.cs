using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Arima;

/// <summary>The plain twin of the fast likelihood: textbook formulas on full covariance matrices, sharing no code with the library.</summary>
internal static class DenseArma
{
    /// <summary>Autocovariances under unit shocks, by solving the linear equations that the polynomials (each from its constant 1) give.</summary>
    public static double[] Autocovariances(double[] ar, double[] ma, int count)
    {
        int size = Math.Max(count, Math.Max(ar.Length, ma.Length));
        var psi = new double[ma.Length];
        for (int j = 0; j < ma.Length; j++)
        {
            psi[j] = ma[j] - Enumerable.Range(1, Math.Min(j, ar.Length - 1)).Sum(i => ar[i] * psi[j - i]);
        }

        Matrix<double> equations = Matrix<double>.Build.Dense(size, size);
        for (int k = 0; k < size; k++)
        {
            for (int i = 0; i < ar.Length; i++)
            {
                equations[k, Math.Abs(k - i)] += ar[i];
            }
        }

        return [.. equations.Solve(Vector<double>.Build.Dense(size, k => Enumerable.Range(k, Math.Max(0, ma.Length - k)).Sum(j => ma[j] * psi[j - k]))).Take(count)];
    }

    public static Matrix<double> Covariance(double[] ar, double[] ma, int n)
    {
        double[] gamma = Autocovariances(ar, ma, n);
        return Matrix<double>.Build.Dense(n, n, (i, j) => gamma[Math.Abs(i - j)]);
    }

    /// <summary>The Gaussian log-likelihood with the regression coefficients and the variance concentrated out.</summary>
    public static double LogLikelihood(Matrix<double> covariance, double[] y, params double[][] regressors)
    {
        var cholesky = covariance.Cholesky();
        Vector<double> errors = Vector<double>.Build.DenseOfArray(y);
        if (regressors.Length > 0)
        {
            Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(regressors), weighted = cholesky.Solve(x);
            errors -= x * x.TransposeThisAndMultiply(weighted).Solve(weighted.TransposeThisAndMultiply(errors));
        }

        return -0.5 * ((y.Length * (Math.Log(2 * Math.PI * errors.DotProduct(cholesky.Solve(errors)) / y.Length) + 1)) + cholesky.DeterminantLn);
    }

    /// <summary>The covariance of y(t) - y(0) for t = 1 to n, where the differences have the given covariance.</summary>
    public static Matrix<double> Integrate(Matrix<double> covariance)
    {
        Matrix<double> sums = Matrix<double>.Build.Dense(covariance.RowCount, covariance.RowCount, (i, j) => j <= i ? 1 : 0);
        return sums * covariance * sums.Transpose();
    }

    public static Matrix<double> Select(Matrix<double> matrix, int[] rows, int[] columns) =>
        Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) => matrix[rows[i], columns[j]]);
}
