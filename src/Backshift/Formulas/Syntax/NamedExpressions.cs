namespace Backshift.Formulas;

/// <summary>
/// The definitions at the head of a formula, as in <c>growth = diff(log(gdp)); growth ~ lag(growth,1)</c>. Where a name
/// is used, the parser puts its expression, spelt as the name. So all else sees what it means, and prints the name.
/// </summary>
internal sealed class NamedExpressions
{
    private readonly Definition[] definitions;

    private NamedExpressions(Definition[] definitions) => this.definitions = definitions;

    public static NamedExpressions None { get; } = new([]);

    public bool IsEmpty => definitions.Length == 0;

    /// <summary>The definitions as they stand before the rest of a formula; empty where there are none.</summary>
    public string Text => string.Concat(definitions.Select(each => Spell(each.Name, each.Meaning)));

    /// <summary>One definition as it is typed.</summary>
    public static string Spell(Name name, Expression meaning) => $"{name.Text} = {meaning.Text}; ";

    /// <summary>Refuses expressions that pass the limits of a formula, once their names are spelt out.</summary>
    public static void RequireModerate(IEnumerable<Expression> expressions)
    {
        IEnumerable<Expression> nodes = expressions.SelectMany(expression => expression.Subexpressions);
        int size = nodes.Take(Limits.FormulaLength + 1).Count();
        Limits.Check("The length of the formula with its names spelt out", size, 0, Limits.FormulaLength);
        Limits.Check("The nesting of the formula", expressions.Max(Depth), 0, Limits.FormulaDepth);
    }

    /// <summary>Each name, and the text of what it stands for, in order.</summary>
    public Dictionary<string, string> ToDictionary() =>
        definitions.ToDictionary(each => each.Name.Value, each => each.Meaning.Text, StringComparer.OrdinalIgnoreCase);

    /// <summary>These definitions and one more.</summary>
    /// <exception cref="InputException">The name is taken, or it was used before it had a meaning.</exception>
    public NamedExpressions With(Name name, Expression meaning)
    {
        RequireModerate([meaning]);
        string quoted = Wording.Quote(name.Value);
        bool UsesName(Expression expression) => expression.Names.Any(used => used.Canonical == name.Canonical);

        if (Vocabulary.FindKeyword(name.Value) is not null || Find(name) is not null)
        {
            throw new InputException($"The name {quoted} already has a meaning in the formula. Choose another.");
        }

        if (UsesName(meaning))
        {
            throw new InputException(
                $"The name {quoted} is defined by itself, so it is circular or hides a column. Choose another."
            );
        }

        if (Array.Find(definitions, earlier => UsesName(earlier.Meaning)) is { } user)
        {
            throw new InputException(
                $"{Wording.Quote(user.Name.Value)} uses {quoted} before it is defined. "
                    + "Define that first, under a name that no column has."
            );
        }

        if (meaning.Bare is Call { Definition: ShiftFunction, Arguments: [_, Call { Function: Symbols.Range }] })
        {
            throw new InputException(
                $"The name {quoted} cannot stand for a range of lags. Name the series, and take the lags of that name."
            );
        }

        return new NamedExpressions([.. definitions, new Definition(name, meaning)]);
    }

    /// <summary>What a name stands for, spelt as the name; the name itself if it has no definition.</summary>
    public Expression Resolve(Name name)
    {
        Expression? meaning = Find(name)?.Meaning.Bare;
        return meaning switch
        {
            null => name,
            Name { Keyword: null } or Call { Definition: MultiColumnTerm } => meaning with { Text = name.Text },

            // A keyword is known by its spelling, which must therefore stay.
            Name => new Call(name.Text, Symbols.Named, [meaning]),
            _ => new Call(name.Text, Symbols.Named, [meaning with { Text = name.Text }]),
        };
    }

    /// <summary>Refuses a name that is also a column's.</summary>
    public void RequireNoColumn(Func<string, bool> isColumn)
    {
        if (Array.Find(definitions, each => isColumn(each.Name.Value)) is { } hiding)
        {
            throw new InputException(
                $"The name {Wording.Quote(hiding.Name.Value)} would hide the column of that name. Choose another."
            );
        }
    }

    private static int Depth(Expression expression) => expression.Bare is Call call ? 1 + call.Arguments.Max(Depth) : 0;

    private Definition? Find(Name name) =>
        IsEmpty ? null : Array.Find(definitions, each => each.Name.Canonical == name.Canonical);

    private sealed record Definition(Name Name, Expression Meaning);
}
