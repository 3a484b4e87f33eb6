using System.ComponentModel;

namespace Backshift.Formulas;

/// <summary>
/// What to model: <c>response</c>, <c>response ~ term + term</c> or <c>response ~ terms | instruments</c>, where
/// <c>- 1</c> drops the constant. A string converts to a formula implicitly.
/// </summary>
/// <remarks>
/// Definitions may come first, each ended by a semicolon: <c>growth = diff(log(gdp)); growth ~ lag(growth,1)</c>.
/// </remarks>
[TypeConverter(typeof(TextSettingConverter))]
[JsonConverter(typeof(BackshiftJsonConverter<Formula>))]
public sealed class Formula : IEquatable<Formula>
{
    private Formula(string text, NamedExpressions named, Expression response, TermList terms, TermList? instruments)
    {
        Text = text;
        Named = named;
        Response = response;
        Terms = terms;
        Instruments = instruments;
    }

    [JsonConstructor]
    internal Formula(string? text)
        : this(Parse(text ?? throw new InputException("A formula needs its Text."))) { }

    private Formula(Formula parsed)
        : this(parsed.Text, parsed.Named, parsed.Response, parsed.Terms, parsed.Instruments) { }

    /// <summary>The names of the columns that the formula needs, each once, the response's first.</summary>
    public IReadOnlyList<string> ColumnNames =>
        field ??= ColumnsAmong(Names.SelectMany(name => name.Product?.Names ?? [name]));

    /// <summary>The names that the formula defines, each with the expression that it stands for, in order.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, string> Definitions => field ??= Named.ToDictionary().AsReadOnly();

    /// <summary>
    /// The columns that are evaluated: the same, but with a product of single rows in place of its factors.
    /// </summary>
    internal IReadOnlyList<string> Variables => field ??= ColumnsAmong(Names);

    [JsonInclude]
    internal string Text { get; }

    internal NamedExpressions Named { get; }

    internal Expression Response { get; }

    internal TermList Terms { get; }

    /// <summary>The terms after the bar; null where there is none.</summary>
    internal TermList? Instruments { get; }

    /// <summary>The names of series in all parts of the formula, from left to right.</summary>
    internal IEnumerable<Name> Names => field ??= Expressions.SelectMany(expression => expression.Names).ToArray();

    /// <summary>How many periods back any part of the formula reaches, at most.</summary>
    internal int Reach => Expressions.Max(expression => expression.Reach);

    /// <summary>The times of the pulses, steps and ramps in all parts of the formula.</summary>
    internal IEnumerable<TimeLiteral> Times =>
        field ??= Expressions.SelectMany(expression => expression.Times).ToArray();

    /// <summary>The left side, the terms and those after the bar.</summary>
    internal IEnumerable<Expression> Expressions => field ??= [Response, .. Terms.Items, .. Instruments?.Items ?? []];

    /// <summary>The texts in quotes in all parts of the formula.</summary>
    internal IEnumerable<TextLiteral> Texts =>
        field ??= Expressions.SelectMany(expression => expression.Subexpressions).OfType<TextLiteral>().ToArray();

    /// <summary>The terms on both sides of the bar, with the parts of each interaction in its place.</summary>
    internal IEnumerable<Expression> Parts => field ??= Expressions.Skip(1).SelectMany(term => term.Parts).ToArray();

    /// <summary>The same as <see cref="Parse"/>.</summary>
    public static implicit operator Formula(string text) => Parse(text);

    /// <summary>Reads a formula.</summary>
    /// <exception cref="InputException">The text is not a formula; the message shows where.</exception>
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var parser = new ExpressionParser(text);
        parser.ReadDefinitions();
        Expression response = parser.Comparison();
        TermList terms = TermList.Empty;
        TermList? instruments = null;
        if (parser.Take('~'))
        {
            terms = TermList.Parse(parser);
            instruments = parser.Take('|') ? TermList.Parse(parser) : null;
        }

        parser.RequireEnd();
        var formula = new Formula(text.Trim(), parser.Named, response, terms, instruments);
        if (!formula.Named.IsEmpty)
        {
            NamedExpressions.RequireModerate([response, .. formula.Parts.DistinctBy(part => part.Text)]);
        }

        if (!response.Names.Any())
        {
            throw new InputException(
                $"The response {Wording.Quote(response.Text)} names no column. "
                    + "Put a name that starts with a digit in back quotes."
            );
        }

