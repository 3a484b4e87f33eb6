using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Renders a description as one JSON object on one line, with numbers at full precision and null where there is none.
/// </summary>
internal static class JsonReport
{
    private const int Schema = 1;

    /// <summary>
    /// The output is a document of its own, never part of a page, so plus signs and accents need no escapes.
    /// </summary>
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The object of a result, or of a series that has only a reason for failing.</summary>
    public static string Render(Description? description, SeriesResult series)
    {
        var buffer = new ArrayBufferWriter<byte>();
        Write(description, series, buffer);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Writes that object as UTF-8.</summary>
    public static void Write(Description? description, SeriesResult series, IBufferWriter<byte> destination)
    {
        using var json = new Utf8JsonWriter(destination, Options);
        json.WriteStartObject();
        json.WriteNumber("schema", Schema);
        WriteStatus(json, series);
        if (description is not null)
        {
            WriteSections(json, description);
            WriteWarnings(json, description.Warnings);
        }

        WriteIdParts(json, series, description);
        json.WriteEndObject();
    }

    private static void WriteStatus(Utf8JsonWriter json, SeriesResult series)
    {
        if (series.Id is not null)
        {
            json.WriteString("id", series.Id);
        }

        json.WriteString("status", series.StatusName);
        if (series.Reason is not null)
        {
            json.WriteString("reason", series.Reason);
        }

        if (series.IsSubtotal)
        {
            WriteNotes(json, new NoteSection("summed_over", "", series.SummedOver));
        }
    }

    private static void WriteIdParts(Utf8JsonWriter json, SeriesResult series, Description? description)
    {
        static IEnumerable<string> KeysOf(Section section) =>
            section is FieldSection { IsTopLevel: true } own ? own.Fields.Select(field => field.Key) : [section.Key];

        foreach ((string name, string value) in series.IdParts)
        {
            json.WriteString(IdPartNames.Of(name, description?.Sections.SelectMany(KeysOf) ?? []), value);
        }
    }

    private static void WriteSections(Utf8JsonWriter json, Description description)
    {
        foreach (Section section in description.Sections)
        {
            if (section.Key != "")
            {
                WriteMember(json, section);
            }
            else if (section is FieldSection ownFields)
            {
                // Fields with no key belong to the enclosing object. Any other section with none is for people only.
                WriteFields(json, ownFields.Fields);
            }
        }
    }

    private static void WriteMember(Utf8JsonWriter json, Section section)
    {
        switch (section)
        {
            case FieldSection fields:
                json.WriteStartObject(fields.Key);
                WriteFields(json, fields.Fields);
                json.WriteEndObject();
                break;
            case TableSection table:
                WriteTable(json, table);
                break;
            case NoteSection notes:
                WriteNotes(json, notes);
                break;
            case GroupSection group:
                WriteGroup(json, group);
                break;
        }
    }

    private static void WriteTable(Utf8JsonWriter json, TableSection table)
    {
        TableColumn[] columns = [.. table.Columns.Where(column => column.Key != "")];
        json.WriteStartArray(table.Key);
        for (int row = 0; row < table.RowCount; row++)
        {
            json.WriteStartObject();
            var members = new MemberWriter(json);
            foreach (TableColumn column in columns)
            {
                members.Write(column.Key, column.At(row), mayNest: !column.IsUsersName);
            }

            members.CloseNestedObject();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNotes(Utf8JsonWriter json, NoteSection notes)
    {
        json.WriteStartArray(notes.Key);
        foreach (string line in notes.Lines)
        {
            json.WriteStringValue(line);
        }

        json.WriteEndArray();
    }

    private static void WriteGroup(Utf8JsonWriter json, GroupSection group)
    {
        json.WritePropertyName(group.Key);
        if (!group.IsList)
        {
            WriteItem(json, group.Items[0]);
            return;
        }

        json.WriteStartArray();
        foreach (Description item in group.Items)
        {
            WriteItem(json, item);
        }

        json.WriteEndArray();
    }

    /// <summary>A description inside another. Unlike the outermost, it lists warnings only if it has some.</summary>
    private static void WriteItem(Utf8JsonWriter json, Description item)
    {
        json.WriteStartObject();
        WriteSections(json, item);
        if (item.Warnings.Count > 0)
        {
            WriteWarnings(json, item.Warnings);
        }

        json.WriteEndObject();
    }

    private static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<Warning> warnings)
    {
        json.WriteStartArray("warnings");
        foreach (Warning warning in warnings)
        {
            json.WriteStartObject();
            json.WriteString("code", Wording.Kebab(warning.Code));
            json.WriteString("message", warning.Message);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteFields(Utf8JsonWriter json, IReadOnlyList<Field> fields)
    {
        var members = new MemberWriter(json);
        foreach (Field field in fields.Where(field => field.Key != ""))
        {
            members.Write(field.Key, field.Value);
        }

        members.CloseNestedObject();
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
                foreach (double element in numbers)
                {
                    WriteValue(json, element);
                }

                json.WriteEndArray();
                break;
            default:
                // Text, or null for an empty cell.
                json.WriteStringValue((string?)cell.Value);
                break;
        }
    }

    /// <summary>
    /// Writes the members of one object. Neighbouring keys with the same text before a dot share one nested object.
    /// </summary>
    private struct MemberWriter(Utf8JsonWriter json)
    {
        /// <summary>The name of the nested object that is open; empty where none is.</summary>
        private string openObject = "";

        public void Write(string key, Cell value, bool mayNest = true)
        {
            int dot = mayNest ? key.IndexOf('.', StringComparison.Ordinal) : -1;
            string parent = dot < 0 ? "" : key[..dot];
            if (parent != openObject)
            {
                CloseNestedObject();
                OpenNestedObject(parent);
            }

            json.WritePropertyName(key[(dot + 1)..]);
            WriteValue(json, value);
        }

        public void CloseNestedObject()
        {
            if (openObject != "")
            {
                json.WriteEndObject();
                openObject = "";
            }
        }

        private void OpenNestedObject(string name)
        {
            if (name != "")
            {
                json.WriteStartObject(name);
                openObject = name;
            }
        }
    }
}
