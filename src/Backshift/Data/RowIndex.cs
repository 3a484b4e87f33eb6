namespace Backshift.Data;

/// <summary>
/// The period and unit of each row of a sample that has no missing values, sorted by unit and then by time.
/// Lags, tests and HAC weights go by it, so that neither a gap nor the border of a unit is taken for a neighbour.
/// </summary>
internal sealed record RowIndex(int[] Periods, int[]? Units = null)
{
    public int Count => Periods.Length;

    /// <summary>The rows at which a series is observed.</summary>
    public static RowIndex Observed(double[] values) => new([.. Enumerable.Range(0, values.Length).Where(t => !double.IsNaN(values[t]))]);

    /// <summary>The row <paramref name="lag"/> periods before <paramref name="row"/> in the same unit, or -1.</summary>
    public int Earlier(int row, int lag)
    {
        for (int other = Math.Max(0, row - lag); other <= row; other++)
        {
            if ((Units is null || Units[other] == Units[row]) && Periods[other] >= Periods[row] - lag)
            {
                return Periods[other] == Periods[row] - lag ? other : -1;
            }
        }

        return -1;
    }

    public RowIndex Select(int[] rows) => new(Array.ConvertAll(rows, row => Periods[row]), Units is null ? null : Array.ConvertAll(rows, row => Units[row]));

    /// <summary>One series' values laid out by period, from period 0 to <paramref name="length"/>, with <paramref name="absent"/> in the gaps.</summary>
    public double[] Spread(ReadOnlySpan<double> values, int length, double absent = double.NaN)
    {
        double[] spread = Numerics.Vectors.Filled(length, absent);
        for (int i = 0; i < values.Length; i++)
        {
            spread[Periods[i]] = values[i];
        }

        return spread;
    }
}
