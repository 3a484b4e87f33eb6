namespace Backshift.Data;

/// <summary>
/// How a panel's rows are stacked. Unit u has the rows from Starts[u] up to Starts[u + 1], one for each period from
/// FirstPeriods[u] on with none skipped, so that the row k above is the period k earlier or belongs to another unit.
/// </summary>
internal sealed record Units(string[] Names, int[] Starts, int[] FirstPeriods)
{
    /// <summary>Whether the rows came with no times, so that each unit's were numbered from 1.</summary>
    public bool AreUndated { get; init; }

    public int Count => Names.Length;

    /// <summary>The same number of stacked rows, which must be within the limit.</summary>
    public static int CheckRowCount(int rowCount) =>
        Limits.Check("The number of periods of all units together", rowCount, 0, Limits.Periods);

    public int UnitOf(int row)
    {
        // A row that starts no unit belongs to the one before the next start.
        int found = Array.BinarySearch(Starts, row);
        return found >= 0 ? found : ~found - 1;
    }

    public int PeriodOf(int row)
    {
        int unit = UnitOf(row);
        return FirstPeriods[unit] + row - Starts[unit];
    }
}
