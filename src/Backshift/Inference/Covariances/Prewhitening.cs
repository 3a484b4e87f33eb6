using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Prewhitening by a vector autoregression, u(t) = A u(t - 1) + v(t) (Andrews and Monahan 1992). The kernel is applied
/// to the residuals v, and the long-run covariance of u is theirs between two copies of (I - A)^-1.
/// </summary>
/// <param name="Rows">The rows that have a residual.</param>
/// <param name="Recolouring">(I - A)^-1.</param>
/// <param name="ToOwnCoordinates">
/// Turns a row of the orthonormal scores, to which A belongs, into one of the scores.
/// </param>
internal sealed record Prewhitening(RowIndex Rows, double[,] Recolouring, double[,] ToOwnCoordinates)
{
    /// <summary>Overwrites the first rows of the scores with the residuals.</summary>
    public static Prewhitening Apply(double[][] scores, RowIndex rows, CancellationToken cancellation)
    {
        // The scores of a regressor far from zero are nearly those of the constant, and I - A would square that ill
        // conditioning.
        double[,] toOwnCoordinates = Orthonormalize(scores, cancellation);
        int[] followers = rows.RowsWithPredecessors();
        if (followers.Length <= scores.Length)
        {
            throw new InputException(
                Invariant($"Prewhitening needs at least {scores.Length + 1} pairs of adjacent observations, ")
                    + Invariant($"and there are {followers.Length}.")
            );
        }

        double[][] autoregression = FitAutoregression(scores, followers, cancellation);
        double[] scales = Array.ConvertAll(scores, column => Vectors.Unit(column));
        OverwriteWithResiduals(scores, followers, autoregression, cancellation);
        double[,] recolouring = InverseOfIdentityLess(autoregression, scales, cancellation);
        return new Prewhitening(rows.Select(followers), recolouring, toOwnCoordinates);
    }

    /// <summary>
    /// Makes the columns orthonormal in place, if they are independent, and returns the matrix that turns a row back.
    /// </summary>
    private static double[,] Orthonormalize(double[][] scores, CancellationToken cancellation)
    {
        int k = scores.Length;
        double[][] reduced = RowReduction.Of(scores, lags: new int[k], rows: null, cancellation);
        LeastSquares factored = LeastSquares.Fit(reduced, new double[k], cancellation);
        if (factored.Rank < k)
        {
            return Matrices.Identity(k);
        }

        LongRunCovariance.Transform(scores, Matrices.Transpose(factored.InverseFactor), cancellation);
        return Matrices.Create(k, k, (i, j) => j <= i ? Vectors.Dot(factored.Basis[j], reduced[i]) : 0);
    }

    /// <summary>The rows of A, by least squares. One factoring of the lagged scores serves every equation.</summary>
    private static double[][] FitAutoregression(double[][] scores, int[] followers, CancellationToken cancellation)
    {
        int k = scores.Length;
        int[] lags = [.. Enumerable.Repeat(1, k), .. Enumerable.Repeat(0, k)];
        double[][] reduced = RowReduction.Of([.. scores, .. scores], lags, followers, cancellation);
        double[][] current = reduced[k..];
        LeastSquares onLagged = LeastSquares.Fit(reduced[..k], current[0], cancellation);
        return Array.ConvertAll(current, Regress);

        double[] Regress(double[] column)
        {
            double[] projections = Array.ConvertAll(onLagged.Basis, direction => Vectors.Dot(direction, column));
            return Matrices.Multiply(onLagged.InverseFactor, projections);
        }
    }

    private static void OverwriteWithResiduals(
        double[][] scores,
        int[] followers,
        double[][] autoregression,
        CancellationToken cancellation
    )
    {
        var previous = new double[scores.Length];
        for (int place = 0; place < followers.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            int row = followers[place];
            for (int j = 0; j < scores.Length; j++)
            {
                previous[j] = scores[j][row - 1];
            }

            // Each residual lands on a row that no later pair reads.
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i][place] = scores[i][row] - Vectors.Dot(autoregression[i], previous);
            }
        }
    }

    /// <summary>
    /// (I - A)^-1. It is factored in units that make the scores alike, so that its rank does not depend on those of the
    /// data.
    /// </summary>
    private static double[,] InverseOfIdentityLess(
        double[][] autoregression,
        double[] scales,
        CancellationToken cancellation
    )
    {
        int k = scales.Length;
        var columns = new double[k][];
        for (int j = 0; j < k; j++)
        {
            columns[j] = new double[k];
            for (int i = 0; i < k; i++)
            {
                double identity = i == j ? 1 : 0;
                columns[j][i] = identity - (autoregression[i][j] * scales[j] / scales[i]);
            }
        }

        LeastSquares factored = LeastSquares.Fit(columns, new double[k], cancellation);
        if (factored.Rank < k)
        {
            throw new InputException(
                "The scores have a unit root, so they cannot be prewhitened. "
                    + "Leave prewhitening out, or difference the data."
            );
        }

        // The inverse of Q R is R^-1 Q'.
        double[,] inverseR = Matrices.Create(k, k, (i, j) => scales[i] * factored.InverseFactor[i, j]);
        double[,] transposedQ = Matrices.Create(k, k, (i, j) => factored.Basis[i][j] / scales[j]);
        return Matrices.Multiply(inverseR, transposedQ);
    }
}
