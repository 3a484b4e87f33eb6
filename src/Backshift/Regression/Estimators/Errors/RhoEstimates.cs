using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The estimators of AR errors' coefficients that need no likelihood.</summary>
internal static class RhoEstimates
{
    /// <summary>The slopes of e(t) on its p lags, over the rows that have them all.</summary>
    /// <param name="residuals">The residuals e.</param>
    /// <param name="rows">Their periods.</param>
    /// <param name="fixedValues">For each lag, the value at which its slope is held, or NaN.</param>
    public static double[] ResidualSlopes(double[] residuals, RowIndex rows, double[] fixedValues)
    {
        int p = fixedValues.Length;
        int[] usable = rows.RowsWithPredecessors(p);
        if (usable.Length <= p)
        {
            throw new InputException(
                Invariant($"AR({p}) errors need at least {p + 1} observations that directly follow ")
                    + Invariant($"{Wording.Count(p, "other")}, and there are {usable.Length}. ")
                    + "The method ml needs no adjacent rows."
            );
        }

        string[] names = [.. new ArmaErrors(p).Structure.Names()];
        double[][] lags = [.. Enumerable.Range(1, p).Select(lag => residuals.Before(usable, lag))];
        return new LinearFit(names, lags, residuals.At(usable), rows.Select(usable), fixedValues).Coefficients;
    }

    /// <summary>Theil's estimate: the residuals' first autocorrelation times (n - k) / (n - 1).</summary>
    public static double Theil(double[] residuals, RowIndex rows, int estimatedCoefficients)
    {
        int[] pairs = rows.RowsWithPredecessors();
        double products = Vectors.Dot(residuals.At(pairs), residuals.Before(pairs));
        double autocorrelation = products / Vectors.Dot(residuals, residuals);

        // Gaps take pairs from the sum of products but not from the sum of squares. Dividing by the number of pairs in
        // place of n - 1 makes up for them.
        return autocorrelation * (residuals.Length - estimatedCoefficients) / pairs.Length;
    }

    /// <summary>Durbin's (1960) estimate: the coefficient of y(t - 1) in <see cref="DynamicRegression"/>.</summary>
    public static double Durbin(RegressionData data, CancellationToken cancellation)
    {
        int[] pairs = data.Rows.RowsWithPredecessors();
        LeastSquares regression = DynamicRegression(data, pairs, cancellation);
        int laggedResponse = regression.Coefficients.Length - 1;
        if (regression.Rank >= pairs.Length || regression.Collinear.Contains(laggedResponse))
        {
            throw new InputException(
                "Durbin's estimate of rho needs more adjacent observations than its regression has terms, "
                    + "and no lagged response among the regressors."
            );
        }

        return regression.Coefficients[laggedResponse];
    }

    /// <summary>
    /// The regression that nests AR(1) errors: y(t) on x(t), x(t - 1) and y(t - 1), in that order, over the rows that
    /// have their predecessor.
    /// </summary>
    public static LeastSquares DynamicRegression(RegressionData data, int[] pairs, CancellationToken cancellation)
    {
        double[][] current = data.Columns.EachAt(pairs);
        double[][] lagged = Array.ConvertAll(data.Columns, column => column.Before(pairs));
        double[][] regressors = [.. current, .. lagged, data.Response.Before(pairs)];
        return LeastSquares.Fit(regressors, data.Response.At(pairs), cancellation);
    }
}
