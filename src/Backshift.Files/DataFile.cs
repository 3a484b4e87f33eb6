using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// An open file or folder whose layout is known. Its rows can be read once: as one table, or series by series.
/// </summary>
public sealed partial class DataFile : IDisposable
{
    /// <summary>Null for a folder, which opens its files itself.</summary>
    private readonly Input? input;
    private readonly RowSource source;
    private readonly TableChain chain;
    private readonly TableBody body;
    private readonly ReadOptions options;

    /// <summary>In a wide file, the columns that go with every series.</summary>
    private readonly string[] sharedColumns;
    private bool wasRead;

    /// <summary>NaN where it is not known. One word, so that another thread can watch it.</summary>
    private double progress;

    private DataFile(Input? input, FileFormat format, RowSource source, TableChain chain)
    {
        this.input = input;
        this.source = source;
        this.chain = chain;
        TableRows rows = chain.Build();
        options = chain.Options;
        sharedColumns = options.Wide ? WideTable.SharedAmong(options.Columns) : [];
        body = new TableBody(rows, options, Rules());
        progress = source.Progress is null ? double.NaN : 0;
        OptionChecks.RequireEffectOnRows(options, format, hasTime: body.Collector.Time is not null, HasIdColumn);
    }

    /// <summary>
    /// Whether the rows hold several series: an id column was given, the columns are unique_id, ds and y, the file
    /// was declared wide, or its times run across several rows.
    /// </summary>
    public bool HasManySeries => options.Wide || HasIdColumn;

    /// <summary>
    /// The names of all the file's columns, loaded or not. One that the file does not name is v and its place: v1, v2
    /// and so on.
    /// </summary>
    public IReadOnlyList<string> ColumnNames =>
        chain.JoinedId is null ? body.Collector.Names : [.. body.Collector.Names.SkipLast(1)];

    /// <summary>
    /// The order of day and month that the first rows show, where they have dates such as 01/02/2024 and it can be
    /// told.
    /// </summary>
    public DateOrder? DateOrder => body.Collector.DateOrder;

    /// <summary>The share of the input that has been read, from 0 to 1; null where its length is not known.</summary>
    public double? Progress
    {
        get
        {
            double share = Volatile.Read(ref progress);
            return double.IsNaN(share) ? null : share;
        }
    }

    private bool HasIdColumn => body.Collector.Id >= 0;

    /// <summary>Reads all rows as one table: a panel, where the file has many series.</summary>
    /// <exception cref="InputException">A row is malformed, or a time cannot be read or is repeated.</exception>
    /// <exception cref="InvalidOperationException">The rows have been read already, or a share selected.</exception>
    public Table ReadTable()
    {
        if (keeps is not null)
        {
            throw new InvalidOperationException("A share can be read only series by series.");
        }

        Table table = ReadWhole();
        return options.Wide ? new WideTable(table, sharedColumns).Stack() : table;
    }

    /// <summary>
    /// Reads the series one at a time, in the order in which they first appear, in bounded memory. A fault in the rows
    /// of one series is thrown by its <see cref="NamedTable.Load"/>. A file of one series gives that one, with an empty
    /// id.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is damaged, or an id returns in a stream that cannot seek without <see cref="ReadOptions.Ungrouped"/>.
    /// </exception>
    /// <exception cref="InvalidOperationException">The rows have been read already.</exception>
    public IEnumerable<NamedTable> ReadEach()
    {
        if (!HasManySeries)
        {
            return [new NamedTable("", ReadWhole())];
        }

        IEnumerable<NamedTable> all = options.Wide ? ReadEachColumn() : ReadEachId();
        return keeps is null ? all : all.Where(series => keeps(series.Id));
    }

    /// <summary>Closes the file, but not a stream that the caller gave.</summary>
    public void Dispose()
    {
        source.Dispose();
        input?.Dispose();
    }

    /// <summary>The names of the columns.</summary>
    public override string ToString() => $"File of the columns {new ValueList<string>(ColumnNames)}";

