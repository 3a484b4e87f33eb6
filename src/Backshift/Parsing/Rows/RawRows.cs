using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Rows as they were read, not yet sorted or placed on a calendar. Making a table of them changes nothing, and can be done on any thread.</summary>
internal sealed record RawRows(
    Column[] Columns,
    int Count,
    Stamp[]? Stamps,
    TimeResolver? Resolver,
    Aggregation? Aggregation,
    string? Fault
)
{
    /// <summary>What takes empty rows for holidays, where that was asked for.</summary>
    public HolidayRows? Holidays { get; init; }

    /// <summary>Where these are one of many aggregated series, the ticks of the latest row of any.</summary>
    public long? LatestOfAll { get; init; }

    public Table Series()
    {
        (Column[] columns, TimeColumn? times, _) = WithoutHolidays(null);
        if (Aggregation is not null && Count > 0)
        {
            AggregatedRows rows = AggregatedRows.OfSeries(Aggregation, columns, times);
            return AggregatedTable.Of(rows with { LatestOfAll = LatestOfAll });
        }

        return TableAssembly.Series(columns, times, times?.Keys.Length ?? Count);
    }

    /// <summary>A panel, in which row i belongs to the unit names[unitOfRow[i]].</summary>
    public Table Panel(string[] names, int[] unitOfRow)
    {
        (Column[] columns, TimeColumn? times, int[]? units) = WithoutHolidays(unitOfRow);
        if (Aggregation is not null && Count > 0)
        {
            return AggregatedTable.Of(AggregatedRows.OfPanel(Aggregation, columns, times, names, units!));
        }

        return TableAssembly.Panel(columns, times, names, units!);
    }

    private static bool HoldsSeries(Column column) =>
        column.Role == ColumnRole.Series
        && (column.BadText is not null || column.Values.AsSpan().ContainsAnyExcept(double.NaN));

    private (Column[] Columns, TimeColumn? Times, int[]? UnitOfRow) WithoutHolidays(int[]? unitOfRow)
    {
        TimeColumn? times = Times();
        Column[] columns = WithoutBlanks();
        if (times is not null && (Holidays is not null || Aggregation is not null))
        {
            FarOffTimes.Check(times);
        }

        if (times is not null && Holidays is not null)
        {
            (columns, times, unitOfRow) = Holidays.Remove(columns, times, unitOfRow, Aggregation is not null);
        }

        return (columns, times, unitOfRow);
    }

    private TimeColumn? Times() =>
        Fault is not null ? throw new InputException(Fault)
        : Count == 0 || Stamps is null ? null
        : Resolver!.Resolve(Stamps);

    /// <summary>The columns, of which one with no values does not count as a series beside one that has them.</summary>
    private Column[] WithoutBlanks() =>
        Columns.Length > 1
        && Array.Exists(Columns, column => column.Role == ColumnRole.Series && !HoldsSeries(column))
        && Array.Exists(Columns, HoldsSeries)
            ? Array.ConvertAll(Columns, column =>
                column.Role == ColumnRole.Series && !HoldsSeries(column)
                    ? column with
                    {
                        Role = ColumnRole.Text,
                    }
                    : column
            )
            : Columns;
}
