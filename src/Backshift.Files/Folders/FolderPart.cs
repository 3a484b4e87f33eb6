using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>One open file of a folder: the names of its columns, and the rows below its header.</summary>
internal sealed class FolderPart : IDisposable
{
    private readonly Input input;

    /// <summary>The rows that were read to find the header, and are still to be given.</summary>
    private readonly Queue<Row> held = [];
    private bool lastCameStraight;

    private FolderPart(Input input, FileFormat format, RowSource source)
    {
        this.input = input;
        Format = format;
        Source = source;
    }

    public FileFormat Format { get; }

    public RowSource Source { get; }

    public string[] Names { get; private set; } = [];

    /// <summary>The titles, units and other rows above the data, apart from the header.</summary>
    public List<Row> Titles { get; private set; } = [];

    /// <summary>Opens a file; null if it has no rows.</summary>
    /// <param name="file">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="usualNames">The columns of the folder's first file, which spare a search for the header.</param>
    /// <param name="needed">Says which of a Parquet file's columns to read; null until that is known.</param>
    public static FolderPart? Open(
        FolderFile file,
        ReadOptions options,
        string[]? usualNames,
        Predicate<string>? needed
    )
    {
        Input input = TableFile.InputOf(file.Path);
        FolderPart? part = null;
        bool hasRows = false;
        try
        {
            if (input.Head.IsEmpty)
            {
                return null;
            }

            FileFormat format = FileFormats.Detect(input.Head);
            part = new FolderPart(input, format, OpenSource(format, input, options, file));
            hasRows = format == FileFormat.Parquet ? part.StartParquet(needed) : part.StartText(options, usualNames);
            return hasRows ? part : null;
        }
        finally
        {
            if (!hasRows)
            {
                part?.Source.Dispose();
                input.Dispose();
            }
        }
    }

    public Row? Next()
    {
        lastCameStraight = held.Count == 0;
        return lastCameStraight ? Source.Next() : held.Dequeue();
    }

    /// <inheritdoc cref="RowSource.PeekPlain"/>
    public PlainRows PeekPlain(int width) =>
        lastCameStraight && Source is DelimitedSource text
            ? text.PeekPlain(width) with
            {
                FirstNumber = text.NextLine,
            }
            : default;

    /// <inheritdoc cref="RowSource.TrySkipSameFirstCell"/>
    public bool TrySkipSameFirstCell() => lastCameStraight && Source.TrySkipSameFirstCell();

    public void Select(Predicate<string> needed) => Source.Select(Array.ConvertAll(Names, name => needed(name)));

    public void Dispose()
    {
        Source.Dispose();
        input.Dispose();
    }

    private static RowSource OpenSource(FileFormat format, Input input, ReadOptions options, FolderFile file) =>
        format switch
        {
            FileFormat.Text => new DelimitedSource(input, options),
            FileFormat.Parquet => ParquetSource.Open(input.Seekable(), options, [.. file.Keys.Select(key => key.Key)]),
            _ => throw new InputException("A folder can hold only Parquet or delimited text, and this is neither."),
        };

    private static bool HasNumberOrDate(Row row) =>
        Enumerable.Range(0, row.Count).Any(cell => CellSurvey.IsValue(CellSurvey.KindOf(row[cell])));

    private static bool IsHeader(Row row, string[] names)
    {
        bool areAlike = row.Count == names.Length;
        for (int column = 0; areAlike && column < names.Length; column++)
        {
            areAlike = ColumnNaming.NameIn(row, column).SequenceEqual(names[column]);
        }

        return areAlike;
    }

    private bool StartParquet(Predicate<string>? needed)
    {
        Names = Source.Header!;
        if (needed is not null)
        {
            Select(needed);
        }

        return HoldNext();
    }

    private bool StartText(ReadOptions options, string[]? usualNames)
    {
        if (usualNames is not null && options.HeaderRow is null or 1)
        {
            // A row with no values below the header may give units, which only the search can tell.
            bool hasUsualHeader = Source.Next() is { } top && IsHeader(top, usualNames);
            if (hasUsualHeader && HoldNext() && HasNumberOrDate(held.Peek()))
            {
                Names = usualNames;
                return true;
            }

            held.Clear();
            Source.Restart();
        }

        FirstRows first = FirstRows.Read(Source, options);
        List<Row> filled = first.Rows.FindAll(row => row.Width > 0);
        bool isHeaderAlone = filled is [Row only] && !HasNumberOrDate(only);
        if (first.AreAll && (filled.Count == 0 || isHeaderAlone))
        {
            return false;
        }

        TableLayout layout = first.FindLayout(options);
        Names = layout.Names;
        Titles = first.Rows[..layout.FirstData].FindAll(row => row.Width > 0 && row != layout.HeaderRow);
        first.Rows[layout.FirstData..].ForEach(held.Enqueue);
        return held.Count > 0 || Titles.Count > 0 || HoldNext();
    }

    private bool HoldNext()
    {
        if (Source.Next() is { } row)
        {
            held.Enqueue(row.Copy());
        }

        return held.Count > 0;
    }
}
