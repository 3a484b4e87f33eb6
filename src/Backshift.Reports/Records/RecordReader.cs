using System.Text;
using System.Text.Json;
using Backshift.Forecasting;

namespace Backshift.Reports;

/// <summary>Reads back the JSON or CSV of a batch that may have been cut off at any byte, in bounded memory.</summary>
/// <param name="stream">The output from its start, which stays the caller's to close.</param>
/// <param name="format">The format that it was written in.</param>
public sealed class RecordReader(Stream stream, RecordFormat format)
{
    /// <summary>In bytes. No record is this long, so reading stops there and memory stays bounded.</summary>
    private const int LongestLine = 1 << 28;

    private const int BufferLength = 1 << 16;

    private readonly Stream stream = Guard.NotNull(stream);
    private readonly bool isCsv = Guard.NotNull(format).Header(withId: true) != "";

    /// <summary>The header line of CSV, once <see cref="Read"/> has come to it.</summary>
    public string Header { get; private set; } = "";

    /// <summary>The records that are surely whole. The last one of CSV never is, since it may lack rows.</summary>
    /// <exception cref="InputException">The stream does not start as a batch in this format does.</exception>
    /// <remarks>
    /// Reading ends at the first line that is no record, since a machine that lost power may leave anything after the
    /// last whole line.
    /// </remarks>
    public IEnumerable<WrittenRecord> Read() => isCsv ? ReadCsv() : ReadJson();

    /// <summary>The format that it reads.</summary>
    public override string ToString() => isCsv ? "Reader of CSV records" : "Reader of JSON records";

    private static InputException NotThisBatch() =>
        new("The earlier output is not that of a batch in this format and with these columns.");

    /// <summary>The id and status of a line; null where it lacks either, and so is no part of a record.</summary>
    private static SeriesResult? SeriesOf(string? id, string? statusName, string? reason)
    {
        int status = Array.IndexOf(SeriesResult.StatusNames, statusName);
        if (id is null || status < 0)
        {
            return null;
        }

        return new SeriesResult(id, (SeriesStatus)status, reason);
    }

    private SeriesResult? SeriesOfCsv(string line)
    {
        return SeriesOf(CsvText.DecodeFirstCell(line), StatusCell(line), reason: null);
    }

    /// <summary>The last cell of a line but for the parts of the id; null if it has too few.</summary>
    private string? StatusCell(string line)
    {
        List<int> starts = [.. CsvText.CellStarts(line), line.Length];
        int status = starts.Count - 2 - format.IdColumns.Length;
        return status < 0 ? null : line[starts[status]..(starts[status + 1] - 1)];
    }

    private static SeriesResult? SeriesOfJson(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            string? Member(string name) =>
                json.RootElement.TryGetProperty(name, out JsonElement value) ? value.GetString() : null;

            return SeriesOf(Member("id"), Member("status"), Member("reason"));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Each line is a record.</summary>
    private IEnumerable<WrittenRecord> ReadJson()
    {
        foreach ((int index, Line line) in WholeLines().Index())
        {
            SeriesResult? series = SeriesOfJson(line.Text);
            if (series is not null)
            {
                yield return new WrittenRecord(series, line.Text, line.End);
            }
            else if (index == 0)
            {
                throw NotThisBatch();
            }
            else
            {
                yield break;
            }
        }
    }

    /// <summary>A record is a run of rows with one id, and is known to be whole when another id starts.</summary>
    private IEnumerable<WrittenRecord> ReadCsv()
    {
        SeriesResult? current = null;
        var rows = new StringBuilder();
        long end = 0;
        foreach ((int index, Line line) in WholeLines().Index())
        {
            if (index == 0)
            {
                AcceptHeader(line.Text);
                continue;
            }

            SeriesResult? series = SeriesOfCsv(line.Text);
            if (series is null)
            {
                yield break;
            }

            if (current is not null && current.Id != series.Id)
            {
                yield return new WrittenRecord(current, rows.ToString(), end);
                rows.Clear();
            }

            current = series;
            rows.Append(line.Text);
            end = line.End;
        }
    }

    private void AcceptHeader(string line)
    {
        Header = line;
        bool matches = format.IsSettled
            ? line == format.Header(withId: true)
            : line.StartsWith("id,", StringComparison.Ordinal) && StatusCell(line) == "status";
        if (!matches)
        {
            throw NotThisBatch();
        }
    }

    /// <summary>The lines that have their ends. A line end inside the quotes of CSV is part of an id.</summary>
    private IEnumerable<Line> WholeLines()
    {
        var buffer = new byte[BufferLength];
        using var pending = new MemoryStream();
        long offset = 0;
        bool inQuotes = false;
        int count = stream.Read(buffer);
        while (count > 0 && pending.Length < LongestLine)
        {
            int start = 0;
            for (int i = 0; i < count; i++)
            {
                inQuotes ^= isCsv && buffer[i] == '"';
                if (buffer[i] == '\n' && !inQuotes)
                {
                    pending.Write(buffer, start, i + 1 - start);
                    offset += pending.Length;
                    yield return new Line(Encoding.UTF8.GetString(Contents(pending)), offset);
                    pending.SetLength(0);
                    start = i + 1;
                }
            }

            pending.Write(buffer, start, count - start);
            count = stream.Read(buffer);
        }

        if (offset == 0 && !CouldStartOutput(Contents(pending)))
        {
            throw NotThisBatch();
        }
    }

    private static ReadOnlySpan<byte> Contents(MemoryStream bytes) => bytes.GetBuffer().AsSpan(0, (int)bytes.Length);

    /// <summary>Whether the bytes could be the first line of a batch that was cut off within it.</summary>
    private bool CouldStartOutput(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> opening = isCsv ? "id,"u8 : "{\"schema\""u8;
        return bytes.StartsWith(opening) || opening.StartsWith(bytes);
    }

    /// <param name="Text">The line, with its line end.</param>
    /// <param name="End">The length in bytes of the output up to that end.</param>
    private readonly record struct Line(string Text, long End);
}
