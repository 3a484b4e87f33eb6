namespace Backshift.Formulas;

/// <summary>The right side of a formula. <paramref name="Constant"/> is true after "+ 1", false after "- 1" or "+ 0", and null where the family decides.</summary>
internal sealed record TermList(Expression[] Items, bool? Constant)
{
    public static TermList Empty { get; } = new([], null);

    public static TermList Parse(string text)
    {
        var parser = new ExpressionParser(text);
        TermList terms = Parse(parser);
        parser.RequireEnd();
        return terms;
    }

    public static TermList Parse(ExpressionParser parser)
    {
        List<Expression> items = [];
        bool? constant = null;
        bool minus = parser.Take('-');
        do
        {
            Expression term = parser.Product();
            if (term is Constant { Value: 1 } || (term is Constant { Value: 0 } && !minus))
            {
                constant = !minus && term is Constant { Value: 1 };
            }
            else if (minus || term is Formulas.Constant or Call { Function: "" or "*" or "/" or "^" or "neg" })
            {
                throw new InputException($"{Wording.Quote((minus ? "-" : "") + term.Text)} is not a term. Write arithmetic inside I(), as in I(a*b), and a name with signs in back quotes.");
            }
            else
            {
                items.Add(term);
            }

            minus = parser.Take('-');
        }
        while (minus || parser.Take('+'));

        return new TermList([.. items], constant);
    }

    public override string ToString() =>
        (Items.Length == 0 ? "1" : string.Join(" + ", Items.Select(item => item.Text))) + (Constant == false ? " - 1" : Constant == true && Items.Length > 0 ? " + 1" : "");
}
