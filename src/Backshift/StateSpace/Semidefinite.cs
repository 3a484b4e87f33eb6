using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Covariance matrices that may be singular.</summary>
internal static class Semidefinite
{
    /// <summary>Vectors whose outer products sum to the matrix, as many as its rank: a Cholesky factor, pivoted whatever the units of the rows.</summary>
    public static double[][] Factor(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        double[] left = [.. Enumerable.Range(0, size).Select(i => matrix[i, i])];
        List<double[]> columns = [];
        while (true)
        {
            int pivot = -1;
            double largestShare = 1e-14 * size;
            for (int i = 0; i < size; i++)
            {
                if (matrix[i, i] > 0 && left[i] / matrix[i, i] > largestShare)
                {
                    (pivot, largestShare) = (i, left[i] / matrix[i, i]);
                }
            }

            if (pivot < 0)
            {
                return [.. columns];
            }

            double[] column = [.. Enumerable.Range(0, size).Select(i => matrix[i, pivot])];
            foreach (double[] earlier in columns.Where(earlier => earlier[pivot] != 0))
            {
                Vectors.AddScaled(column, earlier, -earlier[pivot]);
            }

            double root = Math.Sqrt(left[pivot]);
            for (int i = 0; i < size; i++)
            {
                column[i] = left[i] > 0 ? column[i] / root : 0;
                left[i] = i == pivot ? 0 : left[i] - (column[i] * column[i]);
            }

            columns.Add(column);
        }
    }

    /// <summary>The sum of the outer products of the vectors.</summary>
    public static double[,] Expand(IEnumerable<double[]> factor, int size)
    {
        var matrix = new double[size, size];
        foreach (double[] column in factor)
        {
            for (int i = 0; i < size; i++)
            {
                for (int j = 0; column[i] != 0 && j < size; j++)
                {
                    matrix[i, j] += column[i] * column[j];
                }
            }
        }

        return matrix;
    }
}
