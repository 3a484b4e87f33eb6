using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Numerics;

namespace Backshift.Tests.Robustness;

/// <summary>Copies of a JSON document that each have one thing wrong.</summary>
internal static class JsonMutations
{
    /// <summary>Half of a surrogate pair, which is not Unicode.</summary>
    public const string BrokenText = "\"\\ud800\"";

    private const int LongestValueShown = 30;

    private static readonly string[] ForNumbers =
    [
        "0",
        "-1",
        "1",
        "2",
        "0.5",
        "400",
        "99999",
        "2147483647",
        "9223372036854775807",
        "1e308",
        "-1e308",
        "1e-320",
        "1e999",
        "\"1\"",
    ];

    private static readonly string[] ForTexts = ["\"\"", "\"x\"", "\"y ~ lag(y,3) + z\"", "\"1/0\"", BrokenText, "1"];

    /// <summary>
    /// Up to <paramref name="count"/> mutations, drawn without replacement. Of a long list only the ends are touched.
    /// </summary>
    public static IEnumerable<(string Name, string Json)> Of(JsonNode root, int count, int seed)
    {
        var random = new SeededRandom(seed);
        return Descendants(root)
            .SelectMany(MutationsOf)
            .OrderBy(_ => random.Uniform())
            .Take(count)
            .Select(mutation => (mutation.Name, Write(root, mutation)!));
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items.Where((_, i) => i == 0 || i == items.Count - 1),
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Append(child));
    }

    private static IEnumerable<Mutation> MutationsOf(JsonNode node)
    {
        string[] wrongValues = node.GetValueKind() switch
        {
            JsonValueKind.Number => ForNumbers,
            JsonValueKind.String => ForTexts,
            JsonValueKind.True => ["false"],
            JsonValueKind.False => ["true"],
            JsonValueKind.Array => ["[]", OneLonger(node.AsArray())],
            _ => ["{}", "[]"],
        };
        string?[] replacements = [null, "null", .. wrongValues];
        return replacements.Select(replacement => new Mutation(node, replacement));
    }

    private static string OneLonger(JsonArray items)
    {
        string extra = items.FirstOrDefault()?.ToJsonString() ?? "1";
        IEnumerable<string> texts = items.Select(item => item?.ToJsonString() ?? "null");
        return $"[{string.Join(',', texts.Prepend(extra))}]";
    }

    /// <summary>The text of a node with the mutation made; null if the node itself is left out.</summary>
    private static string? Write(JsonNode? node, Mutation mutation)
    {
        if (node == mutation.Target)
        {
            return mutation.Replacement;
        }

        return node switch
        {
            JsonObject members => "{" + Join(members.Select(member => WriteMember(member, mutation))) + "}",
            JsonArray items => "[" + Join(items.Select(item => Write(item, mutation))) + "]",
            _ => node?.ToJsonString() ?? "null",
        };
    }

    private static string? WriteMember(KeyValuePair<string, JsonNode?> member, Mutation mutation)
    {
        string? value = Write(member.Value, mutation);
        return value is null ? null : $"\"{member.Key}\":{value}";
    }

    private static string Join(IEnumerable<string?> texts) => string.Join(',', texts.OfType<string>());

    /// <summary>A node and the text that takes its place, or null to leave it out.</summary>
    private sealed record Mutation(JsonNode Target, string? Replacement)
    {
        public string Name =>
            $"{Target.GetPath()} = {string.Concat((Replacement ?? "absent").Take(LongestValueShown))}";
    }
}
