using System.Text;
using System.Text.Json;
using Backshift.Forecasting;

namespace Backshift.Reports;

/// <summary>A record that an earlier batch wrote.</summary>
/// <param name="Series">Its id and status, and in JSON its reason.</param>
/// <param name="Text">Its lines.</param>
/// <param name="End">The length in bytes of the output up to its end.</param>
public sealed record WrittenRecord(SeriesResult Series, string Text, long End);

/// <summary>Reads back the JSON or CSV of a batch that may have been cut off at any byte, in bounded memory.</summary>
/// <param name="stream">The output from its start, which stays the caller's to close.</param>
/// <param name="format">The format that it was written in.</param>
public sealed class RecordReader(Stream stream, RecordFormat format)
{
    private const int LongestLine = 1 << 28;

    private readonly bool isCsv = format.Header(withId: true) != "";

    /// <summary>The header line of CSV, once <see cref="Read"/> has come to it.</summary>
    public string Header { get; private set; } = "";

    /// <summary>The records that are surely whole. The last one of CSV never is, since it may lack rows.</summary>
    /// <exception cref="InputException">The stream does not start as a batch in this format does.</exception>
    public IEnumerable<WrittenRecord> Read()
    {
        SeriesResult? open = null;
        var rows = new StringBuilder();
        long end = 0;
        foreach ((string line, long next) in Lines())
        {
            SeriesResult? series = isCsv ? FromCsv(line) : FromJson(line);
            if (end == 0 && isCsv)
            {
                (Header, end) = (line, next);
                Require(format.IsSettled ? line == format.Header(withId: true) : line.StartsWith("id,", StringComparison.Ordinal) && line.EndsWith(",status\n", StringComparison.Ordinal));
                continue;
            }

            if (series is null)
            {
                // A machine that lost power may leave anything after the last whole line.
                Require(end > 0);
                yield break;
            }

            if (!isCsv)
            {
                yield return new WrittenRecord(series, line, next);
            }
            else if (open is not null && open.Id != series.Id)
            {
                yield return new WrittenRecord(open, rows.ToString(), end);
                rows.Clear();
            }

            (open, end) = (series, next);
            rows.Append(isCsv ? line : "");
        }
    }

    private static void Require(bool recognised)
    {
        if (!recognised)
        {
            throw new InputException("The earlier output is not that of a batch in this format and with these columns.");
        }
    }

    private static SeriesResult? Status(string? id, string? name, string? reason) =>
        id is not null && Array.IndexOf(SeriesResult.StatusNames, name) is >= 0 and var status ? new SeriesResult(id, (SeriesStatus)status, reason) : null;

    private static SeriesResult? FromCsv(string line) => Status(CsvReport.FirstText(line), line[(line.LastIndexOf(',') + 1)..^1], null);

    private static SeriesResult? FromJson(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            string? Member(string name) => json.RootElement.TryGetProperty(name, out JsonElement value) ? value.GetString() : null;
            return Status(Member("id"), Member("status"), Member("reason"));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The lines that have their ends, and where each stops. A line end inside the quotes of CSV is part of an id.</summary>
    private IEnumerable<(string Text, long End)> Lines()
    {
        var buffer = new byte[1 << 16];
        using var line = new MemoryStream();
        long offset = 0;
        bool quoted = false;
        for (int count; (count = stream.Read(buffer)) > 0 && line.Length < LongestLine;)
        {
            int start = 0;
            for (int i = 0; i < count; i++)
            {
                quoted ^= isCsv && buffer[i] == '"';
                if (buffer[i] == '\n' && !quoted)
                {
                    line.Write(buffer, start, i + 1 - start);
                    yield return (Encoding.UTF8.GetString(line.GetBuffer(), 0, (int)line.Length), offset += line.Length);
                    line.SetLength(0);
                    start = i + 1;
                }
            }

            line.Write(buffer, start, count - start);
        }

        ReadOnlySpan<byte> opening = isCsv ? "id,"u8 : "{\"schema\""u8;
        Require(offset > 0 || line.GetBuffer().AsSpan(0, (int)line.Length).CommonPrefixLength(opening) == Math.Min(line.Length, opening.Length));
    }
}
