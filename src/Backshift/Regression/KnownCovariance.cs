using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>Aitken's estimator, (X' W^-1 X)^-1 X' W^-1 y for a given W: least squares on the data times the inverse of W's Cholesky factor.</summary>
internal static class KnownCovariance
{
    private const int MostRows = 2000;

    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        double[,] given = model.ErrorCovariance!;
        int n = Limits.Check("The number of observations beside a known error covariance", data.Rows.Count, 1, MostRows);
        if (given.GetLength(0) != n || given.GetLength(1) != n)
        {
            throw new InputException(Invariant($"The error covariance is {given.GetLength(0)} by {given.GetLength(1)}, and needs a row and a column for each of the {n} complete observations."));
        }

        for (int i = 0; i < n * n; i++)
        {
            (int row, int column) = Math.DivRem(i, n);
            if (!(Math.Abs(given[row, column] - given[column, row]) <= 1e-9 * Math.Sqrt(Math.Abs(given[row, row] * given[column, column]))))
            {
                throw new InputException(Invariant($"The error covariance must be finite and symmetric, and is not at row {row + 1}, column {column + 1}."));
            }
        }

        double[,] lower = Matrices.Cholesky(given) ?? throw new InputException("The error covariance is not positive definite.");
        double[] scales = [.. Enumerable.Range(0, n).Select(t => lower[t, t])];
        double[] Whiten(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return Solve(lower, column);
        }

        var fit = new LinearFit(data.Names, Array.ConvertAll(data.Columns, Whiten), Whiten(data.Response), data.Rows, model.FixedValues(data.Names), cancellation: cancellation);
        return RegressionEstimate.LeastSquares(fit, EstimationMethod.Gls) with
        {
            OneStep = LinearFit.Products([fit.Residuals], scales)[0],
            LogLikelihood = fit.LogLikelihood - scales.Sum(Math.Log),
            Notes = ["The errors' covariance is sigma2 times the matrix that was given. Tests use the transformed residuals."],
        };
    }

    /// <summary>The x with L x = b, for a lower triangular L.</summary>
    public static double[] Solve(double[,] lower, double[] values)
    {
        double[] solution = [.. values];
        for (int i = 0; i < solution.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                solution[i] -= lower[i, j] * solution[j];
            }

            solution[i] /= lower[i, i];
        }

        return solution;
    }
}
