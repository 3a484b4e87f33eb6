using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// The dummies that an interaction gets, by the rule of S and R (Chambers and Hastie 1992, 2.4.1): a factor leaves out
/// its base level if the interaction without it is within a simpler or earlier term, and otherwise keeps all levels.
/// So <c>x + city:x</c> has differences from the base's slope, and <c>city:x</c> a slope for each level.
/// </summary>
/// <param name="DropsBase">For each part, whether it is a factor that leaves out its first dummy.</param>
/// <param name="DropsLast">
/// Whether the last column goes, because the columns sum to what the model already has. R reports it as NA.
/// </param>
internal sealed record InteractionCoding(bool[] DropsBase, bool DropsLast)
{
    public static InteractionCoding Of(Expression interaction, TermList terms, Table table)
    {
        Expression[] parts = interaction.Parts;
        Expression[] earlier = [.. Earlier(interaction, terms.Items)];
        bool DropsBase(Expression part)
        {
            Expression[] margin = Array.FindAll(parts, other => !ReferenceEquals(other, part));
            return IsCategorical(part, table) && Array.Exists(earlier, term => IsWithin(margin, term.Parts));
        }

        // Full sets of dummies sum to 1, so the columns then sum to the product of the other parts.
        HashSet<string> Numeric(Expression term) => Keys(term.Parts.Where(part => !IsCategorical(part, table)));
        HashSet<string> own = Numeric(interaction);
        bool sumsToConstant = own.Count == 0 && terms.Constant != false;
        bool isSumSpanned = sumsToConstant || Array.Exists(earlier, term => own.SetEquals(Numeric(term)));

        bool[] dropsBase = Array.ConvertAll(parts, DropsBase);
        bool hasFullSets = own.Count < parts.Length && !dropsBase.Contains(true);
        return new InteractionCoding(dropsBase, DropsLast: hasFullSets && isSumSpanned);
    }

    /// <summary>Whether a part of a formula that has learnt its levels is a set of dummies.</summary>
    public static bool IsCategorical(Expression part, Table table) =>
        part.Levels is not null || (part is Name name && name.KeywordIn(table) is SeasonTerm);

    public bool Matches(InteractionCoding other) =>
        DropsLast == other.DropsLast && DropsBase.SequenceEqual(other.DropsBase);

    /// <summary>The terms with fewer parts, and those with as many that stand before the interaction.</summary>
    private static IEnumerable<Expression> Earlier(Expression interaction, Expression[] terms)
    {
        int degree = interaction.Parts.Length;
        IEnumerable<Expression> before = terms.TakeWhile(term => !ReferenceEquals(term, interaction));
        return terms
            .Where(term => term.Parts.Length < degree)
            .Concat(before.Where(term => term.Parts.Length == degree));
    }

    /// <summary>Whether each part of a margin is one of a term's parts, or lies in a range of lags that is.</summary>
    private static bool IsWithin(Expression[] margin, Expression[] parts)
    {
        int PlaceOf(Expression wanted)
        {
            int same = Array.FindIndex(parts, part => part.Canonical == wanted.Canonical);
            return same >= 0 ? same : Array.FindIndex(parts, part => ShiftFunction.Includes(part, wanted));
        }

        // One range does not hold the product of two of its lags, so each needs a place of its own.
        return margin.Select(PlaceOf).Where(place => place >= 0).Distinct().Count() == margin.Length;
    }

    private static HashSet<string> Keys(IEnumerable<Expression> parts) => [.. parts.Select(part => part.Canonical)];
}
