using Backshift.Data;
using Backshift.Parsing;
using Parquet;
using Parquet.Meta;

namespace Backshift.Files;

/// <summary>
/// The rows of a Parquet file, one row group at a time and only in the columns that are needed. Nested columns are left
/// out.
/// </summary>
internal sealed class ParquetSource : RowSource
{
    private const string Format = "Parquet";

    /// <summary>
    /// The memory that a value is taken to need at least, however small the file says that its column is.
    /// </summary>
    private const long LeastBytesPerValue = 16;

    private readonly ParquetReader reader;
    private readonly ParquetColumn[] columns;
    private readonly Demand[] demands;
    private readonly Row row = new();

    /// <summary>The values of the present group; null for a column that is not needed.</summary>
    private readonly Array?[] values;

    /// <summary>Null until it is known which columns are needed.</summary>
    private bool[]? needed;

    private int group = -1;
    private int rowsInGroup;

    /// <summary>How many of the group's first rows are in <see cref="values"/>.</summary>
    private int rowsLoaded;
    private int nextInGroup;

    private ParquetSource(ParquetReader reader, ReadOptions options, string[] keys)
    {
        this.reader = reader;
        columns = ParquetColumn.AllOf(reader, hasUsersZone: options.TimeZone is not null);
        demands = ColumnDemand.Of(columns, options, keys);
        values = new Array?[columns.Length];
        Header = Array.ConvertAll(columns, column => column.Name);
    }

    public override string[] Header { get; }

    public override bool AssumesPoint => true;

    /// <summary>The zone that all the columns of times in use have, if they agree.</summary>
    public override ZoneOffsets? TimeZone
    {
        get
        {
            ParquetColumn[] times =
            [
                .. columns.Where((column, i) => column.Meaning.IsTime && demands[i] == Demand.Required),
            ];
            bool agree = times.DistinctBy(column => column.Meaning.Zone?.Name).Count() == 1;
            return agree ? times[0].Meaning.Zone : null;
        }
    }

    public override double? Progress
    {
        get
        {
            long rowCount = reader.Metadata?.NumRows ?? 0;
            return rowCount > 0 ? Math.Min(1, row.Number / (double)rowCount) : null;
        }
    }

    public static RowSource Open(Stream stream, ReadOptions options, params string[] keys)
    {
        Task<ParquetReader> CreateReader() => ParquetReader.CreateAsync(stream, leaveStreamOpen: true);
        return Guarded(Format, () => new ParquetSource(Wait(CreateReader), options, keys));
    }

    public override void Select(bool[] needed) => this.needed = needed;

    public override Row? Next()
    {
        while (nextInGroup == rowsLoaded)
        {
            if (!Guarded(Format, LoadMore))
            {
                return null;
            }
        }

        row.Clear(row.Number + 1);
        for (int i = 0; i < columns.Length; i++)
        {
            row.AddValue(columns[i].CellOf(values[i]?.GetValue(nextInGroup)));
        }

        nextInGroup++;
        return row;
    }

    public override bool TrySkipSameFirstCell()
    {
        if (nextInGroup == 0 || values[0] is not string?[] texts)
        {
            return false;
        }

        string? last = texts[nextInGroup - 1];
        while (nextInGroup < rowsLoaded && texts[nextInGroup] == last)
        {
            nextInGroup++;
            row.Number++;
        }

        return true;
    }

    public override void Restart()
    {
        group = -1;
        rowsInGroup = 0;
        rowsLoaded = 0;
        nextInGroup = 0;
        row.Clear(0);
    }

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>
    /// The library has only asynchronous calls. Off the caller's thread they cannot deadlock on its synchronisation
    /// context.
    /// </summary>
    internal static T Wait<T>(Func<Task<T>> call) => Task.Run(call).GetAwaiter().GetResult();

    private static InputException Unsupported(ParquetColumn column, string feature) =>
        new(
            $"Column {Wording.Quote(column.Name)} uses {feature}, which the Parquet library cannot read. "
                + "Name the columns that you want, if it is not among them, or save the file without that."
        );

    private static Array FirstValues(Array values, int count)
    {
        if (count == values.Length)
        {
            return values;
        }

        Array first = Array.CreateInstanceFromArrayType(values.GetType(), count);
        Array.Copy(values, first, count);
        return first;
    }

    /// <summary>Loads the rest of the present row group, or else the next one; false at the end of the file.</summary>
    private bool LoadMore()
    {
        if (rowsLoaded == rowsInGroup)
        {
            if (group + 1 >= reader.RowGroupCount)
            {
                return false;
            }

            group++;
            nextInGroup = 0;
        }

        using ParquetRowGroupReader groupReader = reader.OpenRowGroupReader(group);
        int statedRows = (int)Math.Clamp(groupReader.RowCount, -1, int.MaxValue);
        rowsInGroup = Limits.Check("The number of rows in a row group", statedRows, 0, Limits.Periods);

        // Until the needed columns are known, only enough of each is kept to decide on them.
        rowsLoaded = needed is null ? Math.Min(rowsInGroup, nextInGroup + RowCollector.SampleRows) : rowsInGroup;
        LoadColumns(groupReader);
        return true;
    }

    private void LoadColumns(ParquetRowGroupReader groupReader)
    {
        Array.Clear(values);
        long bytesHeld = 0;
        for (int i = 0; i < columns.Length && rowsInGroup > 0; i++)
        {
            if (demands[i] == Demand.None || needed?[i] == false)
            {
                continue;
            }

            ColumnMetaData chunk = ChunkOf(groupReader, columns[i]);
            if (ParquetColumn.MissingFeature(chunk) is { } feature)
            {
                if (demands[i] == Demand.Required || needed is not null)
                {
                    throw Unsupported(columns[i], feature);
                }

                continue;
            }

            long bytes = Math.Max(LeastBytesPerValue * rowsInGroup, chunk.TotalUncompressedSize);
            FileLimits.CheckUnpacked("A row group of the file", bytesHeld + bytes);

            Array stored = Wait(new ParquetChunk(groupReader, columns[i].Field, rowsInGroup).ReadAsync);
            values[i] = FirstValues(stored, rowsLoaded);

            // A column that is only sampled is let go before the next is read.
            if (needed is not null)
            {
                bytesHeld += bytes;
            }
        }
    }

    /// <summary>The library would make up the values of rows that a chunk lacks.</summary>
    private ColumnMetaData ChunkOf(ParquetRowGroupReader groupReader, ParquetColumn column)
    {
        ColumnMetaData? chunk = groupReader.GetMetadata(column.Field)?.MetaData;
        if (chunk is null || chunk.NumValues != rowsInGroup)
        {
            throw new InputException(
                $"The file cannot be read as {Format}: it is damaged. It states {Wording.Count(rowsInGroup, "row")}, "
                    + $"but column {Wording.Quote(column.Name)} has {Wording.Count(chunk?.NumValues ?? 0, "value")}."
            );
        }

        return chunk;
    }
}
