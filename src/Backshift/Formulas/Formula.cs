namespace Backshift.Formulas;

/// <summary>
/// What to model: <c>response</c>, <c>response ~ term + term</c> or <c>response ~ terms | instruments</c>, where <c>- 1</c> drops
/// the constant. A string converts to a formula implicitly.
/// </summary>
public sealed class Formula
{
    private readonly string text;

    private Formula(string text, Expression response, TermList terms, TermList? instruments)
    {
        this.text = text;
        Response = response;
        Terms = terms;
        Instruments = instruments;
    }

    /// <summary>The names of the columns that the formula needs, each once, the response's first.</summary>
    public IReadOnlyList<string> ColumnNames => field ??=
        ColumnsAmong(Expressions.SelectMany(e => e.Names).SelectMany(name => name.Product?.Names ?? [name]));

    /// <summary>
    /// The columns that are evaluated: the same, but with a product of single rows in place of its factors.
    /// </summary>
    internal IReadOnlyList<string> Variables => field ??= ColumnsAmong(Expressions.SelectMany(e => e.Names));

    internal Expression Response { get; }

    internal TermList Terms { get; }

    internal TermList? Instruments { get; }

    internal IEnumerable<Expression> Expressions => [Response, .. Terms.Items, .. Instruments?.Items ?? []];

    /// <summary>The same as <see cref="Parse"/>.</summary>
    public static implicit operator Formula(string text) => Parse(text);

    /// <summary>Reads a formula.</summary>
    /// <exception cref="InputException">The text is not a formula; the message shows where.</exception>
    public static Formula Parse(string text)
    {
        var parser = new ExpressionParser(text);
        Expression response = parser.Sum();
        bool hasTerms = parser.Take('~');
        TermList terms = hasTerms ? TermList.Parse(parser) : TermList.Empty;
        TermList? instruments = hasTerms && parser.Take('|') ? TermList.Parse(parser) : null;
        parser.RequireEnd();
        return response.Names.Any()
            ? new Formula(text.Trim(), response, terms, instruments)
            : throw new InputException($"The response {Wording.Quote(response.Text)} names no column. Put a name that starts with a digit in back quotes.");
    }

    /// <summary>The formula as it was typed.</summary>
    public override string ToString() => text;

    /// <summary>The formula whose response is one column, whatever its name.</summary>
    internal static Formula OfColumn(string name)
    {
        bool plain = name.Length > 0 && char.IsLetter(name[0]) && name.All(char.IsLetterOrDigit);
        string text = plain ? name : $"`{name}`";
        return new Formula(text, new Name(text, name), TermList.Empty, null);
    }

    /// <summary>The same formula with other terms on its right side.</summary>
    internal Formula WithTerms(TermList terms) => Compose(Response, terms, Instruments);

    /// <summary>The same formula with another left side.</summary>
    internal Formula WithResponse(string response) => Compose(Parse(response).Response, Terms, Instruments);

    /// <summary>The formula with the same text, and each of its expressions in another form.</summary>
    internal Formula Rewrite(Converter<Expression, Expression> rewrite)
    {
        TermList Rewritten(TermList terms) => terms with { Items = Array.ConvertAll(terms.Items, rewrite) };
        return new Formula(text, rewrite(Response), Rewritten(Terms), Instruments is null ? null : Rewritten(Instruments));
    }

    private static string[] ColumnsAmong(IEnumerable<Name> names) =>
        [.. names.Where(name => !name.Is("trend") && !name.Is("season")).Select(name => name.Value).Distinct()];

    private static Formula Compose(Expression response, TermList terms, TermList? instruments)
    {
        string right = terms.ToString() + (instruments is null ? "" : $" | {instruments}");
        return new Formula(response.Text + (right == "1" && terms.Constant is null ? "" : $" ~ {right}"), response, terms, instruments);
    }
}
