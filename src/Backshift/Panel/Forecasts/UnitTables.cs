using Backshift.Data;

namespace Backshift.Panel;

/// <summary>Takes one unit's rows out of a panel, as a table of its own on the same calendar and sample.</summary>
internal static class UnitTables
{
    /// <summary>The rows of the named unit; null where the panel has no such unit.</summary>
    public static Table? Find(Table panel, string name)
    {
        // A panel's units are sorted by name.
        int unit = Array.BinarySearch(panel.Units!.Names, name, StringComparer.Ordinal);
        return unit >= 0 ? Extract(panel, unit) : null;
    }

    private static Table Extract(Table panel, int unit)
    {
        Units units = panel.Units!;
        int firstRow = units.Starts[unit];
        int count = units.Starts[unit + 1] - firstRow;
        int firstPeriod = units.FirstPeriods[unit];
        int sampleStart = Math.Clamp(panel.Sample.Start - firstPeriod, 0, count);
        int sampleEnd = Math.Clamp(panel.Sample.End - firstPeriod, 0, count);
        Column[] columns = Array.ConvertAll(panel.Columns, Cut);
        return new Table(panel.Time.Slice(firstPeriod, count), columns, units: null, (sampleStart, sampleEnd))
        {
            Source = panel.Source?.OfUnit(units.Names[unit]),
        };

        Column Cut(Column column) =>
            column with
            {
                Values = column.Values[firstRow..(firstRow + count)],
                BadRow = Math.Clamp(column.BadRow - firstRow, 0, count - 1),
            };
    }
}
