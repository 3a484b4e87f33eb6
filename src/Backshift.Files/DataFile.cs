using Backshift.Data;

namespace Backshift.Files;

/// <summary>An open file whose layout is known. Its rows can be read once: as one table, or series by series.</summary>
public sealed class DataFile : IDisposable
{
    private readonly Input input;
    private readonly RowSource source;
    private readonly Body body;
    private readonly ReadOptions options;

    /// <summary>In a wide file, the columns that go with every series.</summary>
    private readonly string[] shared;
    private bool wasRead;

    /// <summary>NaN where it is not known. One word, so that another thread can watch it.</summary>
    private double progress;

    private DataFile(Input input, RowSource source, ReadOptions options)
    {
        (this.input, this.source, this.options) = (input, source, options);
        shared = options.Wide ? [.. (options.Columns ?? []).Where(name => !name.Equals(WideTable.Response, StringComparison.OrdinalIgnoreCase))] : [];
        if (options.Wide && options.Columns?.Count == shared.Length)
        {
            throw new InputException("With --wide the values of each series are called y, so the formula must name y, as in log(y).");
        }

        body = new Body(source, options, new ReadRules
        {
            Time = options.TimeColumn,
            Id = options.IdColumn,
            Columns = options.Wide ? shared : options.Columns,
            DecimalMark = options.DecimalMark,
            AssumesPoint = source.AssumesPoint,
            DateOrder = options.DateOrder,
            Missing = [.. options.MissingMarks],
            SkipsEmptyRows = options.EmptyRowsAreMissing == false,
            Aggregation = options.Aggregation,
            IsWide = options.Wide,
            Lenient = options.Lenient,
            RowNoun = source.RowNoun,
        });
        progress = source.Progress is null ? double.NaN : 0;
        string? idle = options.Lenient ? null
            : options.Ungrouped && body.Collector.Id < 0 ? "--ungrouped has no effect without --id."
            : IdleEmptyRows();
        if (idle is not null)
        {
            throw new InputException(idle);
        }
    }

    /// <summary>Whether the rows hold several series: an id column was given, the columns are unique_id, ds and y, or the file was declared wide.</summary>
    public bool HasManySeries => options.Wide || body.Collector.Id >= 0;

    /// <summary>The names of all the file's columns, loaded or not. One that the file does not name is v and its place: v1, v2 and so on.</summary>
    public IReadOnlyList<string> ColumnNames => body.Collector.Names;

    /// <summary>The order of day and month that the first rows show, where they have dates such as 01/02/2024 and it can be told.</summary>
    public DateOrder? DateOrder => body.Collector.DateOrder;

    /// <summary>The share of the input that has been read, from 0 to 1; null where its length is not known.</summary>
    public double? Progress => Volatile.Read(ref progress) is var share && !double.IsNaN(share) ? share : null;

    /// <summary>Reads all rows as one table: a panel, where the file has many series.</summary>
    /// <exception cref="InputException">A row is malformed, or a time cannot be read or is repeated.</exception>
    /// <exception cref="InvalidOperationException">The rows have been read already.</exception>
    public Table ReadTable()
    {
        Table table = ReadWhole();
        return options.Wide ? new WideTable(table, shared).Stack() : table;
    }

    /// <summary>
    /// Reads the series one at a time, in the order in which they first appear, in bounded memory. A fault in the rows of one series
    /// is thrown by its <see cref="NamedTable.Load"/>. A file of one series gives that one, with an empty id.
    /// </summary>
    /// <exception cref="InputException">The file is damaged, or an id returns in a stream that cannot seek without <see cref="ReadOptions.Ungrouped"/>.</exception>
    /// <exception cref="InvalidOperationException">The rows have been read already.</exception>
    public IEnumerable<NamedTable> ReadEach() => options.Wide ? EachColumn() : HasManySeries ? EachId() : [new NamedTable("", ReadWhole())];

    /// <summary>Closes the file, but not a stream that the caller gave.</summary>
    public void Dispose()
    {
        source.Dispose();
        input.Dispose();
    }

    internal static DataFile Open(Input input, ReadOptions options)
    {
        RowSource? source = null;
        try
        {
            return Reading(() => new DataFile(input, source = Formats.Open(input, options), options));
        }
        catch
        {
            source?.Dispose();
            input.Dispose();
            throw;
        }
    }

    /// <summary>Reads the series of each id, sorting ungrouped rows in runs of the given size.</summary>
    internal IEnumerable<NamedTable> EachId(int runBytes = Regrouping.RunBytes)
    {
        Begin();
        using var stream = new SeriesStream(body, options.Ungrouped, runBytes);
        Func<NamedTable?> next = stream.Next;
        while (Reading(next) is { } series)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Volatile.Write(ref progress, stream.Progress ?? double.NaN);
            yield return series;
        }
    }

    private static T Reading<T>(Func<T> read)
        where T : class?
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be read: {(error is InvalidDataException ? "its packed data is damaged." : Wording.Printable(error.Message))}", error);
        }
    }

    /// <summary>Why the rule for empty rows can have no effect; null where it may have one.</summary>
    private string? IdleEmptyRows()
    {
        if (options.EmptyRowsAreMissing is not { } areMissing)
        {
            return null;
        }

        if (body.Collector.Time is not null)
        {
            return areMissing ? "--empty-rows missing has no effect where the rows have a time." : null;
        }

        if (body.Collector.Id >= 0)
        {
            return "--empty-rows has no effect where the rows have an id but no time.";
        }

        return source is ParquetSource ? "--empty-rows has no effect on a Parquet file with no time column." : null;
    }

    private IEnumerable<NamedTable> EachColumn()
    {
        var wide = new WideTable(ReadWhole(), shared);
        for (int i = 0; i < wide.Series.Length; i++)
        {
            Column series = wide.Series[i];
            Volatile.Write(ref progress, (i + 1.0) / wide.Series.Length);
            yield return new NamedTable(series.Name, () => wide.Take(series));
        }
    }

    private Table ReadWhole()
    {
        Begin();
        Table table = Reading(() => WholeTable.Read(body.Collector, body.Next));
        Volatile.Write(ref progress, 1);
        return table;
    }

    private void Begin() => wasRead = !wasRead ? true : throw new InvalidOperationException("The rows of a file can be read only once.");
}
