namespace Backshift.Numerics;

/// <summary>
/// The regression part X b of a series, for a matrix X given by its columns. The columns are added one at a time from
/// the first, so every family gets the same bits. Coefficients past the last column are ignored.
/// </summary>
internal static class LinearCombination
{
    /// <summary>y - X b, in a new array.</summary>
    public static double[] Residuals(
        ReadOnlySpan<double> response,
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> coefficients
    )
    {
        double[] residuals = response.ToArray();
        Subtract(residuals, columns, coefficients);
        return residuals;
    }

    /// <summary>Adds X b to <paramref name="target"/>.</summary>
    public static void Add(Span<double> target, ReadOnlySpan<double[]> columns, ReadOnlySpan<double> coefficients) =>
        Accumulate(target, columns, coefficients, sign: 1);

    /// <summary>Subtracts X b from <paramref name="target"/>.</summary>
    public static void Subtract(
        Span<double> target,
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> coefficients
    ) => Accumulate(target, columns, coefficients, sign: -1);

    private static void Accumulate(
        Span<double> target,
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> coefficients,
        int sign
    )
    {
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(target, columns[j], sign * coefficients[j]);
        }
    }
}
