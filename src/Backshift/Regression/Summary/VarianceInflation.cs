using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The variance inflation factors 1 / (1 - R^2), for the R^2 of each regressor on the others (Marquardt 1970). They
/// come from the triangular factor of X = Q R alone, with no pass over the data.
/// </summary>
/// <remarks>
/// Without its first row and column, which are the constant's, R is the factor of the centred regressors. A factor is
/// the squared length of the regressor's column of that, times the squared length of its row of the inverse.
/// </remarks>
internal static class VarianceInflation
{
    /// <summary>The factor of each column; NaN for any but the slopes.</summary>
    /// <param name="inverseFactor">The inverse of R.</param>
    /// <param name="slopes">The places of the estimated coefficients other than a leading constant.</param>
    public static double[] Of(double[,] inverseFactor, int[] slopes)
    {
        // In units that give each row of the inverse length 1, the factors are the columns' squared lengths.
        double[][] rows = Array.ConvertAll(slopes, i => UnitLength(Array.ConvertAll(slopes, j => inverseFactor[i, j])));
        double[] factors = Vectors.Filled(inverseFactor.GetLength(0), double.NaN);
        var column = new double[slopes.Length];
        for (int j = 0; j < slopes.Length; j++)
        {
            Array.Clear(column);
            column[j] = 1 / rows[j][j];
            for (int i = j - 1; i >= 0; i--)
            {
                column[i] = -Vectors.Dot(rows[i].AsSpan(i..(j + 1)), column.AsSpan(i..(j + 1))) / rows[i][i];
            }

            factors[slopes[j]] = Vectors.Dot(column, column);
        }

        return factors;
    }

    private static double[] UnitLength(double[] row) => Vectors.Scaled(row, 1 / Math.Sqrt(Vectors.Dot(row, row)));
}
