using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Aitken's estimator, (X' W^-1 X)^-1 X' W^-1 y for a given W. It is least squares on the data times L^-1, where
/// W = L L'.
/// </summary>
internal static class KnownCovariance
{
    /// <summary>W is dense, and factoring it takes time of the order of n^3.</summary>
    private const int MostRows = 2000;

    /// <summary>How far the correlations on either side of the diagonal may differ, as after printing.</summary>
    private const double SymmetryTolerance = 1e-9;

    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        double[,] lower = CholeskyFactor(model.ErrorCovariance!, data.Rows.Count);
        var fit = new LinearFit(
            data.Names,
            Array.ConvertAll(data.Columns, Whiten),
            Whiten(data.Response),
            data.Rows,
            model.FixedValues(data.Names),
            cancellation: cancellation
        )
        {
            Source = data,
        };

        // The diagonal of L holds the standard deviations of the one-step errors.
        double[] deviations = [.. Enumerable.Range(0, data.Rows.Count).Select(t => lower[t, t])];
        const string Note =
            "The errors' covariance is sigma2 times the matrix that was given. Tests use the transformed residuals.";
        return RegressionEstimate.WithLikelihood(fit, EstimationMethod.Gls) with
        {
            OneStepErrors = fit.Residuals.WeightedBy(deviations),
            LogLikelihood = fit.LogLikelihood - deviations.Sum(Math.Log),
            Notes = [Note],
        };

        double[] Whiten(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return Triangular.SolveLower(lower, column);
        }
    }

    private static double[,] CholeskyFactor(double[,] covariance, int observations)
    {
        Limits.Check("The number of observations beside a known error covariance", observations, least: 1, MostRows);
        int rows = covariance.GetLength(0);
        int columns = covariance.GetLength(1);
        if (rows != observations || columns != observations)
        {
            throw new InputException(
                Invariant($"The error covariance is {rows} by {columns}, ")
                    + Invariant($"and needs a row and a column for each of the {observations} complete observations.")
            );
        }

        RequireSymmetric(covariance);
        return Matrices.Cholesky(covariance)
            ?? throw new InputException("The error covariance is not positive definite.");
    }

    private static void RequireSymmetric(double[,] covariance)
    {
        int size = covariance.GetLength(0);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                double asymmetry = Math.Abs(covariance[row, column] - covariance[column, row]);
                double scale = Math.Sqrt(Math.Abs(covariance[row, row] * covariance[column, column]));
                if (!(asymmetry <= SymmetryTolerance * scale))
                {
                    throw new InputException(
                        "The error covariance must be finite and symmetric, "
                            + Invariant($"and is not at row {row + 1}, column {column + 1}.")
                    );
                }
            }
        }
    }
}