    /// <summary>Opens a file or a folder.</summary>
    /// <param name="path">Where it is.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="watch">Is shown the steps before they are built, and can learn from them why that failed.</param>
    internal static DataFile Open(string path, ReadOptions options, Action<TableChain>? watch = null)
    {
        if (!Directory.Exists(path))
        {
            return Open(TableFile.InputOf(path), options, watch);
        }

        OptionChecks.RequireValid(options);
        FolderSource folder = FolderSource.Open(path, options);
        try
        {
            return Build(input: null, folder.Format, folder, options, watch);
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>Takes the input over: it is closed with the file, or at once if that cannot be opened.</summary>
    /// <param name="input">The bytes.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="watch">Is shown the steps before they are built, and can learn from them why that failed.</param>
    internal static DataFile Open(Input input, ReadOptions options, Action<TableChain>? watch = null)
    {
        RowSource? source = null;
        DataFile OpenRows()
        {
            OptionChecks.RequireValid(options);
            FileFormat format = FileFormats.Detect(input.Head);
            OptionChecks.RequireEffectOnFormat(options, format);
            source = FileFormats.Open(format, input, options);
            OptionChecks.RequireEffectOnSource(options, format, source);
            return Build(input, format, source, options, watch);
        }

        try
        {
            return Reading(OpenRows);
        }
        catch
        {
            source?.Dispose();
            input.Dispose();
            throw;
        }
    }

    /// <summary>Reads the series of each id, sorting ungrouped rows in runs of the given size.</summary>
    internal IEnumerable<NamedTable> ReadEachId(int runBytes = Regrouping.RunBytes)
    {
        MarkAsRead();
        body.Collector.PassOverUnnamedText();
        using var stream = new SeriesStream(body, chain.JoinedId, options.Ungrouped, runBytes)
        {
            Kept = folderShard is null ? null : new KeptRows(body, folderShard.Contains),
            KnownLatest = folderShard?.Latest,
        };
        Func<NamedTable?> next = stream.Next;
        for (NamedTable? series = Reading(next); series is not null; series = Reading(next))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Volatile.Write(ref progress, stream.Progress ?? double.NaN);
            yield return series;
        }
    }

    private static DataFile Build(
        Input? input,
        FileFormat format,
        RowSource source,
        ReadOptions options,
        Action<TableChain>? watch
    )
    {
        var chain = new TableChain(source, options);
        watch?.Invoke(chain);
        try
        {
            return new DataFile(input, format, source, chain);
        }
        catch (InputException error) when (ReadingChoices.Sentence(chain.Choices) is { } choices)
        {
            // A column may be absent only from the table or the header that was chosen.
            throw new InputException(error.Explanation + " " + choices, error);
        }
    }

    /// <summary>
    /// Runs a step that reads the input, and reports the failures of the disk or the unpacker as bad input.
    /// </summary>
    private static T Reading<T>(Func<T> read)
        where T : class?
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw FileErrors.CannotRead(error);
        }
    }

    /// <summary>What the options and the format say about reading the cells.</summary>
    private ReadRules Rules() =>
        new()
        {
            Time = options.TimeColumn,
            TimeFormat = options.TimeFormat,
            Id = options.IdColumn,
            Labels = [.. chain.Labels],
            Columns = options.Wide ? sharedColumns : options.Columns,
            DecimalMark = options.DecimalMark,
            AssumesPoint = source.AssumesPoint,
            DateOrder = options.DateOrder,
            TimeZone = options.TimeZone is null ? source.TimeZone : TimeZones.Named(options.TimeZone),
            Missing = [.. options.MissingMarks],
            SkipsEmptyRows = options.EmptyRowsAreMissing == false,
            Aggregation = options.Aggregation,
            IsWide = options.Wide,
            Lenient = options.Lenient,
            RowNoun = source.RowNoun,
            RowLabel = source.RowLabel,
        };

    private IEnumerable<NamedTable> ReadEachColumn()
    {
        var wide = new WideTable(ReadWhole(), sharedColumns);
        for (int i = 0; i < wide.Series.Length; i++)
        {
            Column series = wide.Series[i];
            Volatile.Write(ref progress, (i + 1.0) / wide.Series.Length);
            yield return new NamedTable(series.Name, () => wide.Take(series)) { IsThreadSafe = true };
        }
    }

    private Table ReadWhole()
    {
        MarkAsRead();
        try
        {
            Table table = Reading(() => WholeTable.Read(body.Collector, body.NextToCollect));
            Volatile.Write(ref progress, 1);
            return table;
        }
        catch (InputException error) when (WithIdAdvice(error) is { } advised)
        {
            throw advised;
        }
    }

    private void MarkAsRead()
    {
        if (wasRead)
        {
            throw new InvalidOperationException("The rows of a file can be read only once.");
        }

        wasRead = true;
    }
}
