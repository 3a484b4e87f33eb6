using Backshift.Data;
using Parquet;
using Parquet.Schema;

namespace Backshift.Files;

/// <summary>The rows of a Parquet file, one row group at a time and only in the columns that are needed. Nested columns are left out.</summary>
internal sealed class ParquetSource : RowSource
{
    private const string Format = "Parquet";

    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Array?[] columns;
    private readonly Row row = new();
    private bool[]? needed;
    private int group = -1, position, loaded, length;

    private ParquetSource(ParquetReader reader)
    {
        this.reader = reader;
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        FileLimits.CheckColumns(fields.Length);
        columns = new Array?[fields.Length];

        // pandas stores an index that has no name under this one.
        Header = Array.ConvertAll(fields, field => field.Name == "__index_level_0__" ? "index" : field.Name.Trim());
    }

    public override string[] Header { get; }

    public override bool AssumesPoint => true;

    public override double? Progress => reader.Metadata?.NumRows is > 0 and var rows ? Math.Min(1, row.Number / (double)rows) : null;

    public static RowSource Open(Stream stream) => Parsing(Format, () => new ParquetSource(Wait(() => ParquetReader.CreateAsync(stream, leaveStreamOpen: true))));

    public override void Select(bool[] needed) => this.needed = needed;

    public override Row? Next()
    {
        while (position == loaded)
        {
            if (loaded == length && group + 1 >= reader.RowGroupCount)
            {
                return null;
            }

            (group, position) = loaded == length ? (group + 1, 0) : (group, position);
            (length, loaded) = Parsing(Format, Load);
        }

        row.Clear(row.Number + 1);
        foreach (Array? column in columns)
        {
            row.AddValue(column?.GetValue(position));
        }

        position++;
        return row;
    }

    public override void Restart()
    {
        (group, position, loaded, length) = (-1, 0, 0, 0);
        row.Clear(0);
    }

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    /// <summary>The library has only asynchronous calls. Off the caller's thread they cannot deadlock on its synchronisation context.</summary>
    private static T Wait<T>(Func<Task<T>> call) => Task.Run(call).GetAwaiter().GetResult();

    private static async Task<Array> ReadAsync(ParquetRowGroupReader rows, DataField field, int count)
    {
        Type type = field.ClrType;
        if (type == typeof(string) || type == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[count];
            await rows.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        if (type == typeof(byte[]) || type == typeof(ReadOnlyMemory<byte>))
        {
            var binaries = new byte[]?[count];
            await rows.ReadAsync(field, binaries.AsMemory());
            return Array.ConvertAll(binaries, bytes => bytes is null ? null : IdText.OfBytes(bytes));
        }

        Task<Array>? values = Values<double>() ?? Values<float>() ?? Values<long>() ?? Values<int>() ?? Values<DateTime>() ?? Values<DateOnly>() ?? Values<decimal>() ?? Values<bool>()
            ?? Values<short>() ?? Values<sbyte>() ?? Values<ulong>() ?? Values<uint>() ?? Values<ushort>() ?? Values<byte>() ?? Values<TimeOnly>() ?? Values<TimeSpan>() ?? Values<Guid>();
        return values is null ? Enumerable.Repeat(IdText.Opaque, count).ToArray() : await values;

        Task<Array>? Values<T>()
            where T : struct => type == typeof(T) ? ReadValuesAsync<T>(rows, field, count) : null;
    }

    private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader rows, DataField field, int count)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[count];
            await rows.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }

        var values = new T[count];
        await rows.ReadAsync<T>(field, values.AsMemory());
        return values;
    }

    /// <summary>Loads the present row group. Until the needed columns are known, only enough of each is kept to decide on them.</summary>
    private (int Length, int Loaded) Load()
    {
        using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
        int count = Limits.Check("The number of rows in a row group", (int)Math.Clamp(rows.RowCount, -1, int.MaxValue), 0, Limits.Periods);
        int kept = needed is null ? Math.Min(count, position + RowCollector.SampleRows) : count;
        long size = 0;
        for (int i = 0; i < fields.Length; i++)
        {
            DataField field = fields[i];
            columns[i] = null;
            if (count > 0 && (needed is null || needed[i]))
            {
                size = (needed is null ? 0 : size) + Math.Max(16L * count, rows.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0);
                FileLimits.CheckUnpacked("A row group of the file", size);
                Array values = Wait(() => ReadAsync(rows, field, count));
                columns[i] = kept == count ? values : Enumerable.Range(0, kept).Select(index => values.GetValue(index)).ToArray();
            }
        }

        return (count, kept);
    }
}
