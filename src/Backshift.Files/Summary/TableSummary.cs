using System.Text.Json.Serialization;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Presentation;
using Backshift.Serialization;

namespace Backshift.Files;

/// <summary>
/// What was read from a file: its columns with their types, its calendar and series, the missing values, the first and
/// last rows, and what the reader chose. The description's main table is the tidy table.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<TableSummary>))]
public sealed class TableSummary : IDescribable
{
    /// <summary>The rows of a refused file that are shown as they stand, and the cells of each.</summary>
    private const int RawRowsShown = 20;
    private const int RawCellsShown = 8;
    private const int LongestCellShown = 24;

    private readonly SeriesTally series = new();
    private readonly ColumnTallies columns = new();
    private TableChain? chain;
    private Warning? choices;

    private TableSummary() { }

    /// <summary>Why the file is refused; null if it can be read. The summary then shows its first rows.</summary>
    public InputException? Problem { get; private set; }

    /// <summary>What is printed, which no other member tells.</summary>
    [JsonInclude]
    internal string Text => ToString();

    /// <summary>Sums up a table in memory. Its problem is a cell among numbers that is not one.</summary>
    public static TableSummary Of(Table table)
    {
        var summary = new TableSummary();
        summary.Add(new NamedTable("", table), select: null, isAlone: true);
        Column? faulty = Array.Find(table.Columns, column => column is { Role: ColumnRole.Series, BadText: not null });
        summary.Problem = faulty is null ? null : table.NotNumbers(faulty);
        return summary;
    }

    /// <summary>Reads a file through, in the memory of one series, and as far as it can be read.</summary>
    /// <param name="path">The file, or a folder of files.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="select">Gives the part of each series to sum up, as <see cref="Table.Between"/> does.</param>
    /// <exception cref="InputException">Not even its first rows can be read.</exception>
    public static TableSummary Read(string path, ReadOptions? options = null, Func<Table, Table>? select = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(watch => DataFile.Open(path, options ?? new ReadOptions(), watch), select);
    }

    /// <summary>Reads the rest of a stream as far as it can be read, and leaves it open.</summary>
    /// <param name="stream">The data.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="select">Gives the part of each series to sum up, as <see cref="Table.Between"/> does.</param>
    /// <exception cref="InputException">Not even its first rows can be read.</exception>
    public static TableSummary Read(Stream stream, ReadOptions? options = null, Func<Table, Table>? select = null)
    {
        var input = new Input(Guard.NotNull(stream), ownsStream: false);
        return Read(watch => DataFile.Open(input, options ?? new ReadOptions(), watch), select);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Table? first = series.First;
        Section?[] sections =
        [
            Problem is null ? null : new NoteSection("problem", "Why it is refused", [Problem.Explanation]),
            first is null ? null : series.Fields(),
            choices is null ? null : new NoteSection("choices", "", [choices.Explanation]),
            columns.Section(),
            series.Section(),
            first is null ? null : TidyRows.Ends(first, series.FirstId),
            first is null || series.HasIds ? null : TidyRows.All(first),
            Problem is null || chain is null ? null : RawRows(),
        ];
        IEnumerable<Warning> warnings = first is null ? [] : NoticeWarnings.Of(first.Notices);
        return new Description(
            Problem is null ? "What was read" : "The file cannot be read as it is",
            sections,
            warnings
        );
    }

    /// <summary>The summary as plain text.</summary>
    public override string ToString() => Describe().ToString();

    private static TableSummary Read(Func<Action<TableChain>, DataFile> open, Func<Table, Table>? select)
    {
        var summary = new TableSummary();
        try
        {
            using DataFile file = open(chain => summary.chain = chain);
            summary.AddAll(file, select);
        }
        catch (InputException error) when (summary.chain is { FirstRows.Count: > 0 })
        {
            summary.Problem = error;
        }

        return summary;
    }

    private static string Shorten(ReadOnlySpan<char> cell) => Wording.Shorten(cell, LongestCellShown);

    private void AddAll(DataFile file, Func<Table, Table>? select)
    {
        columns.List(file.DescribeColumns());
        try
        {
            foreach (NamedTable table in file.ReadEach())
            {
                Add(table, select, isAlone: !file.HasManySeries);
            }
        }
        finally
        {
            columns.Guess(file.GuessType);
            choices = file.DescribeChoices(evenIfPlain: true);
        }
    }

    /// <summary>Among many series, one that cannot be read is listed with its reason.</summary>
    private void Add(NamedTable named, Func<Table, Table>? select, bool isAlone)
    {
        try
        {
            Table table = select is null ? named.Load() : select(named.Load());
            series.Add(isAlone ? null : named.Id, table);
            columns.Add(table);
        }
        catch (InputException error) when (!isAlone)
        {
            series.AddFailure(named.Id, error.Explanation);
        }
    }

    /// <summary>The first rows with their numbers, by which the options can be given.</summary>
    private TableSection RawRows()
    {
        List<Parsing.Row> rows = [.. chain!.FirstRows.Where(row => row.Width > 0).Take(RawRowsShown)];
        string Cells(Parsing.Row row)
        {
            IEnumerable<string> cells = Enumerable
                .Range(0, Math.Min(row.Width, RawCellsShown))
                .Select(i => Shorten(row[i]));
            return string.Join(" | ", cells) + (row.Width > RawCellsShown ? " | ..." : "");
        }

        TableColumn[] shown =
        [
            new("number", "line", i => new Cell(FolderSource.OwnNumber(rows[i].Number))),
            new("cells", "cells", i => Cells(rows[i])),
        ];
        return new TableSection("lines", "The start of the file", rows.Count, shown) { IsShownWhole = true };
    }
}
