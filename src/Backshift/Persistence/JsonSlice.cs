using System.Text;
using System.Text.Json;

namespace Backshift.Persistence;

/// <summary>
/// One JSON value, as its place in UTF-8 text that has been checked. Its parts are found by reading that text again, so
/// a document takes no memory beyond its bytes. A parsed tree takes twenty times as much, or more.
/// </summary>
internal readonly struct JsonSlice(ReadOnlyMemory<byte> utf8)
{
    public ReadOnlySpan<byte> Utf8 => utf8.Span;

    public bool IsObject => Utf8 is [(byte)'{', ..];

    public bool IsArray => Utf8 is [(byte)'[', ..];

    /// <summary>Checks a whole document. No object may repeat a name, since a reader could take either.</summary>
    /// <exception cref="JsonException">The text is not JSON, or a name is repeated or malformed.</exception>
    public static JsonSlice Parse(ReadOnlyMemory<byte> utf8)
    {
        var reader = new Utf8JsonReader(utf8.Span);
        List<HashSet<string>> namesByDepth = [];
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                while (namesByDepth.Count <= reader.CurrentDepth)
                {
                    namesByDepth.Add([]);
                }

                namesByDepth[reader.CurrentDepth].Clear();
            }
            else if (reader.TokenType == JsonTokenType.PropertyName)
            {
                StrictJson.RequireNew(NameAt(ref reader), namesByDepth[reader.CurrentDepth - 1]);
            }
        }

        return new JsonSlice(utf8.Trim(" \t\r\n"u8));
    }

    /// <inheritdoc cref="Parse(ReadOnlyMemory{byte})"/>
    public static JsonSlice Parse(string json) => Parse(Encoding.UTF8.GetBytes(json));

    /// <summary>A reader that stands on the value's first token.</summary>
    public Utf8JsonReader Open()
    {
        var reader = new Utf8JsonReader(Utf8);
        reader.Read();
        return reader;
    }

    /// <summary>The members of an object.</summary>
    public Dictionary<string, JsonSlice> Members()
    {
        Dictionary<string, JsonSlice> members = [];
        Utf8JsonReader reader = Open();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string name = reader.GetString()!;
            reader.Read();
            members.Add(name, Take(ref reader));
        }

        return members;
    }

    /// <summary>The value that a reader from <see cref="Open"/> stands on, and then passes over.</summary>
    public JsonSlice Take(ref Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        reader.Skip();
        return new JsonSlice(utf8[start..(int)reader.BytesConsumed]);
    }

    private static string NameAt(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException error)
        {
            throw StrictJson.MalformedName(error);
        }
    }
}
