namespace Backshift.Numerics;

/// <summary>
/// Replaces long columns by the triangular factor R of X = Q R, which has the same cross-products and so the same
/// regressions. Householder reflections fold in one block of rows at a time, so the work stays in the cache and no
/// column is copied.
/// </summary>
internal static class RowReduction
{
    /// <summary>
    /// With fewer rows than this a copy costs little, and least squares on the columns themselves keeps a few more
    /// digits.
    /// </summary>
    private const int LeastRows = 50_000;

    private const int BlockRows = 512;

    /// <summary>
    /// A block's column whose squares sum to less than this is empty, and reflecting it would underflow.
    /// </summary>
    private const double NegligibleSquares = 1e-280;

    /// <summary>Whether columns of this length are worth reducing.</summary>
    public static bool Pays(int rows) => rows >= LeastRows;

    /// <summary>The reduced columns, or the columns themselves where they are short.</summary>
    public static double[][] Of(double[][] columns, CancellationToken cancellation = default)
    {
        if (columns.Length == 0 || !Pays(columns[0].Length))
        {
            return columns;
        }

        double[][] condensed = RowPatterns.Condense(columns, cancellation);
        return Of(condensed, lags: new int[columns.Length], rows: null, cancellation);
    }

    /// <summary>
    /// The reduction of the given rows (null for all), with each column taken its entry of <paramref name="lags"/> rows
    /// earlier.
    /// </summary>
    public static double[][] Of(double[][] columns, int[] lags, int[]? rows, CancellationToken cancellation = default)
    {
        int rowCount = rows?.Length ?? columns[0].Length;
        double[] units = Array.ConvertAll(columns, column => Vectors.Unit(column));
        double[][] factor = Array.ConvertAll(columns, _ => new double[columns.Length]);
        double[][] block = Array.ConvertAll(columns, _ => new double[BlockRows]);
        for (int start = 0; start < rowCount; start += BlockRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(BlockRows, rowCount - start);
            for (int j = 0; j < columns.Length; j++)
            {
                double[] source = columns[j];
                double[] target = block[j];
                double scale = 1 / units[j];
                for (int i = 0; i < count; i++)
                {
                    int row = rows is null ? start + i : rows[start + i];
                    target[i] = source[row - lags[j]] * scale;
                }

                target.AsSpan(count).Clear();
            }

            FoldIn(factor, block);
        }

        return [.. factor.Select((column, j) => Vectors.Scaled(column, units[j]))];
    }

    /// <summary>
    /// Makes <paramref name="factor"/> that of itself stacked on <paramref name="block"/>, which is spoilt.
    /// </summary>
    private static void FoldIn(double[][] factor, double[][] block)
    {
        for (int j = 0; j < factor.Length; j++)
        {
            double squares = Vectors.Dot(block[j], block[j]);
            if (squares < NegligibleSquares)
            {
                continue;
            }

            // The reflection's vector is head above block[j]. The new pivot has the other sign, so that head loses no
            // digits.
            double pivot = factor[j][j];
            double newPivot = -Math.CopySign(Math.Sqrt((pivot * pivot) + squares), pivot);
            double head = pivot - newPivot;
            factor[j][j] = newPivot;
            for (int later = j + 1; later < factor.Length; later++)
            {
                double innerProduct = (head * factor[later][j]) + Vectors.Dot(block[j], block[later]);
                double weight = innerProduct / (newPivot * head);
                factor[later][j] += weight * head;
                Vectors.AddScaled(block[later], block[j], weight);
            }
        }
    }
}
