namespace Backshift.Data;

/// <summary>Rows as they were read, not yet sorted or placed on a calendar. Making a table of them changes nothing, and can be done on any thread.</summary>
internal sealed record RawRows(Column[] Columns, int Count, Stamp[]? Stamps, TimeResolver? Resolver, Aggregation? Aggregation, string? Fault)
{
    public Table Series()
    {
        TimeColumn? times = Times();
        if (Aggregation is null || Count == 0)
        {
            return TableAssembly.Series(WithoutBlanks(), times, Count);
        }

        (Column[] columns, times, _) = Aggregation.Apply(WithoutBlanks(), times, null);
        return TableAssembly.Series(columns, times, times.Keys.Length);
    }

    /// <summary>A panel, in which row i belongs to the unit names[unitOfRow[i]].</summary>
    public Table Panel(string[] names, int[] unitOfRow)
    {
        (Column[] columns, TimeColumn? times) = (WithoutBlanks(), Times());
        if (Aggregation is not null && Count > 0)
        {
            (columns, times, unitOfRow) = Aggregation.Apply(columns, times, unitOfRow);
        }

        return TableAssembly.Panel(columns, times, names, unitOfRow);
    }

    private static bool HoldsSeries(Column column) => column.Role == ColumnRole.Series && (column.BadText is not null || column.Values.AsSpan().ContainsAnyExcept(double.NaN));

    private TimeColumn? Times() => Fault is not null ? throw new InputException(Fault) : Count == 0 || Stamps is null ? null : Resolver!.Resolve(Stamps);

    /// <summary>The columns, of which one with no values does not count as a series beside one that has them.</summary>
    private Column[] WithoutBlanks() => Columns.Length > 1 && Array.Exists(Columns, column => column.Role == ColumnRole.Series && !HoldsSeries(column)) && Array.Exists(Columns, HoldsSeries)
        ? Array.ConvertAll(Columns, column => column.Role == ColumnRole.Series && !HoldsSeries(column) ? column with { Role = ColumnRole.Text } : column)
        : Columns;
}
