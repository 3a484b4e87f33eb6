using System.Text.Json;
using System.Text.Json.Nodes;

namespace Backshift.StateSpace;

/// <summary>Takes the nodes of a system's JSON as the types that they must have, refusing others by name.</summary>
internal static class SystemJsonValues
{
    public static JsonObject Members(JsonNode? node, string subject) =>
        node as JsonObject ?? throw new InputException($"{subject} must be a JSON object.");

    /// <summary>An object that has no keys but the known ones.</summary>
    public static JsonObject Members(JsonNode? node, string subject, string[] knownKeys)
    {
        JsonObject members = Members(node, subject);
        foreach (KeyValuePair<string, JsonNode?> member in members)
        {
            if (!knownKeys.Contains(member.Key))
            {
                throw Wording.Unknown("system key", member.Key, knownKeys);
            }
        }

        return members;
    }

    public static JsonArray Items(JsonNode? node, string key) =>
        node as JsonArray
        ?? throw new InputException($"The system needs {Wording.Quote(key)} as a list in square brackets.");

    public static string Text(JsonNode? node, string key)
    {
        if (node?.GetValueKind() != JsonValueKind.String)
        {
            throw new InputException($"The system needs text in {Wording.Quote(key)}.");
        }

        return node.GetValue<string>();
    }

    public static double Number(JsonNode? node, string key)
    {
        if (
            node?.GetValueKind() == JsonValueKind.Number
            && node.AsValue().TryGetValue(out double value)
            && double.IsFinite(value)
        )
        {
            return value;
        }

        throw new InputException($"The system needs a finite number in {Wording.Quote(key)}.");
    }
}
