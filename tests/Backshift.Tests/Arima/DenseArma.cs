using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Arima;

/// <summary>
/// The plain twin of the fast likelihood: textbook formulas on full covariance matrices, sharing no code with the
/// library. Polynomials run from their constant 1 up, and shocks have unit variance.
/// </summary>
internal static class DenseArma
{
    /// <summary>Solves: the sum of ar[i] gamma(k - i) equals the sum of ma[j] psi[j - k], for each lag k.</summary>
    public static double[] Autocovariances(double[] ar, double[] ma, int count)
    {
        int size = Math.Max(count, Math.Max(ar.Length, ma.Length));
        double[] psi = PsiWeights(ar, ma);
        Matrix<double> left = Matrix<double>.Build.Dense(size, size);
        Vector<double> right = Vector<double>.Build.Dense(size);
        for (int k = 0; k < size; k++)
        {
            for (int i = 0; i < ar.Length; i++)
            {
                left[k, Math.Abs(k - i)] += ar[i];
            }

            for (int j = k; j < ma.Length; j++)
            {
                right[k] += ma[j] * psi[j - k];
            }
        }

        return [.. left.Solve(right).Take(count)];
    }

    public static Matrix<double> Covariance(double[] ar, double[] ma, int n)
    {
        double[] gamma = Autocovariances(ar, ma, n);
        return Matrix<double>.Build.Dense(n, n, (i, j) => gamma[Math.Abs(i - j)]);
    }

    /// <summary>
    /// The Gaussian log-likelihood with the regression coefficients and the variance concentrated out.
    /// </summary>
    public static double LogLikelihood(Matrix<double> covariance, double[] y, params double[][] regressors)
    {
        var cholesky = covariance.Cholesky();
        Vector<double> errors = Vector<double>.Build.DenseOfArray(y);
        if (regressors.Length > 0)
        {
            Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(regressors);
            Matrix<double> weighted = cholesky.Solve(x);
            Vector<double> gls = x.TransposeThisAndMultiply(weighted).Solve(weighted.TransposeThisAndMultiply(errors));
            errors -= x * gls;
        }

        int n = y.Length;
        double variance = errors.DotProduct(cholesky.Solve(errors)) / n;
        return -0.5 * ((n * (Math.Log(2 * Math.PI * variance) + 1)) + cholesky.DeterminantLn);
    }

    /// <summary>
    /// The covariance of y(t) - y(0) for t = 1 to n, where the differences have the given covariance.
    /// </summary>
    public static Matrix<double> Integrate(Matrix<double> covariance)
    {
        int n = covariance.RowCount;
        Matrix<double> sums = Matrix<double>.Build.Dense(n, n, (i, j) => j <= i ? 1 : 0);
        return sums * covariance * sums.Transpose();
    }

    public static Matrix<double> Select(Matrix<double> matrix, int[] rows, int[] columns) =>
        Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) => matrix[rows[i], columns[j]]);

    /// <summary>The first terms of ma / ar, as many as ma has.</summary>
    private static double[] PsiWeights(double[] ar, double[] ma)
    {
        double[] psi = [.. ma];
        for (int j = 0; j < psi.Length; j++)
        {
            for (int i = 1; i <= j && i < ar.Length; i++)
            {
                psi[j] -= ar[i] * psi[j - i];
            }
        }

        return psi;
    }
}
