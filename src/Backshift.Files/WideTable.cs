using Backshift.Data;

namespace Backshift.Files;

/// <summary>Takes a table with a column for each series apart. Each series is called y, and the columns that a formula names go with every one.</summary>
internal sealed class WideTable
{
    /// <summary>What a formula calls the values of each series.</summary>
    public const string Response = "y";

    private readonly Table table;
    private readonly Column[] shared;

    public WideTable(Table table, IReadOnlyList<string> sharedNames)
    {
        this.table = table;
        shared = [.. sharedNames.Concat(table.ColumnNames.Where(name => NumberText.IsAmong(name, ["trend", "season"]))).Select(table.Find).Distinct()];
        Series = [.. table.Columns.Where(column => column.Role == ColumnRole.Series || column is { Role: ColumnRole.Text, BadText: null }).Except(shared)];
        if (Series.Length == 0)
        {
            throw new InputException("The file has no column of numbers to take as a series.");
        }

        if (Series.CountBy(column => column.Name).FirstOrDefault(pair => pair.Value > 1) is { Value: > 1 } repeat)
        {
            throw new InputException($"{Wording.Count(repeat.Value, "column")} are named {Wording.Quote(repeat.Key)}. Rename all but one.");
        }
    }

    public Column[] Series { get; }

    /// <summary>One series, from its first value to its last, unless the rows outside may hold lagged and future values of shared columns.</summary>
    public Table Take(Column series)
    {
        (int start, int end) = Extent(series);
        Column[] columns = [series with { Name = Response, Role = ColumnRole.Series }, .. shared];
        return new Table(table.Time.Slice(start, end - start), Array.ConvertAll(columns, column => column with { Values = column.Values[start..end] }), units: null)
        {
            Notices = table.Notices,
            Source = table.Source is { } source ? source with { Series = [RowsBehind(source, series)] } : null,
        };
    }

    /// <summary>All the series as a panel.</summary>
    public Table Stack()
    {
        Column[] ordered = [.. Series.OrderBy(column => column.Name, StringComparer.Ordinal)];
        Table[] parts = [.. ordered.Select(Take)];
        int[] starts = new int[parts.Length + 1];
        for (int unit = 0; unit < parts.Length; unit++)
        {
            starts[unit + 1] = Limits.Check("The number of periods of all units together", starts[unit] + parts[unit].RowCount, 0, Limits.Periods);
        }

        Column Stacked(Column first, int c)
        {
            int bad = Math.Max(0, Array.FindIndex(parts, part => part.Columns[c].BadText is not null));
            return first with { Values = [.. parts.SelectMany(part => part.Columns[c].Values)], BadText = parts[bad].Columns[c].BadText, BadRow = starts[bad] + parts[bad].Columns[c].BadRow };
        }

        var units = new Units(Array.ConvertAll(ordered, column => column.Name), starts, Array.ConvertAll(ordered, column => Extent(column).Start));
        AggregatedRows? source = table.Source;
        if (source is not null)
        {
            Transactions[] rows = Array.ConvertAll(parts, part => part.Source!.Series[0]);
            source = source with { Series = rows, UnitNames = units.Names };
        }

        return new Table(table.Time, [.. parts[0].Columns.Select(Stacked)], units)
        {
            Notices = table.Notices,
            Source = source,
        };
    }

    /// <summary>The single rows behind one aggregated series, with the columns that its own table has.</summary>
    private Transactions RowsBehind(AggregatedRows source, Column series)
    {
        Transactions rows = source.Series[0];
        Column Behind(Column column) => rows.Columns[Array.IndexOf(table.Columns, column)];
        Column response = Behind(series) with { Name = Response, Role = ColumnRole.Series };
        return rows with { Columns = [response, .. shared.Select(Behind)] };
    }

    private (int Start, int End) Extent(Column series)
    {
        int first = series.Values.AsSpan().IndexOfAnyExcept(double.NaN), last = series.Values.AsSpan().LastIndexOfAnyExcept(double.NaN);
        return first < 0 || shared.Length > 0 || series.BadText is not null ? (0, table.RowCount) : (first, last + 1);
    }
}
