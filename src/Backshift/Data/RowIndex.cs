using Backshift.Numerics;

namespace Backshift.Data;

/// <summary>
/// The period and unit of each row of a sample that has no missing values, sorted by unit and then by time.
/// Lags, tests and HAC weights go by it, so that neither a gap nor the border of a unit is taken for a neighbour.
/// </summary>
/// <param name="Periods">The period of each row.</param>
/// <param name="Units">The unit of each row; null for one series.</param>
internal sealed record RowIndex(int[] Periods, int[]? Units = null)
{
    public int Count => Periods.Length;

    /// <summary>The rows at which a series is observed.</summary>
    public static RowIndex Observed(ReadOnlySpan<double> values)
    {
        var periods = new int[Vectors.CountObserved(values)];
        int row = 0;
        for (int t = 0; t < values.Length; t++)
        {
            if (!double.IsNaN(values[t]))
            {
                periods[row] = t;
                row++;
            }
        }

        return new RowIndex(periods);
    }

    /// <summary>The periods that are observed together with the <paramref name="lags"/> before them.</summary>
    public static int[] PeriodsWithPredecessors(ReadOnlySpan<double> values, int lags)
    {
        RowIndex observed = Observed(values);
        return observed.Periods.At(observed.RowsWithPredecessors(lags));
    }

    /// <summary>
    /// Whether the sample has all the <paramref name="lags"/> periods before a row, in the row's unit. They are then
    /// the rows just before it.
    /// </summary>
    public bool HasPredecessors(int row, int lags = 1) =>
        row >= lags && Periods[row] - Periods[row - lags] == lags && InSameUnit(row, row - lags);

    /// <summary>The rows that have their predecessors; with one lag, the later row of each adjacent pair.</summary>
    public int[] RowsWithPredecessors(int lags = 1)
    {
        List<int> rows = new(Count);
        for (int row = lags; row < Count; row++)
        {
            if (HasPredecessors(row, lags))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    /// <summary>The number of periods since the previous row of the same unit; null for a unit's first row.</summary>
    public int? DistanceFromPrevious(int row) =>
        row > 0 && InSameUnit(row, row - 1) ? Periods[row] - Periods[row - 1] : null;

    /// <summary>The row <paramref name="lag"/> periods before <paramref name="row"/> in the same unit, or -1.</summary>
    public int Earlier(int row, int lag)
    {
        int period = Periods[row] - lag;
        for (int other = Math.Max(0, row - lag); other <= row; other++)
        {
            if (InSameUnit(row, other) && Periods[other] >= period)
            {
                return Periods[other] == period ? other : -1;
            }
        }

        return -1;
    }

    /// <summary>The index of some of the rows.</summary>
    public RowIndex Select(int[] rows) => new(Periods.At(rows), Units?.At(rows));

    /// <summary>
    /// One series' values laid out by period, from period 0 to <paramref name="length"/>, with
    /// <paramref name="absent"/> in the gaps.
    /// </summary>
    public double[] Spread(ReadOnlySpan<double> values, int length, double absent = double.NaN)
    {
        double[] spread = Vectors.Filled(length, absent);
        for (int row = 0; row < values.Length; row++)
        {
            spread[Periods[row]] = values[row];
        }

        return spread;
    }

    /// <summary>One series' values laid out by period, as far as the last row.</summary>
    public double[] SpreadToLastRow(ReadOnlySpan<double> values, double absent = double.NaN) =>
        Spread(values, Periods[^1] + 1, absent);

    /// <summary>
    /// From values that are laid out by period, the one <paramref name="lag"/> periods before each row. It is zero
    /// before the first period.
    /// </summary>
    public double[] Lagged(double[] byPeriod, int lag) =>
        Array.ConvertAll(Periods, period => period < lag ? 0 : byPeriod[period - lag]);

    private bool InSameUnit(int row, int other) => Units is null || Units[row] == Units[other];
}
