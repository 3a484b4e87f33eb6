using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Rows as they were read, not yet sorted or placed on a calendar. Making a table of them changes nothing, and can be
/// done on any thread.
/// </summary>
/// <param name="Columns">The values of the rows.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Times">The time of each row; null where the source has none.</param>
/// <param name="Resolver">What settles the meaning of those times.</param>
/// <param name="Aggregation">How the rows are gathered into periods, if they are.</param>
/// <param name="Fault">Why no table can be made of them, if none can.</param>
internal sealed record RawRows(
    Column[] Columns,
    int Count,
    ParsedTime[]? Times,
    TimeResolver? Resolver,
    Aggregation? Aggregation,
    Message? Fault
)
{
    /// <summary>What takes empty rows for holidays, where that was asked for.</summary>
    public HolidayRows? Holidays { get; init; }

    /// <summary>What gives the times their local clock.</summary>
    public required LocalClock Clock { get; init; }

    /// <summary>Where these are one of many aggregated series, the ticks of the latest row of any.</summary>
    public long? LatestOfAll { get; init; }

    /// <summary>Where these are one of many sums that all run on to one end, that end.</summary>
    public CommonEnd? CommonEnd { get; init; }

    /// <summary>What reading the cells found that the user should know.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>Where the rows came from, if their source has many files.</summary>
    public RowOrigins? Origins { get; init; }

    public Table Series() => Origins is null ? MakeSeries() : Located(MakeSeries, unitOfRow: null);

    /// <summary>A panel, in which row i belongs to the unit names[unitOfRow[i]].</summary>
    public Table Panel(string[] names, int[] unitOfRow) => Located(() => MakePanel(names, unitOfRow), unitOfRow);

    /// <summary>Makes a table. If its times are refused, the refusal says where they came from.</summary>
    private Table Located(Func<Table> make, int[]? unitOfRow)
    {
        try
        {
            return make();
        }
        catch (InputException error) when (Origins is not null && Times is not null && Fault is null)
        {
            throw Origins.WithSuspectRows(error, Times, unitOfRow, mayRepeat: Aggregation is not null) ?? error;
        }
    }

    private Table MakeSeries()
    {
        (Column[] columns, TimeColumn? times, _) = Prepare(unitOfRow: null);
        if (Aggregation is not null && Count > 0)
        {
            AggregatedRows rows = AggregatedRows.OfSeries(Aggregation, columns, times);
            return Noted(AggregatedTable.Of(rows with { LatestOfAll = LatestOfAll, CommonEnd = CommonEnd }), times);
        }

        Table table = TableAssembly.Series(columns, times, times?.Keys.Length ?? Count);
        return Noted(
            times is { Numbering: not PeriodNumbering.Plain } ? table.WithNumbering(times.Numbering) : table,
            times
        );
    }

    private Table MakePanel(string[] names, int[] unitOfRow)
    {
        (Column[] columns, TimeColumn? times, int[]? units) = Prepare(unitOfRow);
        if (Aggregation is not null && Count > 0)
        {
            return Noted(AggregatedTable.Of(AggregatedRows.OfPanel(Aggregation, columns, times, names, units!)), times);
        }

        return Noted(TableAssembly.Panel(columns, times, names, units!), times);
    }

    private static bool IsEmptySeries(Column column) =>
        column is { Role: ColumnRole.Series, BadText: null } && !column.Values.AsSpan().ContainsAnyExcept(double.NaN);

    private static bool IsFilledSeries(Column column) => column.Role == ColumnRole.Series && !IsEmptySeries(column);

    private Table Noted(Table table, TimeColumn? times)
    {
        table = table.WithSourceOffset(SourceOffset(table.Time));
        IReadOnlyList<Notice> ofTimes = times?.Notices ?? [];
        return ofTimes.Count + Notices.Count == 0 ? table : table.WithNotices([.. ofTimes, .. Notices]);
    }

    /// <inheritdoc cref="TimeIndex.SourceOffset"/>
    private TimeSpan? SourceOffset(TimeIndex time)
    {
        static bool HasOffset(ParsedTime row) => row.Has(TimeHints.HasOffset) && !row.Has(TimeHints.AmbiguousZone);

        // A named zone has moved the times to its own clock.
        if (Times is not [var first, ..] || !HasOffset(first) || Clock.Zone is not null)
        {
            return null;
        }

        bool areAlike = Array.TrueForAll(Times, row => HasOffset(row) && row.Offset == first.Offset);
        return areAlike && time.DatedAt(0) is { Offset: null } ? new TimeSpan(first.OffsetTicks) : null;
    }

    /// <summary>Raises any fault, settles the times, and leaves out holidays.</summary>
    private (Column[] Columns, TimeColumn? Times, int[]? UnitOfRow) Prepare(int[]? unitOfRow)
    {
        if (Fault is not null)
        {
            throw new InputException(Fault);
        }

        Column[] columns = DemoteEmptySeries();
        if (Count == 0 || Times is null)
        {
            return (columns, null, unitOfRow);
        }

        // Inferring a calendar checks for far-off times too, but holidays and aggregation come before that.
        TimeColumn times = Clock.Read(Resolver!, Times, unitOfRow);
        if (Holidays is not null || Aggregation is not null)
        {
            FarOffTimes.Check(times);
        }

        if (Holidays is null)
        {
            return (columns, times, unitOfRow);
        }

        return Holidays.Remove(columns, times, unitOfRow, areTransactions: Aggregation is not null);
    }

    /// <summary>A column with no values does not count as a series beside one that has them.</summary>
    private Column[] DemoteEmptySeries()
    {
        static Column Demote(Column column) => IsEmptySeries(column) ? column with { Role = ColumnRole.Text } : column;

        bool hasBoth =
            Columns.Length > 1 && Array.Exists(Columns, IsEmptySeries) && Array.Exists(Columns, IsFilledSeries);
        return hasBoth ? Array.ConvertAll(Columns, Demote) : Columns;
    }
}
