using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>The name of a column, of a <see cref="KeywordTerm"/> or, in a restriction, of a coefficient.</summary>
/// <param name="Text">The name as typed, perhaps in back quotes.</param>
/// <param name="Value">The name without them.</param>
internal sealed record Name(string Text, string Value) : Expression(Text)
{
    /// <summary>The product of columns that <see cref="RowProducts"/> gave this name, if any.</summary>
    public Expression? Product { get; init; }

    public override string Canonical => $"`{Value.ToUpperInvariant()}`";

    public override IEnumerable<Name> Names => [this];

    /// <summary>The built-in term that is spelt like this name, if any. Back quotes always mean a column.</summary>
    public KeywordTerm? Keyword => Vocabulary.FindKeyword(Text);

    /// <summary>The built-in term that the name means on a table. A column of the same name comes first.</summary>
    public KeywordTerm? KeywordIn(Table table) => Keyword is { } keyword && !table.Has(Value) ? keyword : null;
}
