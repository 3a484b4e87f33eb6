using System.Text;
using System.Text.Json;
using Backshift.Files;

namespace Backshift.Cli;

/// <summary>Opens a file that a forecast wrote, as a table of time, value, mean and limits, and any id.</summary>
internal static class ForecastsFile
{
    /// <summary>How each result in the tool's JSON starts. Other JSON is read as any table is.</summary>
    private const string ResultOpening = "{\"schema\":";

    private static readonly string[] JsonExtensions = [".json", ".jsonl", ".ndjson"];

    public static DataFile Open(string path, CancellationToken cancellation)
    {
        // The file of one series has no column of ids, which a lenient reading passes over.
        var options = new ReadOptions
        {
            TimeColumn = "time",
            IdColumn = "id",
            Lenient = true,
            Cancellation = cancellation,
        };
        DataFile file = HoldsResults(path)
            ? TableFile.Open(AsCsv(path, cancellation), options)
            : TableFile.Open(path, options);
        if (file.ColumnNames.Contains("time") && file.ColumnNames.Contains("value"))
        {
            return file;
        }

        file.Dispose();
        throw new InputException(
            $"'{path}' lacks the columns time and value. FORECASTS comes first, and is what a forecast writes to a "
                + ".csv or .json file."
        );
    }

    private static bool HoldsResults(string path) =>
        JsonExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && File.Exists(path)
        && File.ReadLines(path).FirstOrDefault("").StartsWith(ResultOpening, StringComparison.Ordinal);

    /// <summary>The forecasts of a file with one result a line, as the rows that CSV would have had.</summary>
    private static MemoryStream AsCsv(string path, CancellationToken cancellation)
    {
        var csv = new MemoryStream();
        string[]? columns = null;
        foreach (string line in File.ReadLines(path).Where(line => line != ""))
        {
            cancellation.ThrowIfCancellationRequested();
            using JsonDocument result = Parse(line, path);
            string[] id = Member(result.RootElement, "id") is { } name ? [name.ToString()] : [];
            foreach (JsonElement point in PointsOf(result.RootElement))
            {
                if (columns is null)
                {
                    columns = [.. point.EnumerateObject().Select(member => member.Name).Where(IsScored)];
                    WriteRow(csv, id.Length > 0 ? ["id", .. columns] : columns);
                }

                WriteRow(csv, [.. id, .. columns.Select(column => Member(point, column)?.ToString() ?? "")]);
            }
        }

        if (columns is null)
        {
            throw new InputException($"No result in '{path}' has a forecast.");
        }

        csv.Position = 0;
        return csv;
    }

    private static JsonDocument Parse(string line, string path)
    {
        try
        {
            return JsonDocument.Parse(line);
        }
        catch (JsonException error)
        {
            throw new InputException($"'{path}' has a line that is not a whole result in JSON.", error);
        }
    }

    private static JsonElement? Member(JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement member) ? member : null;

    /// <summary>A series that failed has none.</summary>
    private static IEnumerable<JsonElement> PointsOf(JsonElement result) =>
        Member(result, "forecast") is { ValueKind: JsonValueKind.Array } points
            ? points.EnumerateArray().Where(point => point.ValueKind == JsonValueKind.Object)
            : [];

    private static bool IsScored(string column) =>
        column is "time" or "value" or "mean" or ['l', 'o', ..] or ['h', 'i', ..];

    private static void WriteRow(MemoryStream csv, string[] cells)
    {
        static string Quoted(string cell) => '"' + cell.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';

        csv.Write(Encoding.UTF8.GetBytes(string.Join(',', cells.Select(Quoted)) + '\n'));
    }
}
