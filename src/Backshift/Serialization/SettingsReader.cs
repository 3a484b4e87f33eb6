using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Backshift.Serialization;

/// <summary>
/// Reads a model or a set of options from the keys and values of a configuration section. Unlike the configuration
/// binder it reads a model of any type, refuses a key or a value that it cannot use, and works under native AOT.
/// </summary>
/// <example>
/// <code>
/// Model model = SettingsReader.Read&lt;Model&gt;(configuration.GetSection("Sales").AsEnumerable(true));
/// </code>
/// </example>
public static class SettingsReader
{
    private const char KeySeparator = ':';

    private static readonly JsonSerializerOptions Options = CreateOptions();

    /// <summary>Makes the object that the settings describe; what they leave out keeps its default.</summary>
    /// <typeparam name="T">
    /// A model, a test or a set of options. For an abstract type, the key <c>$type</c> names the one to make.
    /// </typeparam>
    /// <param name="settings">
    /// Keys relative to the section, such as <c>Seasons:0:Period</c>, with their values, as
    /// <c>section.AsEnumerable(makePathsRelative: true)</c> gives them.
    /// </param>
    /// <exception cref="InputException">A key is unknown, or a value is not valid; the message names it.</exception>
    /// <exception cref="NotSupportedException">The type is not one that the library reads.</exception>
    public static T Read<T>(IEnumerable<KeyValuePair<string, string?>> settings)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(settings);
        Entry[] entries = [.. settings.Select(pair => new Entry(pair.Key.Split(KeySeparator), pair.Value))];
        JsonNode json = Nest(entries, depth: 0) ?? new JsonObject();
        try
        {
            return (T)json.Deserialize(Options.GetTypeInfo(typeof(T)))!;
        }
        catch (JsonException error)
        {
            throw new InputException($"The settings are not valid. {error.Message}", error);
        }
    }

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions(JsonSerializerDefaults.Web)
        {
            TypeInfoResolver = new MemberResolver(callers: null) { RefusesReadOnlyMembers = true },
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            Converters = { new MissingNumberConverter() },
        };
        options.MakeReadOnly();
        return options;
    }

    /// <summary>The JSON of entries whose keys agree up to a depth; null where they hold no value.</summary>
    private static JsonNode? Nest(Entry[] entries, int depth)
    {
        string? own = Array.FindLast(entries, entry => entry.Path.Length == depth)?.Value;
        (string Key, JsonNode? Json)[] children =
        [
            .. entries
                .Where(entry => entry.Path.Length > depth)
                .GroupBy(entry => entry.Path[depth], StringComparer.OrdinalIgnoreCase)
                .Select(group => (group.Key, Json: Nest([.. group], depth + 1)))
                .Where(child => child.Json is not null),
        ];
        if (children.Length == 0)
        {
            return JsonValue.Create(own);
        }

        if (!string.IsNullOrEmpty(own))
        {
            string key = string.Join(KeySeparator, entries[0].Path[..depth]);
            throw new InputException($"The setting {Wording.Quote(key)} has both a value and settings of its own.");
        }

        if (Array.TrueForAll(children, child => Position(child.Key) is not null))
        {
            return new JsonArray([.. children.OrderBy(child => Position(child.Key)).Select(child => child.Json)]);
        }

        return new JsonObject(children.Select(child => KeyValuePair.Create(child.Key, child.Json)));
    }

    private static int? Position(string key) =>
        int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int position) ? position : null;

    private sealed record Entry(string[] Path, string? Value);
}
