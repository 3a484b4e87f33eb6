namespace Backshift.Formulas;

/// <summary>The terms of a formula's right side, or of the part after its bar.</summary>
/// <param name="Items">The terms, without the constant.</param>
/// <param name="Constant">True after "+ 1", false after "- 1" or "+ 0", and null where the family decides.</param>
internal sealed record TermList(Expression[] Items, bool? Constant)
{
    public static TermList Empty { get; } = new([], Constant: null);

    /// <summary>What a family must be able to take to fit these terms, beyond regressors.</summary>
    public DesignFeatures Needs
    {
        get
        {
            DesignFeatures needs = DesignFeatures.None;
            foreach (Expression term in Items)
            {
                if (term is Call call)
                {
                    needs |= call.Definition.Needs;
                }
            }

            return needs;
        }
    }

    public bool HasRationalLag => Needs.HasFlag(DesignFeatures.RationalLags);

    /// <summary>Reads a text that holds terms and nothing else.</summary>
    public static TermList Parse(string text, NamedExpressions? named = null)
    {
        var parser = new ExpressionParser(text) { Named = named ?? NamedExpressions.None };
        TermList terms = Parse(parser);
        parser.RequireEnd();
        return terms;
    }

    /// <summary>Reads terms for as long as a sign leads to another.</summary>
    public static TermList Parse(ExpressionParser parser)
    {
        var items = new TermAlgebra();
        bool? constant = null;
        bool isSubtracted = parser.Take('-');
        do
        {
            Expression term = parser.Term();
            if (term is Constant { Value: 1 })
            {
                constant = !isSubtracted;
            }
            else if (term is Constant { Value: 0 } && !isSubtracted)
            {
                constant = false;
            }
            else if (isSubtracted)
            {
                items.Remove(term);
            }
            else
            {
                items.Add(term);
            }

            isSubtracted = parser.Take('-');
        } while (isSubtracted || parser.Take('+'));

        return new TermList(items.Terms, constant);
    }

    public override string ToString()
    {
        string terms = Items.Length == 0 ? "1" : string.Join(" + ", Items.Select(item => item.Text));
        return Constant switch
        {
            false => terms + " - 1",
            true when Items.Length > 0 => terms + " + 1",
            _ => terms,
        };
    }
}
