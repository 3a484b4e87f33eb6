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

    /// <param name="path">The file.</param>
    /// <param name="formula">FORMULA, whose left side names one series where the file has those of a var model.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static DataFile Open(string path, string? formula, CancellationToken cancellation)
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
            ? TableFile.Open(AsCsv(path, formula, cancellation), options)
            : TableFile.Open(path, options);
        if (IsOfSeveralSeries(file))
        {
            file.Dispose();
            string[] conditions = Array.ConvertAll(Spellings(path, formula), name => "name=" + name);
            return OpenOneSeries(path, options with { Where = conditions });
        }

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

    /// <summary>Whether the file has the columns that the tool writes for the forecasts of a var model.</summary>
    private static bool IsOfSeveralSeries(DataFile file) =>
        file.ColumnNames.Where(name => name != "id").ToArray() is ["name", "time", "value", "mean", ..] columns
        && columns.Contains("status");

    /// <summary>The ways in which the left side of FORMULA may stand in the file.</summary>
    private static string[] Spellings(string path, string? formula)
    {
        string typed = formula?.Split('~')[0].Trim() ?? throw NoSeriesNamed(path);
        return [.. new[] { typed, typed.Replace(" ", "", StringComparison.Ordinal), $"`{typed}`" }.Distinct()];
    }

    private static DataFile OpenOneSeries(string path, ReadOptions options)
    {
        try
        {
            return TableFile.Open(path, options);
        }
        catch (InputException error)
        {
            // The file has just been opened without the conditions, so it is they that keep no row.
            throw new InputException(NoSeriesNamed(path).Message, error);
        }
    }

    private static InputException NoSeriesNamed(string path) =>
        new(
            $"'{path}' has the forecasts of several series. Give one of them as FORMULA, as its name is written there."
        );

    private static bool HoldsResults(string path) =>
        JsonExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && File.Exists(path)
        && File.ReadLines(path).FirstOrDefault("").StartsWith(ResultOpening, StringComparison.Ordinal);

    /// <summary>The forecasts of a file with one result a line, as the rows that CSV would have had.</summary>
    private static MemoryStream AsCsv(string path, string? formula, CancellationToken cancellation)
    {
        var csv = new MemoryStream();
        string[]? columns = null;
        foreach (string line in File.ReadLines(path).Where(line => line != ""))
        {
            cancellation.ThrowIfCancellationRequested();
            using JsonDocument result = Parse(line, path);
            string[] id = Member(result.RootElement, "id") is { } name ? [name.ToString()] : [];
            foreach (JsonElement point in PointsOf(NamedSeries(result.RootElement, path, formula)))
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

    /// <summary>The part of a var model's result that FORMULA names, or any other result as it is.</summary>
    private static JsonElement NamedSeries(JsonElement result, string path, string? formula)
    {
        JsonElement[] several = Member(result, "forecasts") is { ValueKind: JsonValueKind.Array } items
            ? [.. items.EnumerateArray().Where(item => Member(item, "forecast") is not null)]
            : [];
        if (several.Length == 0)
        {
            return result;
        }

        string[] spellings = Spellings(path, formula);
        bool IsNamed(JsonElement series) =>
            spellings.Contains(Member(series, "name")?.ToString(), StringComparer.OrdinalIgnoreCase);

        if (Array.FindAll(several, IsNamed) is not [JsonElement named])
        {
            throw NoSeriesNamed(path);
        }

        return named;
    }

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
