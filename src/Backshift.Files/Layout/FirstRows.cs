using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>The first rows of a file, which are held so that its layout and columns can be decided on them.</summary>
internal sealed class FirstRows
{
    /// <summary>The characters that the rows may take, so that a very wide file is judged on fewer of them.</summary>
    private const long SampleSize = 2_000_000;

    /// <summary>It takes about this many rows to find a layout at all, so they are allowed much more room.</summary>
    private const int FewRows = 10;
    private const long SizeOfFewRows = 11 * SampleSize;

    /// <summary>The bounds of a cell take as much memory as this many characters.</summary>
    private const long CellOverhead = 4;

    private readonly RowSource source;
    private readonly bool hasValues;

    /// <param name="source">The rows.</param>
    /// <param name="rowsAboveData">The rows that are known to stand above the data.</param>
    /// <param name="searchesForHeader">Whether the rows above the first number or date are read too.</param>
    private FirstRows(RowSource source, int rowsAboveData, bool searchesForHeader)
    {
        this.source = source;
        long size = 0;
        while (Rows.Count < rowsAboveData + RowCollector.SampleRows && HasRoom(size))
        {
            Row? row = source.Next()?.Copy();
            if (row is null)
            {
                AreAll = true;
                return;
            }

            Rows.Add(row);
            size += row.Text.Length + (CellOverhead * row.Count);
            hasValues = hasValues || !searchesForHeader || HasValue(row);
            if (!hasValues && rowsAboveData <= FileLimits.TitleRows)
            {
                rowsAboveData++;
            }
        }
    }

    public List<Row> Rows { get; } = [];

    /// <summary>Whether the file has no further rows.</summary>
    public bool AreAll { get; }

    /// <summary>Reads the rows above the first number or date, and a full sample from there on.</summary>
    public static FirstRows Read(RowSource source, ReadOptions options) =>
        new(source, options.HeaderRow ?? 0, searchesForHeader: source.Header is null && options.HeaderRow is null);

    /// <summary>Reads a sample of rows that have no header among them.</summary>
    public static FirstRows OfData(RowSource source) => new(source, rowsAboveData: 0, searchesForHeader: false);

    /// <summary>Finds the header, which must lie within the limit unless its line was given.</summary>
    public TableLayout FindLayout(ReadOptions options)
    {
        if (source.Header is { } sourceHeader)
        {
            return new TableLayout(sourceHeader, FirstData: 0, HeaderRow: null);
        }

        if (options.HeaderRow is not null)
        {
            return TableLayout.Find(Rows, options, source.NeedsFullRows);
        }

        bool valuesMayFollow = !hasValues && !AreAll;
        if (valuesMayFollow && Rows.TrueForAll(row => row.Width == 0))
        {
            throw NoValues();
        }

        TableLayout layout = TableLayout.Find(Rows, options, source.NeedsFullRows);
        if (valuesMayFollow && !NamesWantedColumns(layout, options))
        {
            throw NoValues();
        }

        int titles = layout.HeaderRow is null ? layout.FirstData : Rows.IndexOf(layout.HeaderRow);
        if (titles > FileLimits.TitleRows)
        {
            throw PastLimit(Invariant($"The table starts below {titles} other rows."));
        }

        return layout;
    }

    private static bool HasValue(Row row)
    {
        for (int cell = 0; cell < row.Count; cell++)
        {
            if (!row[cell].IsEmpty && (NumberText.IsNumber(row[cell]) || DateText.ReadSpelled(row[cell]).IsTime))
            {
                return true;
            }
        }

        return false;
    }

    private static InputException PastLimit(string finding) =>
        new(
            Invariant($"{finding} The limit is {FileLimits.TitleRows} rows above the header, ")
                + Message.Of($"or {FileLimits.TitleRowsWithHeader} if {Setting.HeaderRow} gives its line.")
        );

    private InputException NoValues() => PastLimit(Invariant($"The first {Rows.Count} rows have no number or date."));

    private bool HasRoom(long size) => size < (Rows.Count < FewRows ? SizeOfFewRows : SampleSize);

    /// <summary>Under the names that were asked for, rows without values are missing data, not titles.</summary>
    private static bool NamesWantedColumns(TableLayout layout, ReadOptions options) =>
        options.Columns is { Count: > 0 } wanted && wanted.All(name => Words.IsAmong(name, layout.Names));
}
