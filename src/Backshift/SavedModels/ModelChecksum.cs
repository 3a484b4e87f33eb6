using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Backshift.SavedModels;

/// <summary>
/// The checksum of a saved model: the start of a SHA-256 hash of its values. Spelling plays no part, so a file survives
/// being indented or having its keys sorted. Released files depend on every detail of the text that is hashed.
/// </summary>
internal static class ModelChecksum
{
    private const int BytesKept = 8;

    public static string Of(JsonNode model)
    {
        var canonical = new StringBuilder();
        Append(canonical, model);
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(canonical.ToString()));
        return Convert.ToHexStringLower(hash, 0, BytesKept);
    }

    private static void Append(StringBuilder canonical, JsonNode? node)
    {
        canonical.Append(ScalarText(node));
        foreach ((string key, JsonNode? child) in Children(node))
        {
            canonical.Append(key).Append(':');
            Append(canonical, child);
        }

        canonical.Append(';');
    }

    /// <summary>An object's members in the order of their keys, or an array's items under empty keys.</summary>
    private static IEnumerable<KeyValuePair<string, JsonNode?>> Children(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.OrderBy(member => member.Key, StringComparer.Ordinal),
            JsonArray items => items.Select(item => KeyValuePair.Create("", item)),
            _ => [],
        };

    /// <summary>The text of a single value; empty for an object or an array.</summary>
    private static string ScalarText(JsonNode? node) =>
        node?.GetValueKind() switch
        {
            null => "null",
            JsonValueKind.Number => NumberBits(node.AsValue()),
            JsonValueKind.String => node.GetValue<string>(),
            JsonValueKind.True => "true",
            JsonValueKind.False => "false",
            _ => "",
        };

    /// <summary>The bits of the number as a double, so that 1, 1.0 and 1e0 hash alike.</summary>
    private static string NumberBits(JsonValue value)
    {
        if (!value.TryGetValue(out double number))
        {
            number = value.GetValue<long>();
        }

        // Adding zero turns -0 into 0, as some JSON tools do.
        return Wording.Integer(BitConverter.DoubleToInt64Bits(0.0 + number));
    }
}
