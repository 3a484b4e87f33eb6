using System.Collections;
using System.Text;
using System.Text.Json;

namespace Backshift.Persistence;

// Making an object. A list is not copied: its items are made as they are written, and are dropped at once.
internal sealed partial class DocumentNode : IEnumerable
{
    /// <summary>The writer holds at most about this many bytes before it passes them on.</summary>
    private const int MostPendingBytes = 1 << 14;

    private List<(string Key, Action<Utf8JsonWriter> WriteValue)>? added;

    public void Add(string key, string value) => AddMember(key, json => json.WriteStringValue(value));

    public void Add(string key, bool value) => AddMember(key, json => json.WriteBooleanValue(value));

    public void Add(string key, long value) => AddMember(key, json => json.WriteNumberValue(value));

    public void Add(string key, double value) => AddMember(key, json => WriteNumber(json, value));

    public void Add(string key, DocumentNode value) => AddMember(key, value.WriteTo);

    public void Add(string key, IEnumerable<double> values) => AddArray(key, values, WriteNumber);

    /// <summary>Adds a matrix as one array, row after row.</summary>
    public void Add(string key, double[,] matrix) => Add(key, matrix.Cast<double>());

    public void Add(string key, IEnumerable<string> values) =>
        AddArray(key, values, (json, value) => json.WriteStringValue(value));

    public void Add(string key, IEnumerable<DocumentNode> values) =>
        AddArray(key, values, (json, value) => value.WriteTo(json));

    /// <summary>Writes the object in UTF-8, on one line.</summary>
    public void WriteTo(Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        WriteTo(json);
    }

    public ReadOnlyMemory<byte> ToUtf8()
    {
        using var bytes = new MemoryStream();
        WriteTo(bytes);
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    public string ToJson() => Encoding.UTF8.GetString(ToUtf8().Span);

    /// <summary>Only so that collection initialisers can call Add.</summary>
    IEnumerator IEnumerable.GetEnumerator() => Members.GetEnumerator();

    private static void WriteNumber(Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private void WriteTo(Utf8JsonWriter json)
    {
        if (text is { } read)
        {
            json.WriteRawValue(read.Utf8, skipInputValidation: true);
            return;
        }

        json.WriteStartObject();
        foreach ((string key, Action<Utf8JsonWriter> writeValue) in added ?? [])
        {
            json.WritePropertyName(key);
            writeValue(json);
        }

        json.WriteEndObject();
    }

    private void AddMember(string key, Action<Utf8JsonWriter> writeValue)
    {
        added ??= [];
        added.Add((key, writeValue));
        members = null;
    }

    private void AddArray<T>(string key, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeItem)
    {
        AddMember(key, WriteArray);

        void WriteArray(Utf8JsonWriter json)
        {
            json.WriteStartArray();
            foreach (T item in items)
            {
                writeItem(json, item);
                if (json.BytesPending > MostPendingBytes)
                {
                    json.Flush();
                }
            }

            json.WriteEndArray();
        }
    }
}
