namespace Backshift.Numerics;

/// <summary>Covariance matrices that may be singular.</summary>
internal static class Semidefinite
{
    /// <summary>The share of a variance that rounding may leave over, for each row of the matrix.</summary>
    private const double RoundingShare = 1e-14;

    /// <summary>
    /// Vectors whose outer products sum to the matrix, as many as its rank: the columns of a pivoted Cholesky factor.
    /// The pivot is the row with the largest share of its variance unexplained, so the units of the rows do not matter.
    /// </summary>
    public static double[][] Factor(double[,] matrix)
    {
        var unexplained = new double[matrix.GetLength(0)];
        for (int i = 0; i < unexplained.Length; i++)
        {
            unexplained[i] = matrix[i, i];
        }

        List<double[]> columns = [];
        for (int pivot = Pivot(matrix, unexplained); pivot >= 0; pivot = Pivot(matrix, unexplained))
        {
            double[] column = PartialCovariances(matrix, pivot, columns);
            double deviation = Math.Sqrt(unexplained[pivot]);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = unexplained[i] > 0 ? column[i] / deviation : 0;
                unexplained[i] -= column[i] * column[i];
            }

            unexplained[pivot] = 0;
            columns.Add(column);
        }

        return [.. columns];
    }

    /// <summary>The sum of the outer products of the vectors.</summary>
    public static double[,] Expand(IEnumerable<double[]> factor, int size)
    {
        var matrix = new double[size, size];
        foreach (double[] column in factor)
        {
            for (int i = 0; i < size; i++)
            {
                if (column[i] == 0)
                {
                    continue;
                }

                for (int j = 0; j < size; j++)
                {
                    matrix[i, j] += column[i] * column[j];
                }
            }
        }

        return matrix;
    }

    /// <summary>The row with the largest share of its variance unexplained; -1 where only rounding is left.</summary>
    private static int Pivot(double[,] matrix, double[] unexplained)
    {
        int pivot = -1;
        double largestShare = RoundingShare * unexplained.Length;
        for (int i = 0; i < unexplained.Length; i++)
        {
            double share = unexplained[i] / matrix[i, i];
            if (matrix[i, i] > 0 && share > largestShare)
            {
                pivot = i;
                largestShare = share;
            }
        }

        return pivot;
    }

    /// <summary>The pivot's column of the matrix, less what the earlier columns of the factor explain.</summary>
    private static double[] PartialCovariances(double[,] matrix, int pivot, List<double[]> earlierColumns)
    {
        var column = new double[matrix.GetLength(0)];
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = matrix[i, pivot];
        }

        foreach (double[] earlier in earlierColumns)
        {
            if (earlier[pivot] != 0)
            {
                Vectors.AddScaled(column, earlier, -earlier[pivot]);
            }
        }

        return column;
    }
}