        return formula;
    }

    /// <summary>
    /// The formula in which a name stands for an expression, and is printed in its place: in coefficients, restrictions
    /// and multipliers. The definition becomes part of the formula's text, after any that it has.
    /// </summary>
    /// <param name="name">A name that no column has; in back quotes if it has spaces or signs.</param>
    /// <param name="expression">What it stands for, such as <c>diff(log(gdp))</c>. It may use earlier names.</param>
    /// <exception cref="InputException">Either cannot be read, or the name is taken or circular.</exception>
    public Formula Let(string name, string expression)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(expression);
        var nameParser = new ExpressionParser(name);
        if (nameParser.TakeName() is not { } defined || nameParser.Rest.Length > 0)
        {
            throw new InputException(
                $"{Wording.Quote(name)} is not a name. Start with a letter, or put it in back quotes."
            );
        }

        var meaningParser = new ExpressionParser(expression);
        Expression meaning = meaningParser.Comparison();
        meaningParser.RequireEnd();

        var own = new ExpressionParser(Text);
        own.ReadDefinitions();
        return Parse(Named.Text + NamedExpressions.Spell(defined, meaning) + own.Rest);
    }

    /// <summary>The formula as it was typed.</summary>
    public override string ToString() => Text;

    /// <summary>Whether the two were typed alike, but for spaces at their ends.</summary>
    public bool Equals(Formula? other) => Text == other?.Text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Formula);

    /// <inheritdoc/>
    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The formula whose response is one column, whatever its name.</summary>
    internal static Formula OfColumn(string name)
    {
        bool isPlain = name.Length > 0 && char.IsLetter(name[0]) && name.All(char.IsLetterOrDigit);
        string text = isPlain ? name : $"`{name}`";
        return new Formula(text, NamedExpressions.None, new Name(text, name), TermList.Empty, instruments: null);
    }

    /// <summary>
    /// For a model of several series, the formula of each one that the left side lists between plus signs.
    /// </summary>
    /// <exception cref="InputException">The list has a minus sign, or a term that names no column.</exception>
    internal Formula[] ListedSeries() => [.. Summands(Response).Select(series => Compose(series, Terms, Instruments))];

    /// <summary>The same formula with another left side.</summary>
    internal Formula WithResponse(string response) =>
        Compose(Parse(Named.Text + response).Response, Terms, Instruments);

    /// <summary>The same formula with other terms on its right side.</summary>
    internal Formula WithTerms(TermList terms) => Compose(Response, terms, Instruments);

    /// <summary>The same formula with other terms after its bar.</summary>
    internal Formula WithTermsAfterBar(TermList terms) => Compose(Response, Terms, terms);

    /// <summary>The formula with the same text, and each of its expressions in another form.</summary>
    internal Formula Rewrite(Converter<Expression, Expression> rewrite) => Rewrite(rewrite(Response), rewrite);

    /// <summary>The same, with the left side as it is.</summary>
    internal Formula RewriteTerms(Converter<Expression, Expression> rewrite) => Rewrite(Response, rewrite);

    /// <summary>The same, with each of <see cref="Parts"/> in another form.</summary>
    internal Formula RewriteParts(Converter<Expression, Expression> rewrite) =>
        RewriteTerms(term =>
            term is Call { Function: Symbols.Interaction } interaction
                ? interaction with
                {
                    Arguments = Array.ConvertAll(interaction.Arguments, rewrite),
                }
                : rewrite(term)
        );

    private Formula Rewrite(Expression response, Converter<Expression, Expression> rewrite)
    {
        TermList Rewritten(TermList terms) => terms with { Items = Array.ConvertAll(terms.Items, rewrite) };

        TermList? instruments = Instruments is null ? null : Rewritten(Instruments);
        return new Formula(Text, Named, response, Rewritten(Terms), instruments);
    }

    private static IEnumerable<Expression> Summands(Expression list)
    {
        if (list is Call { Function: Symbols.Minus })
        {
            throw new InputException(
                $"Plus signs list the series, so {Wording.Quote(list.Text)} is unclear. Put a difference in brackets."
            );
        }

        if (!list.Names.Any())
        {
            throw new InputException($"The series {Wording.Quote(list.Text)} names no column.");
        }

        return list is Call { Function: Symbols.Plus } sum ? sum.Arguments.SelectMany(Summands) : [list];
    }

    private static string[] ColumnsAmong(IEnumerable<Name> names) =>
        [.. names.Where(name => name.Keyword is null).Select(name => name.Value).Distinct()];

    /// <summary>A formula from its parts, with the text that would be typed for it.</summary>
    private Formula Compose(Expression response, TermList terms, TermList? instruments)
    {
        string text = Named.Text + response.Text;
        if (terms.Items.Length > 0 || terms.Constant is not null || instruments is not null)
        {
            text += $" ~ {terms}";
        }

        if (instruments is not null)
        {
            text += $" | {instruments}";
        }

        return new Formula(text, Named, response, terms, instruments);
    }
}
