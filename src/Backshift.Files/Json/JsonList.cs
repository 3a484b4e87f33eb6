using System.Text.Json;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// A run of like items in a JSON document: an array, or an object whose keys are data, such as dates or row numbers.
/// </summary>
/// <param name="Path">Where it stands, as in response.data or series[1].values; empty at the top.</param>
/// <param name="Items">Its items: all records, all arrays or all single values.</param>
/// <param name="Keys">The key of each item, if it is an object.</param>
internal sealed record JsonList(string Path, JsonElement[] Items, string[]? Keys)
{
    /// <summary>A list within a record must be this long to be the data, and not a detail of the record.</summary>
    private const int LeastNestedItems = 3;

    /// <summary>Whether it is one column, and not a table of its own.</summary>
    public bool IsColumn => JsonCells.IsSingleValue(Items[0]);

    public bool HoldsRecords => Items[0].ValueKind == JsonValueKind.Object;

    /// <summary>The last step of its path.</summary>
    public string Name => Path[(Path.LastIndexOf('.') + 1)..];

    /// <summary>Whether its keys say more than the place of each item from 0.</summary>
    public bool HasKeyColumn => Keys is not null && Keys.Where((key, place) => key != Wording.Integer(place)).Any();

    /// <summary>Whether it is a run of times, going by its last key or by a text in its last item.</summary>
    public bool HoldsTimes
    {
        get
        {
            static bool IsTime(string? text) => RowCells.Year(text) > 0 || DateText.ReadSpelled(text).IsTime;

            JsonElement last = Items[^1];
            JsonElement[] values = HoldsRecords ? [.. last.EnumerateObject().Select(member => member.Value)] : [last];
            IEnumerable<JsonElement> texts = values.Where(value => value.ValueKind == JsonValueKind.String);
            return Items.Length > 1 && (IsTime(Keys?[^1]) || texts.Any(text => IsTime(text.GetString())));
        }
    }

    /// <summary>A path with one more step.</summary>
    public static string Join(string path, string name)
    {
        // Every member below repeats the path, so an unlimited one would cost the square of the file's size.
        if (path.Length > FileLimits.JsonPathLength)
        {
            throw new InputException(
                Invariant($"The file has a path of names longer than the limit of {FileLimits.JsonPathLength} ")
                    + "characters."
            );
        }

        return path.Length == 0 ? name : $"{path}.{name}";
    }

    /// <summary>The list that a value is; null if it is none, or if its items only wrap other lists.</summary>
    public static JsonList? Of(JsonElement value, string path)
    {
        JsonElement[] items = ItemsOf(value);
        if (items.Length == 0 || !Array.TrueForAll(items, item => IsAlike(item, items[0])) || WrapsList(items[0]))
        {
            return null;
        }

        bool isKeyed = value.ValueKind == JsonValueKind.Object;
        return new JsonList(path, items, isKeyed ? [.. value.EnumerateObject().Select(member => member.Name)] : null);
    }

    /// <summary>Whether the items of two lists can stand side by side.</summary>
    public bool LinesUpWith(JsonList other) =>
        Items.Length == other.Items.Length && (Keys ?? []).SequenceEqual(other.Keys ?? []);

    private static JsonElement[] ItemsOf(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            return [.. value.EnumerateArray()];
        }

        bool isKeyed = value.ValueKind == JsonValueKind.Object && value.EnumerateObject().All(IsKeyedItem);
        return isKeyed ? [.. value.EnumerateObject().Select(member => member.Value)] : [];
    }

    /// <summary>A date or a number has no letters but those of a time such as 2024-Q1 or 2024-01-31T09:00Z.</summary>
    private static bool IsKeyedItem(JsonProperty member) =>
        member.Name is [>= '0' and <= '9' or '-', ..] && !member.Name.Any(char.IsLower);

    private static bool IsAlike(JsonElement item, JsonElement first) =>
        item.ValueKind == first.ValueKind || (JsonCells.IsSingleValue(item) && JsonCells.IsSingleValue(first));

    /// <summary>
    /// Whether an item holds the real data further in: an array of records or arrays, or a record with a long list of
    /// anything but words.
    /// </summary>
    private static bool WrapsList(JsonElement item) =>
        item.ValueKind switch
        {
            JsonValueKind.Array => !item.EnumerateArray().All(JsonCells.IsSingleValue),
            JsonValueKind.Object => item.EnumerateObject().Any(member => HoldsData(member.Value)),
            _ => false,
        };

    private static bool HoldsData(JsonElement value)
    {
        JsonElement[] items = ItemsOf(value);
        if (items.Length >= LeastNestedItems)
        {
            return items[0].ValueKind != JsonValueKind.String;
        }

        return value.ValueKind == JsonValueKind.Object ? WrapsList(value) : Array.Exists(items, IsWrappingRecord);
    }

    private static bool IsWrappingRecord(JsonElement item) => item.ValueKind == JsonValueKind.Object && WrapsList(item);
}
