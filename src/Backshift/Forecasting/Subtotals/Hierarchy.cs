using System.Runtime.CompilerServices;
using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Forecasting;

/// <summary>What identifies a series or a subtotal in its result.</summary>
internal sealed record SeriesLabel(
    string Id,
    IReadOnlyList<KeyValuePair<string, string>> Parts,
    IReadOnlyList<string> SummedOver
)
{
    /// <summary>A series of a batch under this label, whose loader is safe on any thread.</summary>
    public NamedTable Of(Func<Table> load) => new(Id, load) { IdParts = Parts, IsThreadSafe = true };
}

/// <summary>A subtotal, with the places of its series in rising order.</summary>
internal sealed record Subtotal(SeriesLabel Label, int[] Members);

/// <summary>
/// The series in the order of their ids, and the subtotals that the parts of those ids give. Nothing in it depends on
/// the order in which the series came.
/// </summary>
internal sealed class Hierarchy
{
    /// <summary>Each further part doubles the levels of subtotals, of which six give 63.</summary>
    public const int MostParts = 6;

    /// <summary>Stands for a part that is empty in the data, since an empty one means that it is summed over.</summary>
    private const string EmptyPart = "(empty)";

    private const string OnlyPart = "id";
    private const char Joint = '/';

    private readonly string[] names;
    private readonly bool hasParts;

    /// <summary>The value of each part of each series' id.</summary>
    private readonly string[][] values;

    /// <exception cref="InputException">The ids have different parts or too many, or two read alike.</exception>
    public Hierarchy(List<Member> members, CancellationToken cancellation)
    {
        IReadOnlyList<KeyValuePair<string, string>> first = members[0].Label.Parts;
        hasParts = first.Count > 0;
        names = hasParts ? [.. first.Select(part => part.Key)] : [OnlyPart];
        Limits.Check("The number of id columns for subtotals", names.Length, 1, MostParts);

        // Rows with no id fail as a series each time that they come, and are named once.
        Member? unnamed = members.Find(IsUnnamed);
        Members = [.. members.Where(member => !IsUnnamed(member) || member == unnamed)];
        Array.ForEach(Members, member => member.Label = WithEmptyPartsNamed(member.Label));
        values = Array.ConvertAll(Members, member => ValuesOf(member.Label));
        Array.Sort(values, Members, Comparer<string[]>.Create(Compare));

        Subtotals = [.. Levels().SelectMany(kept => SubtotalsOf(kept, cancellation))];
        RequireDistinctIds();
    }

    public Member[] Members { get; }

    /// <summary>The grand total, and then each level, coarsest first.</summary>
    public Subtotal[] Subtotals { get; }

    /// <summary>
    /// The series with the items of its key as the parts of its id, if that is a tuple and it has none.
    /// </summary>
    public static NamedTable WithPartsOfKey(NamedTable series)
    {
        if (series is not { IdParts.Count: 0, Key.Value: ITuple key })
        {
            return series;
        }

        KeyValuePair<string, string> PartAt(int place) => new(Invariant($"Item{place + 1}"), KeyIds.TextOf(key[place]));
        return series.WithIdParts([.. Enumerable.Range(0, key.Length).Select(PartAt)]);
    }

    /// <summary>
    /// A text that two sets of series share only if they are the same, where each is all the series of a kind in some
    /// subtotal: the parts in which its members agree. So a city alone and the city in its region have one key.
    /// </summary>
    public string KeyOf(int[] members)
    {
        string[] first = values[members[0]];
        IEnumerable<int> parts = Enumerable.Range(0, names.Length);
        IEnumerable<int> shared = parts.Where(part => Array.TrueForAll(members, i => values[i][part] == first[part]));
        return Invariant($"{members[0]}:{string.Join(',', shared)}");
    }

    private static bool IsUnnamed(Member member) => member is { Label.Id: "", Failure: not null };

    private static int Compare(string[] first, string[] second)
    {
        int part = 0;
        while (part < first.Length - 1 && first[part] == second[part])
        {
            part++;
        }

        return string.CompareOrdinal(first[part], second[part]);
    }

    private static string[] ValuesOf(SeriesLabel label) =>
        label.Parts.Count == 0 ? [label.Id] : [.. label.Parts.Select(part => part.Value)];

    private SeriesLabel WithEmptyPartsNamed(SeriesLabel label)
    {
        if (!label.Parts.Select(part => part.Key).SequenceEqual(hasParts ? names : []))
        {
            throw new InputException(
                $"Subtotals need ids that all have the same parts, and those of {Wording.Quote(label.Id)} differ."
            );
        }

        string[] given = ValuesOf(label);
        if (!given.Contains(""))
        {
            return label;
        }

        // An id that is not made of its parts is the caller's own, and stays.
        SeriesLabel named = LabelOf(Array.ConvertAll(given, value => value == "" ? EmptyPart : value), summedOver: []);
        bool isJoined = label.Id == "" || label.Id == string.Join(Joint, given);
        return isJoined ? named : named with { Id = label.Id };
    }

    private SeriesLabel LabelOf(string[] parts, string[] summedOver) =>
        new(string.Join(Joint, parts), hasParts ? [.. names.Zip(parts, KeyValuePair.Create)] : [], summedOver);

    /// <summary>Which parts each level keeps: fewer before more, and earlier parts before later ones.</summary>
    private IEnumerable<bool[]> Levels()
    {
        int count = names.Length;
        bool[] Kept(int bits) =>
            [.. Enumerable.Range(0, count).Select(part => (bits & (1 << (count - 1 - part))) != 0)];
        IEnumerable<int> allButSeries = Enumerable.Range(0, (1 << count) - 1);
        return allButSeries.OrderBy(int.PopCount).ThenByDescending(bits => bits).Select(Kept);
    }

    private IEnumerable<Subtotal> SubtotalsOf(bool[] kept, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string[] summedOver = [.. names.Where((_, part) => !kept[part])];
        string[] KeptOf(int member) => [.. values[member].Select((value, part) => kept[part] ? value : "")];
        var groups = new SortedDictionary<string[], List<int>>(Comparer<string[]>.Create(Compare));
        for (int member = 0; member < Members.Length; member++)
        {
            string[] parts = KeptOf(member);
            if (!groups.TryGetValue(parts, out List<int>? group))
            {
                group = [];
                groups.Add(parts, group);
            }

            group.Add(member);
        }

        return groups.Select(group => new Subtotal(LabelOf(group.Key, summedOver), [.. group.Value]));
    }

    private void RequireDistinctIds()
    {
        HashSet<string> ids = [];
        IEnumerable<SeriesLabel> labels = Members.Select(member => member.Label);
        SeriesLabel? repeated = labels.Concat(Subtotals.Select(sum => sum.Label)).FirstOrDefault(IsRepeated);
        for (int i = 1; i < values.Length && repeated is null; i++)
        {
            repeated = Compare(values[i - 1], values[i]) == 0 ? Members[i].Label : null;
        }

        if (repeated is not null)
        {
            throw new InputException(
                $"Two series or subtotals have the id {Wording.Quote(repeated.Id)}, or the same parts as it has. "
                    + $"Parts are joined with {Joint}, and an empty one is written {EmptyPart}."
            );
        }

        bool IsRepeated(SeriesLabel label) => !ids.Add(label.Id);
    }
}
