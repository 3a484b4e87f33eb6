using Backshift.Data;
using Parquet;
using Parquet.Schema;

namespace Backshift.Files;

/// <summary>Writes the values that some columns hold as row groups of a Parquet file.</summary>
internal sealed class ParquetSink
{
    private readonly Stream stream;
    private readonly List<Func<ParquetRowGroupWriter, Task>> writeColumns = [];
    private readonly List<DataField> fields = [];
    private readonly ParquetWriter writer;

    /// <param name="stream">Where the file goes.</param>
    /// <param name="columns">The columns, whose types are settled.</param>
    /// <param name="times">Those among them whose labels are written again as dates and timestamps.</param>
    public ParquetSink(Stream stream, RecordColumn[] columns, RecordColumn[] times)
    {
        this.stream = stream;
        Array.ForEach(columns, AddColumn);
        Array.ForEach(times, AddDates);
        writer = ParquetSource.Wait(() => ParquetWriter.CreateAsync(new ParquetSchema(fields), stream));
    }

    public void WriteGroup() => Wait(WriteGroupAsync);

    /// <summary>The library writes the footer when it is closed, so a run that fails must leave it open.</summary>
    public void Finish()
    {
        Wait(() => writer.DisposeAsync().AsTask());
        stream.Flush();
    }

    /// <inheritdoc cref="ParquetSource.Wait"/>
    private static void Wait(Func<Task> call) => Task.Run(call).GetAwaiter().GetResult();

    private static DateTimeDataField Timestamps(string name, bool isUniversal) =>
        new(name, DateTimeFormat.Timestamp, isUniversal, DateTimeTimeUnit.Micros, isNullable: true);

    /// <summary>The library moves a time of any other kind by the machine's zone.</summary>
    private static DateTime? AsUniversal(long? ticks) =>
        ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime(ticks.Value, DateTimeKind.Utc) : null;

    private async Task WriteGroupAsync()
    {
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach (Func<ParquetRowGroupWriter, Task> write in writeColumns)
        {
            await write(group);
        }
    }

    private void AddColumn(RecordColumn column)
    {
        string name = FreeName(column.Name);
        if (column.Type == RecordType.Number)
        {
            Add(new DataField<double?>(name), column.Numbers);
        }
        else if (column.Type == RecordType.Flag)
        {
            Add(new DataField<bool?>(name), column.Flags);
        }
        else
        {
            var field = new DataField<string>(name, nullable: true);
            fields.Add(field);
            writeColumns.Add(group => group.WriteAsync(field, column.Texts()));
        }
    }

    private void AddDates(RecordColumn column)
    {
        DateTime?[] Each(Func<Moment, long?> ticks) =>
            Array.ConvertAll(column.Times(), time => time?.Start is { } start ? AsUniversal(ticks(start)) : null);

        string prefix = column.Name == "time" ? "" : column.Name + "_";
        var dates = new DateTimeDataField(FreeName(prefix + "date"), DateTimeFormat.Date, isNullable: true);
        Add(dates, () => Each(start => start.Timestamp.Date.Ticks));
        Add(Timestamps(FreeName(prefix + "timestamp"), isUniversal: false), () => Each(start => start.Local));
        Add(Timestamps(FreeName(prefix + "timestamp_utc"), isUniversal: true), () => Each(start => start.Universal));
    }

    private void Add<T>(DataField field, Func<T?[]> values)
        where T : struct
    {
        fields.Add(field);
        writeColumns.Add(group => group.WriteAsync<T>(field, new ReadOnlyMemory<T?>(values())));
    }

    /// <summary>Spark refuses a file in which two names differ in letter case alone, or not at all.</summary>
    private string FreeName(string name)
    {
        string free = name;
        for (int copy = 2; fields.Exists(field => field.Name.Equals(free, StringComparison.OrdinalIgnoreCase)); copy++)
        {
            free = Invariant($"{name}_{copy}");
        }

        return free;
    }
}
