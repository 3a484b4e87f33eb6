using System.Text.Json;
using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>A table in a JSON document: lists of one length that stand side by side.</summary>
/// <param name="Lists">Any number of columns, and at most one list of records or arrays, which is the last.</param>
/// <param name="Titles">The names for a list of arrays, where a list of them stands beside it.</param>
internal sealed record JsonTable(JsonList[] Lists, string[]? Titles)
{
    /// <summary>As pandas calls the keys of its rows.</summary>
    private const string KeyName = "index";

    /// <summary>The path by which a user chooses it.</summary>
    public string Path => Lists[^1].Path;

    public int RowCount => Lists[0].Items.Length;

    /// <summary>The tables of a document, in its order.</summary>
    public static List<JsonTable> FindAll(JsonElement root)
    {
        List<List<JsonList>> groups =
        [
            [],
        ];
        Gather(root, path: "", groups[0], groups);
        return [.. groups.SelectMany(TablesOf)];
    }

    /// <summary>
    /// The names of the columns, which teaches <paramref name="cells"/> the records' members; null for bare arrays,
    /// whose first may be a header.
    /// </summary>
    public string[]? ReadHeader(JsonCells cells, bool hasKeyColumn)
    {
        JsonList last = Lists[^1];
        List<string> names = hasKeyColumn ? [KeyName] : [];
        names.AddRange(Lists.Where(list => list.IsColumn).Select(ColumnName));
        if (last.HoldsRecords)
        {
            Array.ForEach(last.Items, cells.Learn);
            names.AddRange(cells.Names);
        }
        else if (!last.IsColumn)
        {
            if (Titles is null && names.Count == 0)
            {
                return null;
            }

            IEnumerable<int> places = Enumerable.Range(names.Count, last.Items[0].GetArrayLength());
            names.AddRange(Titles ?? [.. places.Select(ColumnLookup.DefaultName)]);
        }

        FileLimits.CheckColumns(names.Count);
        return [.. names];
    }

    /// <summary>Adds the cells of a row, from 0.</summary>
    public void Fill(Row row, int index, JsonCells cells)
    {
        foreach (JsonList list in Lists)
        {
            if (list.IsColumn)
            {
                JsonCells.AddValue(row, list.Items[index]);
            }
            else
            {
                cells.Add(row, list.Items[index]);
            }
        }
    }

    /// <summary>
    /// Gathers the lists under a value into a group. Each of several items of an array starts a group of its own, since
    /// the columns of one series must not join those of the next.
    /// </summary>
    private static void Gather(JsonElement value, string path, List<JsonList> group, List<List<JsonList>> groups)
    {
        if (JsonList.Of(value, path) is { } list)
        {
            group.Add(list);
            FileLimits.CheckJsonLists(group.Count);
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty member in value.EnumerateObject())
            {
                Gather(member.Value, JsonList.Join(path, member.Name), group, groups);
            }
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            GatherItems(value, path, group, groups);
        }
    }

    private static void GatherItems(JsonElement array, string path, List<JsonList> group, List<List<JsonList>> groups)
    {
        bool hasSeveral = array.GetArrayLength() > 1;
        int place = 0;
        foreach (JsonElement item in array.EnumerateArray())
        {
            List<JsonList> own = hasSeveral ? [] : group;
            Gather(item, Invariant($"{path}[{place++}]"), own, groups);
            if (hasSeveral && own.Count > 0)
            {
                groups.Add(own);
            }
        }
    }

    private static IEnumerable<JsonTable> TablesOf(List<JsonList> group)
    {
        List<JsonList> columns = group.FindAll(list => list.IsColumn);
        HashSet<JsonList> placed = new(ReferenceEqualityComparer.Instance);
        foreach (JsonList rows in group.Where(list => !list.IsColumn))
        {
            JsonList? titles = rows.HoldsRecords ? null : columns.Find(list => CanName(list, rows));
            JsonList[] beside = [.. columns.Where(list => !ReferenceEquals(list, titles) && list.LinesUpWith(rows))];
            placed.UnionWith(beside);
            yield return new JsonTable([.. beside, rows], titles?.Items.Select(item => item.GetString()!).ToArray());
        }

        foreach (JsonList first in columns.Where(list => !placed.Contains(list)))
        {
            JsonList[] aligned = [.. columns.Where(first.LinesUpWith)];
            placed.UnionWith(aligned);
            yield return new JsonTable(aligned, Titles: null);
        }
    }

    private static bool CanName(JsonList titles, JsonList rows) =>
        titles.Items.Length == rows.Items[0].GetArrayLength()
        && Array.TrueForAll(titles.Items, item => item.ValueKind == JsonValueKind.String);

    /// <summary>A column has the last step of its path for a name, unless another has the same.</summary>
    private string ColumnName(JsonList column) =>
        Lists.Count(other => other.Name == column.Name) > 1 ? column.Path : column.Name;
}
