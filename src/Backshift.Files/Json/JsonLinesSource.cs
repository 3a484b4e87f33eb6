using System.Text.Json;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The rows of JSON Lines, which has one record or array after another, and so is read as a stream. Its columns are
/// the members of the first records.
/// </summary>
internal sealed class JsonLinesSource : RowSource
{
    /// <summary>The characters that the first records may take, so that long ones are judged on fewer.</summary>
    private const long SampleSize = 2_000_000;

    private readonly Input input;
    private readonly Func<JsonValues> reopen;
    private readonly JsonCells cells = new();
    private readonly Row row = new();

    /// <summary>The first records, which were read for their members' names.</summary>
    private readonly Queue<JsonElement> held = [];
    private JsonValues values;

    /// <param name="input">The file.</param>
    /// <param name="first">Its first value.</param>
    /// <param name="values">The values after that.</param>
    /// <param name="reopen">Reads the values anew, once the file has gone back to its start.</param>
    public JsonLinesSource(Input input, JsonElement first, JsonValues values, Func<JsonValues> reopen)
    {
        this.input = input;
        this.values = values;
        this.reopen = reopen;
        long size = 0;
        for (JsonElement? record = first; record is not null; record = HasRoom(size) ? ReadAndKeep() : null)
        {
            held.Enqueue(record.Value);
            cells.Learn(record.Value);
            size += record.Value.GetRawText().Length;
        }

        Header = cells.Names.Count > 0 ? [.. cells.Names] : null;
    }

    public override string[]? Header { get; }

    public override string RowNoun => "Record";

    public override bool AssumesPoint => true;

    public override bool CanRestart => input.CanRestart;

    public override double? Progress => input.Progress;

    public override Row? Next() => Guarded(JsonSource.Format, ReadRow);

    public override void Restart()
    {
        input.Restart();
        values = reopen();
        held.Clear();
        row.Clear(0);
    }

    /// <summary>The input is its owner's to close.</summary>
    public override void Dispose() { }

    private bool HasRoom(long size) => held.Count < RowCollector.SampleRows && size < SampleSize;

    private JsonElement? ReadAndKeep()
    {
        using JsonDocument? document = values.Next(FileLimits.LineLength);
        return document?.RootElement.Clone();
    }

    private Row? ReadRow()
    {
        if (held.TryDequeue(out JsonElement record))
        {
            return RowOf(record);
        }

        using JsonDocument? document = values.Next(FileLimits.LineLength);
        return document is null ? null : RowOf(document.RootElement);
    }

    private Row RowOf(JsonElement record)
    {
        row.Clear(row.Number + 1);
        cells.Add(row, record);
        return row;
    }
}
