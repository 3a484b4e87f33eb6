using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Numerics;

namespace Backshift.Tests.Robustness;

/// <summary>Copies of a JSON document that each have one thing wrong.</summary>
internal static class JsonMutations
{
    private static readonly string[] Numbers = ["0", "-1", "1", "2", "0.5", "400", "99999", "2147483647", "9223372036854775807", "1e308", "-1e308", "1e-320", "1e999", "\"1\""];
    private static readonly string[] Texts = ["\"\"", "\"x\"", "\"y ~ lag(y,3) + z\"", "\"1/0\"", "\"\\ud800\"", "1"];

    /// <summary>Up to <paramref name="count"/> mutations, drawn without replacement. Of a long list only the ends are touched.</summary>
    public static IEnumerable<(string Name, string Json)> Of(JsonNode root, int count, int seed)
    {
        var random = new SeededRandom(seed);
        foreach ((JsonNode node, string? value) in Nodes(root).SkipLast(1).SelectMany(node => Replacements(node).Select(value => (node, value))).OrderBy(_ => random.Uniform()).Take(count))
        {
            yield return ($"{node.GetPath()} = {(value?.Length > 30 ? value[..30] : value ?? "absent")}", Write(root, node, value)!);
        }
    }

    private static IEnumerable<JsonNode> Nodes(JsonNode? node) => node switch
    {
        null => [],
        JsonObject members => members.Select(member => member.Value).SelectMany(Nodes).Append(node),
        JsonArray items => items.Where((_, i) => i == 0 || i == items.Count - 1).SelectMany(Nodes).Append(node),
        _ => [node],
    };

    private static IEnumerable<string?> Replacements(JsonNode node) => [null, "null", .. node.GetValueKind() switch
    {
        JsonValueKind.Number => Numbers,
        JsonValueKind.String => Texts,
        JsonValueKind.True => ["false"],
        JsonValueKind.False => ["true"],
        JsonValueKind.Array => ["[]", $"[{node.AsArray().FirstOrDefault()?.ToJsonString() ?? "1"}{string.Concat(node.AsArray().Select(item => "," + (item?.ToJsonString() ?? "null")))}]"],
        _ => ["{}", "[]"],
    }];

    private static string? Write(JsonNode? node, JsonNode target, string? value) => node == target ? value : node switch
    {
        JsonObject members => $"{{{string.Join(',', members.Select(member => Write(member.Value, target, value) is { } text ? $"\"{member.Key}\":{text}" : null).OfType<string>())}}}",
        JsonArray items => $"[{string.Join(',', items.Select(item => Write(item, target, value)).OfType<string>())}]",
        _ => node?.ToJsonString() ?? "null",
    };
}
