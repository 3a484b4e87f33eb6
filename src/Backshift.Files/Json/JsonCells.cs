using System.Text.Json;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Turns the items of a JSON list into cells. An item is a record, an array or a single value. The members of a nested
/// object are named by their path, as in country.id, and the values of a short array by their place, as in key[0].
/// </summary>
internal sealed class JsonCells
{
    /// <summary>A longer array within a record is a list of details, and is left out.</summary>
    private const int MostValuesInArray = 10;

    private readonly Dictionary<string, int> places = [];
    private readonly List<string> names = [];
    private readonly List<(string Name, JsonElement Value)> members = [];
    private JsonElement[] cells = [];

    /// <summary>The names of the records' members, in the order in which they first appeared.</summary>
    public IReadOnlyList<string> Names => names;

    public static bool IsSingleValue(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    /// <summary>Adds one cell. A number keeps its spelling, which is exact and may be an id.</summary>
    public static void AddValue(Row row, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.String)
        {
            row.Add(value.GetString());
        }
        else if (value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False)
        {
            row.Add(value.GetRawText(), isTyped: value.ValueKind == JsonValueKind.Number);
        }
        else
        {
            row.Add("");
        }
    }

    /// <summary>Gives a column to each member of a record that has none yet.</summary>
    public void Learn(JsonElement item)
    {
        foreach ((string name, _) in MembersOf(item))
        {
            if (places.TryAdd(name, names.Count))
            {
                names.Add(name);
                FileLimits.CheckColumns(names.Count);
            }
        }
    }

    /// <summary>Adds the cells of an item. Members that have no column are passed over.</summary>
    public void Add(Row row, JsonElement item)
    {
        if (names.Count > 0)
        {
            AddRecord(row, item);
        }
        else if (item.ValueKind == JsonValueKind.Array)
        {
            FileLimits.CheckColumns(item.GetArrayLength());
            foreach (JsonElement value in item.EnumerateArray())
            {
                AddValue(row, value);
            }
        }
        else
        {
            AddValue(row, item);
        }
    }

    private void AddRecord(Row row, JsonElement record)
    {
        if (record.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(Invariant($"Record {row.Number} is not an object, as the others are."));
        }

        Array.Resize(ref cells, names.Count);
        Array.Clear(cells);
        foreach ((string name, JsonElement value) in MembersOf(record))
        {
            if (!places.TryGetValue(name, out int place))
            {
                continue;
            }

            if (cells[place].ValueKind != JsonValueKind.Undefined)
            {
                throw new InputException(Invariant($"Record {row.Number} has {Wording.Quote(name)} twice."));
            }

            cells[place] = value;
        }

        foreach (JsonElement cell in cells)
        {
            AddValue(row, cell);
        }
    }

    /// <summary>The single values within a record, in a list that holds until the next call.</summary>
    private List<(string Name, JsonElement Value)> MembersOf(JsonElement item)
    {
        members.Clear();
        if (item.ValueKind == JsonValueKind.Object)
        {
            Gather(item, prefix: "");
        }

        return members;
    }

    private void Gather(JsonElement record, string prefix)
    {
        foreach (JsonProperty member in record.EnumerateObject())
        {
            string name = JsonList.Join(prefix, member.Name);
            if (member.Value.ValueKind == JsonValueKind.Object)
            {
                Gather(member.Value, name);
            }
            else if (IsSingleValue(member.Value))
            {
                members.Add((name, member.Value));
            }
            else if (member.Value.GetArrayLength() <= MostValuesInArray)
            {
                GatherPlaces(member.Value, name);
            }
        }
    }

    private void GatherPlaces(JsonElement array, string name)
    {
        for (int place = 0; place < array.GetArrayLength(); place++)
        {
            if (IsSingleValue(array[place]))
            {
                members.Add((Invariant($"{name}[{place}]"), array[place]));
            }
        }
    }
}
