using System.Text.Json;
using Parquet.Meta;

namespace Backshift.Files;

/// <summary>What pandas and Arrow note about columns beside Parquet's own schema: time zones, and periods.</summary>
internal sealed class WriterNotes
{
    private const string PeriodPrefix = "period[";

    private readonly Dictionary<string, string> zones = [];
    private readonly Dictionary<string, string> periods = [];

    public WriterNotes(FileMetaData file)
    {
        foreach (KeyValue note in file.KeyValueMetadata ?? [])
        {
            if (note is { Key: "pandas", Value: { } json })
            {
                ReadPandas(json);
            }
            else if (note is { Key: "ARROW:schema", Value: { } schema })
            {
                ReadArrow(schema);
            }
        }
    }

    /// <summary>The zone in which a column's instants are to be shown, such as Europe/London or +01:00.</summary>
    public string? ZoneOf(string column) => zones.GetValueOrDefault(column);

    /// <summary>The frequency, such as M or Q-DEC, of a column that counts pandas' periods.</summary>
    public string? PeriodOf(string column) => periods.GetValueOrDefault(column);

    private static string? TextOf(JsonElement parent, string name)
    {
        if (parent.ValueKind != JsonValueKind.Object || !parent.TryGetProperty(name, out JsonElement value))
        {
            return null;
        }

        return value.ValueKind == JsonValueKind.String ? value.GetString() : null;
    }

    private void ReadArrow(string schema)
    {
        foreach ((string column, string zone) in ArrowSchema.Zones(schema))
        {
            zones[column] = zone;
        }
    }

    private void ReadPandas(string json)
    {
        using JsonDocument document = JsonDocument.Parse(json);
        if (!document.RootElement.TryGetProperty("columns", out JsonElement columns))
        {
            return;
        }

        foreach (JsonElement column in columns.EnumerateArray())
        {
            string name = TextOf(column, "field_name") ?? TextOf(column, "name") ?? "";
            if (column.TryGetProperty("metadata", out JsonElement more) && TextOf(more, "timezone") is { } zone)
            {
                zones[name] = zone;
            }

            if (TextOf(column, "numpy_type") is { } type && type.StartsWith(PeriodPrefix, StringComparison.Ordinal))
            {
                periods[name] = type[PeriodPrefix.Length..].TrimEnd(']');
            }
        }
    }
}
