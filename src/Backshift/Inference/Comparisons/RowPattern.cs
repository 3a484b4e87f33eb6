namespace Backshift.Inference;

/// <summary>How closely a user's name fits a row, the closest first.</summary>
internal enum RowMatch
{
    Exact,

    /// <summary>It is the row's name in another spelling.</summary>
    Respelt,

    /// <summary>It names the factor or the range of lags that the row is one column of.</summary>
    Term,
    Wildcard,
    None,
}

/// <summary>A user's name for one row of a comparison or for several.</summary>
internal sealed class RowPattern(string text, TermKeys termKeys)
{
    private const char Wildcard = '*';

    public string Text => text;

    public TermName Term { get; } = new(text.Trim(), termKeys);

    private HashSet<string> RangeKeys => field ??= [.. Term.KeysOfRange()];

    /// <summary>Whether two names differ only in letter case, spaces and back quotes.</summary>
    public static bool AreAlike(string first, string second) => Plain(first) == Plain(second);

    /// <summary>The rows that the name fits most closely; so a star is a product wherever a row says so.</summary>
    public (ComparisonRow[] Rows, RowMatch Match) Find(IEnumerable<ComparisonRow> rows)
    {
        IGrouping<RowMatch, ComparisonRow>? closest = rows.GroupBy(Match).MinBy(group => group.Key);
        return closest is null or { Key: RowMatch.None } ? ([], RowMatch.None) : ([.. closest], closest.Key);
    }

    /// <summary>The same, but a name that fits no row is refused with the nearest.</summary>
    public (ComparisonRow[] Rows, RowMatch Match) Require(IReadOnlyList<ComparisonRow> rows, string kind)
    {
        (ComparisonRow[] Rows, RowMatch Match) found = Find(rows);
        if (found.Match == RowMatch.None)
        {
            throw Unknown(rows, kind);
        }

        return found;
    }

    public InputException Unknown(IEnumerable<ComparisonRow> rows, string kind, params IEnumerable<string> others)
    {
        static string WholeTerm(TermName term) => string.Join(':', term.Parts.Select(part => part.Head));
        static string[] NamesOf(ComparisonRow row) =>
            row.Kind == RowRole.Coefficient ? [WholeTerm(row.Terms[0]), row.Name] : [row.Name];

        return Wording.Unknown(kind, text, [.. rows.SelectMany(NamesOf).Concat(others).Distinct()]);
    }

    private static string Plain(string name) =>
        string.Concat(name.Where(character => character is not (' ' or '`'))).ToUpperInvariant();

    private RowMatch Match(ComparisonRow row)
    {
        string[] names = [row.Name, .. row.Aliases];
        if (names.Contains(text))
        {
            return RowMatch.Exact;
        }

        TermName[] terms = row.Kind == RowRole.Coefficient ? row.Terms : [];

        // Letter case counts in a level, as the keys know.
        bool isAlike = !terms.Any(term => term.HasSubscript) && names.Any(name => AreAlike(name, text));
        if (isAlike || terms.Any(term => term.Key == Term.Key))
        {
            return RowMatch.Respelt;
        }

        bool IsColumn(TermName term) => term.HasSubscript && !Term.HasSubscript && term.TermKey == Term.TermKey;
        if (terms.Any(term => IsColumn(term) || RangeKeys.Contains(term.Key)))
        {
            return RowMatch.Term;
        }

        return names.Any(FitsWildcards) ? RowMatch.Wildcard : RowMatch.None;
    }

    /// <summary>
    /// Whether the stretches between the stars all come in a name, in order, from its start to its end.
    /// </summary>
    private bool FitsWildcards(string name)
    {
        string[] stretches = Plain(text).Split(Wildcard);
        ReadOnlySpan<char> rest = Plain(name);
        if (stretches.Length == 1 || !rest.StartsWith(stretches[0], StringComparison.Ordinal))
        {
            return false;
        }

        rest = rest[stretches[0].Length..];
        foreach (string stretch in stretches[1..^1])
        {
            int start = rest.IndexOf(stretch, StringComparison.Ordinal);
            if (start < 0)
            {
                return false;
            }

            rest = rest[(start + stretch.Length)..];
        }

        return rest.EndsWith(stretches[^1], StringComparison.Ordinal);
    }
}
