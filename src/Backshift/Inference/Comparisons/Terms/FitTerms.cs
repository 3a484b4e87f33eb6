using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>What a name means in one fit. Two fits share a row where their meanings are equal.</summary>
/// <param name="Key">The column, however it was spelt.</param>
/// <param name="Qualifier">What else the meaning rests on, such as a factor's base level, in words.</param>
internal sealed record TermMeaning(string Key, string Qualifier);

/// <summary>Reads the names of one fit's coefficients and multipliers by what its formula says of them.</summary>
internal sealed class FitTerms
{
    private readonly Fit fit;
    private readonly TermKeys termKeys;

    /// <summary>The first level of each factor, as a subscript, by the key of its source.</summary>
    private readonly Dictionary<string, string> firstLevels = [];

    /// <summary>The knots of each spline, by its key.</summary>
    private readonly Dictionary<string, double[]> knots = [];

    /// <summary>Each level that has a coefficient, with the keys of its term and of its factor.</summary>
    private readonly HashSet<(string Term, string Factor, string Subscript)> estimatedLevels;

    /// <summary>The series that the formula spells in two letter cases, which may be two columns.</summary>
    private readonly HashSet<string> ambiguous;

    public FitTerms(Fit fit, TermKeys termKeys)
    {
        this.fit = fit;
        this.termKeys = termKeys;
        Names = [.. fit.Coefficients.Select(coefficient => Read(coefficient.Name))];
        estimatedLevels =
        [
            .. Names.SelectMany(name => name.Parts.Select(part => (name.TermKey, KeyOf(part.Source), part.Subscript))),
        ];
        ambiguous = [.. Names.GroupBy(name => name.Key).Where(like => like.Count() > 1).Select(like => like.Key)];

        firstLevels[KeyOf(new Name(TermKeywords.Season, TermKeywords.Season))] = LevelIndicator.Subscript("1");
        foreach (Expression term in fit.Formula.Parts)
        {
            if (term.Levels is [string first, ..])
            {
                firstLevels[KeyOf(TermPart.SourceOf(term))] = LevelIndicator.Subscript(first);
            }

            if (term.Knots is not null)
            {
                knots[KeyOf(term)] = term.Knots;
            }
        }
    }

    /// <summary>The names of the coefficients, in their order.</summary>
    public TermName[] Names { get; }

    /// <summary>A name of this fit, with the formula's own names spelt out.</summary>
    public TermName Read(string name) => new(name, termKeys, fit.Formula.Named);

    /// <summary>What the formula's own names in a name stand for, in words; empty where it has none.</summary>
    public string DefinitionsIn(TermName asTyped)
    {
        IEnumerable<string> words = asTyped.Parts.SelectMany(part => part.Expression.Names).Select(word => word.Value);
        IReadOnlyDictionary<string, string> definitions = fit.Formula.Definitions;
        string[] used =
        [
            .. words.Distinct().Where(definitions.ContainsKey).Select(word => $"{word} = {definitions[word]}"),
        ];
        return used.Length == 0 ? "" : $"({string.Join(", ", used)})";
    }

    public TermMeaning MeaningOf(TermName name)
    {
        string[] bases = [.. name.Parts.Select(part => BaseLevel(name, part)).OfType<string>()];
        string qualifier = bases.Length == 0 ? "" : $"vs {Wording.List(bases.Order(StringComparer.Ordinal))}";
        string key = ambiguous.Contains(name.Key) || HoldsRowProduct(name) ? name.Text : name.Key;
        foreach (
            double[] ofPart in name.Parts.Select(part => knots.GetValueOrDefault(KeyOf(part.Source))).OfType<double[]>()
        )
        {
            key += string.Concat(ofPart.Select(knot => Invariant($" {knot:R}")));
            qualifier += $" (knots {string.Join(", ", ofPart.Select(knot => Wording.Number(knot, digits: 4)))})";
        }

        return new TermMeaning(key, IsParameter(name) ? "(parameter)" : qualifier.Trim());
    }

    private string KeyOf(Expression expression) => termKeys.KeyOfProduct([expression]);

    /// <summary>Whether it is the model's own d or alpha1, say, and not a column of that name.</summary>
    private bool IsParameter(TermName name) =>
        name.Parts is [{ Expression: Name word, Subscript: "" }]
        && !fit.Formula.Names.Any(column => column.Canonical == word.Canonical);

    /// <summary>Under aggregation, a product that is taken on each row is not the product of the sums.</summary>
    private bool HoldsRowProduct(TermName name) =>
        name.Text.Contains('*', StringComparison.Ordinal) && fit.Formula.Names.Any(word => word.Product is not null);

    /// <summary>The level that a dummy's coefficient is measured from; null where it is from none.</summary>
    private string? BaseLevel(TermName name, TermPart part)
    {
        string factor = KeyOf(part.Source);
        if (part.Subscript == "" || !firstLevels.TryGetValue(factor, out string? first))
        {
            return null;
        }

        return estimatedLevels.Contains((name.TermKey, factor, first)) ? null : first[1..^1];
    }
}
