namespace Backshift.Presentation;

/// <summary>Rows: a JSON array of objects, or with an empty key, a table for people only.</summary>
internal sealed record TableSection(string Key, string Heading, int RowCount, IReadOnlyList<TableColumn> Columns)
    : Section(Key, Heading)
{
    /// <summary>Whether people see every row, however many there are.</summary>
    public bool IsShownWhole { get; init; }

    /// <summary>Whether it is what the reader came for, and so is never moved to an appendix for its length.</summary>
    public bool IsEssential { get; init; }

    /// <summary>
    /// Whether each row stands alone under the name in its first cell, so that a page may let its reader sort
    /// them. Only such a table shows cells that are a <see cref="Sparkline"/>.
    /// </summary>
    public bool IsRanked { get; init; }

    /// <summary>
    /// Whether the reader of a ranked table may also search it, and is shown only its first rows at once.
    /// </summary>
    public bool HasFilter { get; init; }

    /// <inheritdoc cref="TablePrecedence"/>
    public TablePrecedence Precedence { get; init; }

    /// <summary>For a table of arrays, the same with a row for each element, which CSV writes in its place.</summary>
    public TableSection? LongForm { get; init; }

    /// <summary>The rows of both tables under the columns of either.</summary>
    public override Section Join(Section other)
    {
        var next = (TableSection)other;
        Cell CellOfEither(TableColumn column, int row) =>
            row < RowCount ? CellUnder(column, row) : next.CellUnder(column, row - RowCount);

        IEnumerable<TableColumn> columns = Columns
            .Concat(next.Columns)
            .DistinctBy(column => (column.Key, column.Label))
            .Select(column => column with { At = row => CellOfEither(column, row) });
        return this with { RowCount = RowCount + next.RowCount, Columns = [.. columns] };
    }

    public override Section Reword(Func<Advice, string> name)
    {
        TableColumn Reworded(TableColumn column) => column with { At = row => column.At(row).Reword(name) };
        return this with { Columns = [.. Columns.Select(Reworded)] };
    }

    /// <summary>This table's cell in the column of the same key and label; empty where it has no such column.</summary>
    private Cell CellUnder(TableColumn like, int row)
    {
        TableColumn? own = Columns.FirstOrDefault(column => column.Key == like.Key && column.Label == like.Label);
        return own?.At(row) ?? default;
    }
}
