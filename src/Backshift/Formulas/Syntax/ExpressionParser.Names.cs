namespace Backshift.Formulas;

// The definitions at the head of a formula.
internal sealed partial class ExpressionParser
{
    /// <summary>The names that stand for expressions from the present place on.</summary>
    public NamedExpressions Named { get; set; } = NamedExpressions.None;

    /// <summary>The text that has not been read.</summary>
    public string Rest => source[position..].Trim();

    /// <summary>Reads any definitions into <see cref="Named"/>.</summary>
    public void ReadDefinitions()
    {
        while (TakeDefinedName() is { } name)
        {
            Named = Named.With(name, Comparison());
            if (!Take(';'))
            {
                throw Error($"';' after the definition of {Wording.Quote(name.Value)}, and then the formula,");
            }
        }
    }

    /// <summary>A word, or a name in back quotes, whatever it may stand for; null if neither comes next.</summary>
    public Name? TakeName()
    {
        if (Take('`'))
        {
            return QuotedName();
        }

        if (!char.IsLetter(Peek()) && Peek() != '_')
        {
            return null;
        }

        string word = Word();
        return new Name(word, word);
    }

    /// <summary>Passes over a name and its equals sign, if they come next.</summary>
    private Name? TakeDefinedName()
    {
        int start = position;
        if (TakeName() is { } name && Take('=') && Peek() != '=')
        {
            return name;
        }

        position = start;
        return null;
    }
}
