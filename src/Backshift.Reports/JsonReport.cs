using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders a description as one JSON object on one line, with numbers at full precision and null where there is none.</summary>
internal static class JsonReport
{
    private const int Schema = 1;

    /// <summary>The output is a document of its own, never part of a page, so plus signs and accents need no escapes.</summary>
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The object of a result, or of a series that has only a reason for failing.</summary>
    public static string Render(Description? description, SeriesResult series)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            if (series.Id is { } id)
            {
                json.WriteString("id", id);
            }

            json.WriteString("status", series.StatusName);
            if (series.Reason is { } reason)
            {
                json.WriteString("reason", reason);
            }

            if (description is not null)
            {
                WriteMembers(json, description, top: true);
            }

            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteMembers(Utf8JsonWriter json, Description description, bool top)
    {
        foreach (Section section in description.Sections)
        {
            switch (section)
            {
                case FieldSection { Key: "" } fields:
                    WriteFields(json, fields.Fields.Select(field => (field.Key, field.Value)));
                    break;
                case { Key: "" }:
                    break;
                case FieldSection fields:
                    json.WriteStartObject(section.Key);
                    WriteFields(json, fields.Fields.Select(field => (field.Key, field.Value)));
                    json.WriteEndObject();
                    break;
                case TableSection table:
                    WriteObjects(json, section.Key, Enumerable.Range(0, table.RowCount), row => WriteFields(json, table.Columns.Where(column => column.Key != "").Select(column => (column.Key, column.At(row)))));
                    break;
                case NoteSection notes:
                    json.WriteStartArray(section.Key);
                    notes.Lines.ToList().ForEach(json.WriteStringValue);
                    json.WriteEndArray();
                    break;
                case GroupSection { IsList: true } group:
                    WriteObjects(json, section.Key, group.Items, item => WriteMembers(json, item, top: false));
                    break;
                case GroupSection group:
                    json.WriteStartObject(section.Key);
                    WriteMembers(json, group.Items[0], top: false);
                    json.WriteEndObject();
                    break;
            }
        }

        if (top || description.Warnings.Count > 0)
        {
            WriteObjects(json, "warnings", description.Warnings, warning => WriteFields(json, [("code", Wording.Kebab(warning.Code)), ("message", warning.Message)]));
        }
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(key);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Neighbouring keys with the same text before a dot share one nested object.</summary>
    private static void WriteFields(Utf8JsonWriter json, IEnumerable<(string Key, Cell Value)> fields)
    {
        string open = "";
        foreach ((string key, Cell value) in fields.Where(field => field.Key != "").Append(("", default)))
        {
            int dot = key.IndexOf('.', StringComparison.Ordinal);
            string parent = key[..Math.Max(0, dot)];
            if (parent != open && open != "")
            {
                json.WriteEndObject();
            }

            if (parent != open && parent != "")
            {
                json.WriteStartObject(parent);
            }

            open = parent;
            if (key != "")
            {
                json.WritePropertyName(key[(dot + 1)..]);
                WriteValue(json, value);
            }
        }
    }

    private static void WriteValue(Utf8JsonWriter json, Cell cell)
    {
        switch (cell.Value)
        {
            case double number:
                json.WriteNumberValue(number);
                break;
            case long count:
                json.WriteNumberValue(count);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case double[] numbers:
                json.WriteStartArray();
                Array.ForEach(numbers, number => WriteValue(json, number));
                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue((string?)cell.Value);
                break;
        }
    }
}
