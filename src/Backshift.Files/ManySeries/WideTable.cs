using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Takes a table with a column for each series apart. Each series is called y, and the columns that a formula names go
/// with every one.
/// </summary>
internal sealed class WideTable
{
    /// <summary>What a formula calls the values of each series.</summary>
    private const string ResponseName = "y";

    private readonly Table table;
    private readonly Column[] shared;

    public WideTable(Table table, IReadOnlyList<string> sharedNames)
    {
        this.table = table;

        // Columns with the names of these terms stand in for them, and so are no series.
        IEnumerable<string> termNames = table.ColumnNames.Where(name => Words.IsAmong(name, TermKeywords.All));
        shared = [.. sharedNames.Concat(termNames).Select(table.Find).Distinct()];
        Series = [.. table.Columns.Where(CouldBeSeries).Except(shared)];
        if (Series.Length == 0)
        {
            throw new InputException("The file has no column of numbers to take as a series.");
        }

        RequireDistinctNames(Series);
    }

    public Column[] Series { get; }

    /// <summary>The columns that go with every series, among those that a formula names, if there is one.</summary>
    /// <exception cref="InputException">The formula does not name the series itself.</exception>
    public static string[] SharedAmong(IReadOnlyList<string>? named)
    {
        if (named is null)
        {
            return [];
        }

        string[] others = [.. named.Where(name => !name.Equals(ResponseName, StringComparison.OrdinalIgnoreCase))];
        if (others.Length == named.Count)
        {
            throw new InputException(
                Message.Of($"With {Setting.Wide} the values of each series are called y, ")
                    + "so the formula must name y, as in log(y)."
            );
        }

        return others;
    }

    /// <summary>The table of one series.</summary>
    public Table Take(Column series)
    {
        (int start, int end) = Extent(series);
        Column[] whole = [AsResponse(series), .. shared];
        Column[] columns = Array.ConvertAll(whole, column => column with { Values = column.Values[start..end] });
        return new Table(table.Time.Slice(start, end - start), columns, units: null)
        {
            Notices = table.Notices,
            Source = RowsBehind(series),
        };
    }

    /// <summary>All the series as a panel.</summary>
    public Table Stack()
    {
        Column[] ordered = [.. Series.OrderBy(column => column.Name, StringComparer.Ordinal)];
        Table[] parts = Array.ConvertAll(ordered, Take);
        string[] names = Array.ConvertAll(ordered, column => column.Name);
        int[] firstRows = FirstRowsWhenStacked(parts);
        int[] firstPeriods = Array.ConvertAll(ordered, column => Extent(column).Start);
        var units = new Units(names, firstRows, firstPeriods);

        AggregatedRows? source = table.Source;
        if (source is not null)
        {
            Transactions[] rows = Array.ConvertAll(parts, part => part.Source!.Series[0]);
            source = source with { Series = rows, UnitNames = units.Names };
        }

        Column[] columns = [.. parts[0].Columns.Select((_, index) => StackColumn(parts, index, firstRows))];
        return new Table(table.Time, columns, units) { Notices = table.Notices, Source = source };
    }

    /// <summary>
    /// A column that seemed to be text in the first rows is a series if all of it could be read after all.
    /// </summary>
    private static bool CouldBeSeries(Column column) =>
        column.Role == ColumnRole.Series || column is { Role: ColumnRole.Text, BadText: null };

    private static Column AsResponse(Column series) => series with { Name = ResponseName, Role = ColumnRole.Series };

    private static void RequireDistinctNames(Column[] series)
    {
        foreach ((string name, int count) in series.CountBy(column => column.Name))
        {
            if (count > 1)
            {
                throw ColumnLookup.RepeatedName(name, count);
            }
        }
    }

    /// <summary>The row of the panel at which each unit starts, and then the number of all its rows.</summary>
    private static int[] FirstRowsWhenStacked(Table[] parts)
    {
        int[] firstRows = new int[parts.Length + 1];
        for (int unit = 0; unit < parts.Length; unit++)
        {
            int end = firstRows[unit] + parts[unit].RowCount;
            firstRows[unit + 1] = Units.CheckRowCount(end);
        }

        return firstRows;
    }

    /// <summary>One column of every unit, end to end. It keeps the first cell of any that could not be read.</summary>
    private static Column StackColumn(Table[] parts, int index, int[] firstRows)
    {
        Column[] pieces = Array.ConvertAll(parts, part => part.Columns[index]);
        int faultyUnit = Math.Max(0, Array.FindIndex(pieces, piece => piece.BadText is not null));
        return pieces[0] with
        {
            Values = [.. pieces.SelectMany(piece => piece.Values)],
            BadText = pieces[faultyUnit].BadText,
            BadPlace = pieces[faultyUnit].BadPlace,
            BadRow = firstRows[faultyUnit] + pieces[faultyUnit].BadRow,
        };
    }

    /// <summary>
    /// The single rows behind one series, with the columns that its own table has; null unless it is aggregated.
    /// </summary>
    private AggregatedRows? RowsBehind(Column series)
    {
        AggregatedRows? source = table.Source;
        if (source is null)
        {
            return null;
        }

        Transactions rows = source.Series[0];
        Column Behind(Column column) => rows.Columns[Array.IndexOf(table.Columns, column)];
        Transactions ownRows = rows with { Columns = [AsResponse(Behind(series)), .. shared.Select(Behind)] };
        return source with { Series = [ownRows] };
    }

    /// <summary>
    /// The rows from a series' first value to its last. It keeps all rows where those outside may hold lagged and
    /// future values of shared columns, or a cell that could not be read.
    /// </summary>
    private (int Start, int End) Extent(Column series)
    {
        ReadOnlySpan<double> values = series.Values;
        int first = values.IndexOfAnyExcept(double.NaN);
        if (first < 0 || shared.Length > 0 || series.BadText is not null)
        {
            return (0, table.RowCount);
        }

        return (first, values.LastIndexOfAnyExcept(double.NaN) + 1);
    }
}
