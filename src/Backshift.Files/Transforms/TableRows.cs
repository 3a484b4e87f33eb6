using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The rows below a header, with the names of their columns. The first are held, so that decisions can be made on them,
/// and are given again before the source is read on.
/// </summary>
internal sealed class TableRows
{
    private const int RowsBetweenCancellationChecks = 4096;

    private readonly RowSource source;
    private readonly CancellationToken cancellation;

    /// <summary>All that the source has given before its present place, titles included.</summary>
    private readonly List<Row> held;
    private readonly int firstData;
    private int nextHeld;
    private uint rowsRead;
    private bool isPastHeldRows;

    public TableRows(RowSource source, FirstRows first, TableLayout layout, CancellationToken cancellation)
    {
        this.source = source;
        this.cancellation = cancellation;
        held = first.Rows;
        firstData = layout.FirstData;
        nextHeld = firstData;
        Names = layout.Names;
        HeaderRow = layout.HeaderRow;
        Sample = held[firstData..];
        SampleIsAll = first.AreAll;
        FirstNumber = held.Count > 0 ? held[0].Number : 1;
    }

    /// <summary>The name of each column; empty where the file gives none.</summary>
    public string[] Names { get; }

    /// <summary>The row that the names come from, if they come from one.</summary>
    public Row? HeaderRow { get; }

    /// <summary>The first rows, notes among them.</summary>
    public List<Row> Sample { get; }

    public bool SampleIsAll { get; }

    /// <inheritdoc cref="RowSource.MayHaveNotes"/>
    public bool MayHaveNotes => source.MayHaveNotes;

    public RowSource Source => source;

    /// <summary>The number of the first row that was read, be it a title or the header.</summary>
    public long FirstNumber { get; private init; }

    /// <summary>The share of the rows that has been given, where the source's length is known.</summary>
    public double? Progress
    {
        get
        {
            double? share = source.Progress;
            if (share is not null && SampleIsAll)
            {
                return nextHeld / (double)Math.Max(1, held.Count);
            }

            return share;
        }
    }

    /// <summary>The refusal of a line whose cells are too few, and are separated by spaces.</summary>
    public static InputException ShortRow(string line, int cells, int columns) =>
        new(
            Invariant($"Line {line} has {Wording.Count(cells, "cell")} for {columns} columns, ")
                + "and spaces do not show which are empty. Write NA for a missing value."
        );

    /// <summary>The rows that a transform makes of these.</summary>
    public TableRows Through(RowTransform transform)
    {
        var layout = new TableLayout(transform.Names, FirstData: 0, transform.HeaderRow);
        return new TableRows(transform, FirstRows.OfData(transform), layout, cancellation)
        {
            FirstNumber = FirstNumber,
        };
    }

    /// <summary>The next row, whatever it is; null at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row? Next()
    {
        rowsRead++;
        if (rowsRead % RowsBetweenCancellationChecks == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return isPastHeldRows ? source.Next() : NextHeld();
    }

    /// <inheritdoc cref="RowSource.PeekPlain"/>
    public PlainRows PeekPlain() => isPastHeldRows ? source.PeekPlain(Names.Length) : default;

    /// <inheritdoc cref="RowSource.SkipPlain"/>
    public void SkipPlain(int count)
    {
        cancellation.ThrowIfCancellationRequested();
        if (count > 0)
        {
            source.SkipPlain(count);
        }
    }

    /// <inheritdoc cref="RowSource.TrySkipSameFirstCell"/>
    /// <remarks>The source can skip only from a row that came straight from it.</remarks>
    public bool TrySkipSameFirstCell() => isPastHeldRows && source.TrySkipSameFirstCell();

    /// <summary>Goes back to the first row below the header.</summary>
    public void Restart()
    {
        nextHeld = firstData;
        if (!isPastHeldRows)
        {
            return;
        }

        isPastHeldRows = false;
        source.Restart();
        for (int i = 0; i < held.Count; i++)
        {
            source.Next();
        }
    }

    /// <summary>A column's name as it is listed.</summary>
    public string NameOf(int column) => Names[column].Length > 0 ? Names[column] : ColumnLookup.DefaultName(column);

    public string[] ListedNames() => [.. Enumerable.Range(0, Names.Length).Select(NameOf)];

    public bool Has(string name) => Words.IsAmong(name, ListedNames());

    /// <inheritdoc cref="ColumnLookup.IndexOf"/>
    public int IndexOf(string name) => ColumnLookup.IndexOf(ListedNames(), own => own, name);

    /// <summary>What a message calls a row, such as "line 5".</summary>
    public string Place(long number) => $"{source.RowNoun.ToLowerInvariant()} {source.Label(number)}";

    /// <summary>Refuses a short row of data where an empty cell leaves no trace.</summary>
    public void RequireFullRow(Row row)
    {
        if (source.NeedsFullRows && row.Count > 1 && row.Count < Names.Length)
        {
            throw ShortRow(source.Label(row.Number), row.Count, Names.Length);
        }
    }

    /// <summary>Refuses a row of data whose cells cannot be matched with the columns.</summary>
    public void RequireCellsToFit(Row row)
    {
        RequireFullRow(row);
        if (row.Width > Names.Length)
        {
            throw new InputException(
                Invariant($"{source.RowNoun} {source.Label(row.Number)} has {row.Width} cells ")
                    + Invariant($"for {Names.Length} columns. ")
                    + "A cell that holds the separator must stand in quotes."
            );
        }
    }

    private Row? NextHeld()
    {
        if (nextHeld < held.Count)
        {
            return held[nextHeld++];
        }

        isPastHeldRows = !SampleIsAll;
        return SampleIsAll ? null : source.Next();
    }
}
