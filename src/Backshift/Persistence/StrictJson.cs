using System.Text.Json;
using System.Text.Json.Nodes;

namespace Backshift.Persistence;

/// <summary>
/// Parses JSON in which no object repeats a name, since a reader could take either value. The framework has an option
/// for that only from .NET 10.
/// </summary>
internal static class StrictJson
{
    /// <exception cref="JsonException">The text is not JSON, or a name is repeated or malformed.</exception>
    public static JsonNode? Parse(string json, JsonDocumentOptions options = default)
    {
        using JsonDocument document = JsonDocument.Parse(json, options);
        JsonElement root = document.RootElement.Clone();
        RequireDistinctNames(root);
        return root.ValueKind switch
        {
            JsonValueKind.Object => JsonObject.Create(root),
            JsonValueKind.Array => JsonArray.Create(root),
            _ => JsonValue.Create(root),
        };
    }

    /// <summary>Adds a name to those of its object.</summary>
    public static void RequireNew(string name, HashSet<string> names)
    {
        if (!names.Add(name))
        {
            throw new JsonException($"the name {Wording.Quote(name)} is repeated.");
        }
    }

    /// <summary>Half a surrogate pair fails only when it is decoded.</summary>
    public static JsonException MalformedName(InvalidOperationException error) => new("a name is malformed.", error);

    private static void RequireDistinctNames(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in element.EnumerateArray())
            {
                RequireDistinctNames(item);
            }
        }
        else if (element.ValueKind == JsonValueKind.Object)
        {
            var names = new HashSet<string>(StringComparer.Ordinal);
            foreach (JsonProperty property in element.EnumerateObject())
            {
                RequireNew(NameOf(property), names);
                RequireDistinctNames(property.Value);
            }
        }
    }

    private static string NameOf(JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException error)
        {
            throw MalformedName(error);
        }
    }
}
