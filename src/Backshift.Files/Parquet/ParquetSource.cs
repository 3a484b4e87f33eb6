using Backshift.Parsing;
using Parquet;
using Parquet.Schema;

namespace Backshift.Files;

/// <summary>
/// The rows of a Parquet file, one row group at a time and only in the columns that are needed. Nested columns are left
/// out.
/// </summary>
internal sealed class ParquetSource : RowSource
{
    private const string Format = "Parquet";

    /// <summary>pandas stores an index that has no name under this one.</summary>
    private const string UnnamedIndex = "__index_level_0__";

    /// <summary>
    /// The memory that a value is taken to need at least, however small the file says that its column is.
    /// </summary>
    private const long LeastBytesPerValue = 16;

    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Row row = new();

    /// <summary>The values of the present group; null for a column that is not needed.</summary>
    private readonly Array?[] columns;

    /// <summary>Null until it is known which columns are needed.</summary>
    private bool[]? needed;

    private int group = -1;
    private int rowsInGroup;

    /// <summary>How many of the group's first rows are in <see cref="columns"/>.</summary>
    private int rowsLoaded;
    private int nextInGroup;

    private ParquetSource(ParquetReader reader)
    {
        this.reader = reader;
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        FileLimits.CheckColumns(fields.Length);
        columns = new Array?[fields.Length];
        Header = Array.ConvertAll(fields, field => field.Name == UnnamedIndex ? "index" : field.Name.Trim());
    }

    public override string[] Header { get; }

    public override bool AssumesPoint => true;

    public override double? Progress
    {
        get
        {
            long rowCount = reader.Metadata?.NumRows ?? 0;
            return rowCount > 0 ? Math.Min(1, row.Number / (double)rowCount) : null;
        }
    }

    public static RowSource Open(Stream stream)
    {
        Task<ParquetReader> CreateReader() => ParquetReader.CreateAsync(stream, leaveStreamOpen: true);
        return Guarded(Format, () => new ParquetSource(Wait(CreateReader)));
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
        foreach (Array? column in columns)
        {
            row.AddValue(column?.GetValue(nextInGroup));
        }

        nextInGroup++;
        return row;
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
    private static T Wait<T>(Func<Task<T>> call) => Task.Run(call).GetAwaiter().GetResult();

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
        Array.Clear(columns);
        long bytesHeld = 0;
        for (int i = 0; i < fields.Length && rowsInGroup > 0; i++)
        {
            if (needed is not null && !needed[i])
            {
                continue;
            }

            long statedBytes = groupReader.GetMetadata(fields[i])?.MetaData?.TotalUncompressedSize ?? 0;
            long bytes = Math.Max(LeastBytesPerValue * rowsInGroup, statedBytes);
            FileLimits.CheckUnpacked("A row group of the file", bytesHeld + bytes);

            Array values = Wait(new ParquetColumn(groupReader, fields[i], rowsInGroup).ReadAsync);
            columns[i] = FirstValues(values, rowsLoaded);

            // A column that is only sampled is let go before the next is read.
            if (needed is not null)
            {
                bytesHeld += bytes;
            }
        }
    }
}
