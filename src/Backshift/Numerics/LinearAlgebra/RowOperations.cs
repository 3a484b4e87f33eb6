namespace Backshift.Numerics;

/// <summary>Picks and weights the rows of a matrix that is given by its columns. Every result is a new array.</summary>
internal static class RowOperations
{
    /// <summary>The values at the given rows.</summary>
    public static T[] At<T>(this T[] column, int[] rows)
    {
        var picked = new T[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            picked[i] = column[rows[i]];
        }

        return picked;
    }

    /// <summary>The given rows of every column.</summary>
    public static double[][] EachAt(this double[][] columns, int[] rows) =>
        Array.ConvertAll(columns, column => column.At(rows));

    /// <summary>The values <paramref name="lag"/> rows before the given ones.</summary>
    public static double[] Before(this double[] column, int[] rows, int lag = 1) =>
        Array.ConvertAll(rows, row => column[row - lag]);

    /// <summary>Each value times its row's weight.</summary>
    public static double[] WeightedBy(this double[] column, double[] weights)
    {
        double[] products = GC.AllocateUninitializedArray<double>(weights.Length);
        for (int row = 0; row < products.Length; row++)
        {
            products[row] = column[row] * weights[row];
        }

        return products;
    }

    /// <summary>Every column with each value times its row's weight.</summary>
    public static double[][] EachWeightedBy(this double[][] columns, double[] weights) =>
        Array.ConvertAll(columns, column => column.WeightedBy(weights));
}
