namespace Backshift.Numerics;

/// <summary>
/// Replaces long columns by the triangular factor R of X = Q R, which has the same cross-products and so the same regressions.
/// Householder reflections fold in one block of rows at a time, so the work stays in the cache and no column is copied.
/// </summary>
internal static class RowReduction
{
    /// <summary>With fewer rows than this a copy costs little, and least squares on the columns themselves keeps a few more digits.</summary>
    private const int LeastRows = 50_000;

    private const int Block = 512;

    /// <summary>Whether columns of this length are worth reducing.</summary>
    public static bool Pays(int rows) => rows >= LeastRows;

    /// <summary>The reduced columns, or the columns themselves where they are short.</summary>
    public static double[][] Of(double[][] columns, CancellationToken cancellation = default) => columns is [var first, ..] && Pays(first.Length) ? Of(columns, new int[columns.Length], null, cancellation) : columns;

    /// <summary>The reduction of the given rows (null for all), with each column taken its entry of <paramref name="lags"/> rows earlier.</summary>
    public static double[][] Of(double[][] columns, int[] lags, int[]? rows, CancellationToken cancellation = default)
    {
        int m = columns.Length, n = rows?.Length ?? columns[0].Length;
        double[] units = Array.ConvertAll(columns, column => Vectors.Unit(column));
        double[][] factor = Array.ConvertAll(columns, _ => new double[m]), block = Array.ConvertAll(columns, _ => new double[Block]);
        for (int start = 0; start < n; start += Block)
        {
            for (int j = 0; j < m; j++)
            {
                (double[] source, double[] target, double scale) = (columns[j], block[j], 1 / units[j]);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] = start + i < n ? source[(rows is null ? start + i : rows[start + i]) - lags[j]] * scale : 0;
                }
            }

            cancellation.ThrowIfCancellationRequested();
            Fold(factor, block);
        }

        return [.. factor.Select((column, j) => Vectors.Scaled(column, units[j]))];
    }

    private static void Fold(double[][] factor, double[][] block)
    {
        for (int j = 0; j < factor.Length; j++)
        {
            double squares = Vectors.Dot(block[j], block[j]), pivot = factor[j][j];
            if (squares < 1e-280)
            {
                continue;
            }

            double length = factor[j][j] = -Math.CopySign(Math.Sqrt((pivot * pivot) + squares), pivot), head = pivot - length;
            for (int l = j + 1; l < factor.Length; l++)
            {
                double weight = ((head * factor[l][j]) + Vectors.Dot(block[j], block[l])) / (length * head);
                factor[l][j] += weight * head;
                Vectors.AddScaled(block[l], block[j], weight);
            }
        }
    }
}
