namespace Backshift.Numerics;

/// <summary>Small dense matrices: covariances, Hessians and Jacobians.</summary>
internal static class Matrices
{
    /// <summary>A pivot of Cholesky's factor below this share of its diagonal entry is only rounding.</summary>
    private const double PivotTolerance = 1e-14;

    /// <summary>The matrix with no rows or columns.</summary>
    public static double[,] Empty { get; } = new double[0, 0];

    public static double[,] Create(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

    public static double[,] Identity(int size) => Create(size, size, (i, j) => i == j ? 1 : 0);

    public static double[,] Transpose(double[,] a) => Create(a.GetLength(1), a.GetLength(0), (i, j) => a[j, i]);

    public static double[,] Scale(double[,] a, double factor) =>
        Create(a.GetLength(0), a.GetLength(1), (i, j) => a[i, j] * factor);

    /// <summary>The rows and columns of a square matrix that <paramref name="keep"/> lists.</summary>
    public static double[,] Select(double[,] a, IReadOnlyList<int> keep) =>
        Create(keep.Count, keep.Count, (i, j) => a[keep[i], keep[j]]);

    public static double[,] Multiply(double[,] a, double[,] b)
    {
        var result = new double[a.GetLength(0), b.GetLength(1)];
        for (int i = 0; i < a.GetLength(0); i++)
        {
            for (int k = 0; k < a.GetLength(1); k++)
            {
                if (a[i, k] == 0)
                {
                    continue;
                }

                for (int j = 0; j < b.GetLength(1); j++)
                {
                    result[i, j] += a[i, k] * b[k, j];
                }
            }
        }

        return result;
    }

    public static double[] Multiply(double[,] a, ReadOnlySpan<double> x)
    {
        var result = new double[a.GetLength(0)];
        for (int i = 0; i < result.Length; i++)
        {
            for (int j = 0; j < x.Length; j++)
            {
                result[i] += a[i, j] * x[j];
            }
        }

        return result;
    }

    /// <summary>A B A' for a symmetric B.</summary>
    public static double[,] Sandwich(double[,] a, double[,] b) => MultiplyByTranspose(a, Multiply(a, b));

    /// <summary>x' A x.</summary>
    public static double Quadratic(double[,] a, ReadOnlySpan<double> x) => Vectors.Dot(x, Multiply(a, x));

    /// <summary>X'X for a matrix given by its columns.</summary>
    public static double[,] CrossProducts(IReadOnlyList<double[]> columns, CancellationToken cancellation = default)
    {
        var result = new double[columns.Count, columns.Count];
        for (int i = 0; i < columns.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j <= i; j++)
            {
                result[i, j] = Vectors.Dot(columns[i], columns[j]);
                result[j, i] = result[i, j];
            }
        }

        return result;
    }

    /// <summary>
    /// The lower factor L of A = L L', or null where A is not positive definite, whatever the units of its rows.
    /// </summary>
    public static double[,]? Cholesky(double[,] a, double tolerance = PivotTolerance)
    {
        int n = a.GetLength(0);
        var lower = new double[n, n];
        for (int j = 0; j < n; j++)
        {
            for (int i = j; i < n; i++)
            {
                double sum = a[i, j];
                for (int k = 0; k < j; k++)
                {
                    sum -= lower[i, k] * lower[j, k];
                }

                if (i == j && !(sum > tolerance * Math.Abs(a[j, j])))
                {
                    return null;
                }

                lower[i, j] = i == j ? Math.Sqrt(sum) : sum / lower[j, j];
            }
        }

        return lower;
    }

    /// <summary>The inverse of a symmetric matrix, or null where it is not positive definite.</summary>
    public static double[,]? Inverse(double[,] a, double tolerance = PivotTolerance)
    {
        // With A = L L', the inverse is the cross-products of the columns of L^-1.
        double[,]? lower = Cholesky(a, tolerance);
        return lower is null ? null : CrossProducts(ColumnsOfInverse(lower));
    }

    /// <summary>
    /// The inverse of the block that is not <paramref name="held"/>, with zeros in the held rows and columns; null
    /// where it is not positive definite.
    /// </summary>
    public static double[,]? Inverse(double[,] a, bool[] held)
    {
        if (!held.AsSpan().Contains(true))
        {
            return Inverse(a);
        }

        int size = a.GetLength(0);
        bool IsHeld(int i) => i < held.Length && held[i];

        // The identity in the held rows and columns leaves the inverse of the rest as it is.
        double[,] identity = Identity(size);
        double[,] padded = Create(size, size, (i, j) => IsHeld(i) || IsHeld(j) ? identity[i, j] : a[i, j]);
        double[,]? inverse = Inverse(padded);
        if (inverse is null)
        {
            return null;
        }

        for (int i = 0; i < size; i++)
        {
            if (IsHeld(i))
            {
                inverse[i, i] = 0;
            }
        }

        return inverse;
    }

    /// <summary>A B', in which a zero of A hides an entry of B that is not finite, as it does in A B.</summary>
    private static double[,] MultiplyByTranspose(double[,] a, double[,] b)
    {
        var result = new double[a.GetLength(0), b.GetLength(0)];
        for (int i = 0; i < a.GetLength(0); i++)
        {
            for (int j = 0; j < b.GetLength(0); j++)
            {
                double sum = 0;
                for (int k = 0; k < a.GetLength(1); k++)
                {
                    if (a[i, k] != 0)
                    {
                        sum += a[i, k] * b[j, k];
                    }
                }

                result[i, j] = sum;
            }
        }

        return result;
    }

    /// <summary>Inverts a lower triangular matrix by forward substitution.</summary>
    private static double[][] ColumnsOfInverse(double[,] lower)
    {
        int size = lower.GetLength(0);
        var columns = new double[size][];
        for (int j = 0; j < size; j++)
        {
            var column = new double[size];
            for (int i = j; i < size; i++)
            {
                double sum = i == j ? 1 : 0;
                for (int k = j; k < i; k++)
                {
                    sum -= lower[i, k] * column[k];
                }

                column[i] = sum / lower[i, i];
            }

            columns[j] = column;
        }

        return columns;
    }
}
