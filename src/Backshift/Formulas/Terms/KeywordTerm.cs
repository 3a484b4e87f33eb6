using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// A term that is a bare word and is made from the calendar, so that it is known for any period. It holds no state,
/// and is listed in <see cref="Vocabulary"/>. Its word belongs in <see cref="TermKeywords"/>.
/// </summary>
internal abstract class KeywordTerm(string name)
{
    public string Name => name;

    /// <summary>The values on every row, as part of an expression; null for a term that must stand alone.</summary>
    public virtual double[]? Evaluate(Evaluator evaluator) => null;

    /// <summary>The columns of the word where it stands alone as a term.</summary>
    public virtual IEnumerable<Regressor> Expand(Name term, TermExpansion expansion) => [expansion.SingleColumn(term)];
}
