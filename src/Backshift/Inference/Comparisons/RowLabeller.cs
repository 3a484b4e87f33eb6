using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>Puts a user's labels in place of names, and notes which of them have found a use.</summary>
internal sealed class RowLabeller
{
    private readonly TermKeys termKeys;
    private readonly (RowPattern Name, string Label)[] labels;
    private readonly HashSet<RowPattern> used = [];
    private readonly Dictionary<ComparisonRow, string> byRow = [];

    /// <param name="labels">The labels by name.</param>
    /// <param name="rows">All rows, shown or not.</param>
    /// <param name="termKeys">What the rows' terms were read with.</param>
    public RowLabeller(IReadOnlyDictionary<string, string> labels, ComparisonRow[] rows, TermKeys termKeys)
    {
        this.termKeys = termKeys;
        this.labels = [.. labels.Select(pair => (new RowPattern(pair.Key, termKeys), pair.Value))];
        foreach ((RowPattern name, string label) in this.labels)
        {
            (ComparisonRow[] found, RowMatch match) = name.Find(rows);
            foreach (ComparisonRow row in match <= RowMatch.Respelt ? found : [])
            {
                used.Add(name);
                if (!byRow.TryAdd(row, label) && byRow[row] != label)
                {
                    throw new InputException($"The row {Wording.Quote(row.Name)} is given two labels.");
                }
            }
        }
    }

    /// <summary>The row under its own label, or else with the labels of the parts of its term.</summary>
    public ComparisonRow Label(ComparisonRow row)
    {
        string? label = byRow.GetValueOrDefault(row);
        if (label is null && row.Terms.Select(OfTerm).FirstOrDefault(each => each is not null) is { } ofTerm)
        {
            label = row.Kind == RowRole.LongRun ? EstimateRows.LongRunPrefix + ofTerm : ofTerm;
        }

        string qualified = $"{label ?? row.Label} {row.Qualifier}".TrimEnd();
        return row with { Label = qualified, IsRenamed = label is not null };
    }

    /// <summary>The label of a response.</summary>
    public string OfResponse(string response) => OfTerm(new TermName(response, termKeys)) ?? response;

    /// <summary>The label of the rows that a pattern drops; null where it has none.</summary>
    public string? OfDropped(RowPattern pattern)
    {
        bool IsSameTerm(TermName name) =>
            !name.HasSubscript && !pattern.Term.HasSubscript && name.TermKey == pattern.Term.TermKey;
        return Use(name => name.Text == pattern.Text)
            ?? Use(name => RowPattern.AreAlike(name.Text, pattern.Text))
            ?? Use(name => IsSameTerm(name.Term));
    }

    /// <summary>Refuses a name that nothing was found for.</summary>
    public void RequireAllUsed(ComparisonRow[] rows, IEnumerable<string> responses)
    {
        RowPattern? unused = labels.Select(each => each.Name).FirstOrDefault(name => !used.Contains(name));
        if (unused is null)
        {
            return;
        }

        if (unused.Find(rows).Match == RowMatch.None)
        {
            throw unused.Unknown(rows, "row", responses);
        }

        throw new InputException(
            $"{Wording.Quote(unused.Text)} stands for several rows, which share a label only if they are dropped."
        );
    }

    private string? Use(Func<RowPattern, bool> fits)
    {
        (RowPattern? name, string? label) = Array.Find(labels, each => fits(each.Name));
        if (name is not null)
        {
            used.Add(name);
        }

        return label;
    }

    private string? OfTerm(TermName term)
    {
        string? whole = Use(name => name.Term.Key == term.Key);
        string?[] parts = Array.ConvertAll(term.Parts, OfPart);
        if (whole is not null || parts.All(part => part is null))
        {
            return whole;
        }

        return string.Join(" × ", parts.Zip(term.Parts, (label, part) => label ?? part.Head + part.Subscript));
    }

    /// <summary>
    /// The label of a column, or that of its factor with the level after it; null where neither has one.
    /// </summary>
    private string? OfPart(TermPart part)
    {
        Expression column = part.Column(part.Expression);
        string key = termKeys.KeyOfProduct([column]);
        string? own = Use(name => name.Term.Key == key);
        if (own is not null || part.Subscript == "")
        {
            return own;
        }

        string factorKey = termKeys.KeyOfProduct([part.Source]);
        string? factor = Use(name => !name.Term.HasSubscript && name.Term.TermKey == factorKey);
        return factor is null ? null : $"{factor}: {part.Subscript.TrimStart('[').TrimEnd(']')}";
    }
}
