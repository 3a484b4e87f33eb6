namespace Backshift.Formulas;

/// <summary>
/// Collects the terms of a right side by the rules of Wilkinson and Rogers (1973): <c>a:b</c> is an interaction,
/// <c>a*b</c> is <c>a + b + a:b</c>, both distribute over brackets, and a minus sign takes a term out again.
/// </summary>
/// <remarks>Terms stay in the order typed, so a list that is printed reads back the same.</remarks>
internal sealed class TermAlgebra
{
    private readonly List<Expression> terms = [];
    private readonly HashSet<string> keys = [];

    /// <summary>The keys of the terms that were typed by themselves.</summary>
    private readonly HashSet<string> typedKeys = [];

    public Expression[] Terms => [.. terms];

    /// <summary>A spelling that equal terms share, whatever the order of their parts.</summary>
    public static string KeyOf(Expression term) =>
        string.Join(':', term.Parts.Select(part => part.Canonical).Order(StringComparer.Ordinal));

    /// <summary>Adds the terms that some typed text stands for, less those that are already there.</summary>
    public void Add(Expression typed)
    {
        Expression[] expanded = Expand(typed, whole: typed);

        // A plain term that is typed twice is a slip, which stays for the family to refuse by name.
        bool isPlain = expanded is [var only] && ReferenceEquals(only, typed);
        if (isPlain && !typedKeys.Add(KeyOf(typed)))
        {
            terms.Add(typed);
            return;
        }

        Include(expanded);
    }

    /// <summary>Takes out the terms that some typed text stands for, each of which must be there.</summary>
    public void Remove(Expression typed)
    {
        foreach (string key in Expand(typed, whole: typed).Select(KeyOf))
        {
            if (!keys.Remove(key))
            {
                throw NotATerm("-" + typed.Text, "A minus sign takes out a term that stands before it. ");
            }

            typedKeys.Remove(key);
            terms.RemoveAll(term => KeyOf(term) == key);
        }
    }

    private static Expression[] Expand(Expression node, Expression whole)
    {
        Expression[] Side(int side) => Expand(((Call)node).Arguments[side], whole);

        return node switch
        {
            Call { Function: Symbols.Brackets, Arguments: [Call { Definition: ComparisonOperator }] } => [node],
            Call { Function: Symbols.Brackets } => Side(0),
            Call { Function: Symbols.Plus } => Union(Side(0), Side(1)),
            Call { Function: Symbols.Minus } difference => Without(Side(0), difference.Arguments[1]),
            Call { Function: Symbols.Range } => Interactions(Side(0), Side(1), node),
            Call { Function: Symbols.Times } => Crossed(Side(0), Side(1), node),
            Constant or TextLiteral or Call { IsArithmetic: true } => throw NotATerm(whole.Text),
            _ => [node],
        };
    }

    private static Expression[] Union(params Expression[][] lists)
    {
        var union = new TermAlgebra();
        Array.ForEach(lists, union.Include);
        return union.Terms;
    }

    private static Expression[] Without(Expression[] terms, Expression removed)
    {
        var rest = new TermAlgebra();
        rest.Include(terms);
        rest.Remove(removed);
        return rest.Terms;
    }

    private static Expression[] Crossed(Expression[] left, Expression[] right, Expression typed) =>
        [.. Union(left, right, Interactions(left, right, typed)).OrderBy(term => term.Parts.Length)];

    private static Expression[] Interactions(Expression[] left, Expression[] right, Expression typed)
    {
        if (left is [var one] && right is [var other] && KeyOf(one) == KeyOf(other))
        {
            throw new InputException(
                $"{Wording.Quote(typed.Text)} crosses a term with itself, which adds nothing. "
                    + "Write a square inside I(), as in I(x^2)."
            );
        }

        RequireFewEnough(left.Length * right.Length);
        return Union([.. left.SelectMany(_ => right, InteractionTerm.Of)]);
    }

    private static void RequireFewEnough(int count) => Limits.Check("The number of terms", count, 0, Limits.Regressors);

    private static InputException NotATerm(string typed, string reason = "") =>
        new(
            $"{Wording.Quote(typed)} is not a term. {reason}"
                + "Write arithmetic inside I(), as in I(a*b), and a name with signs in back quotes."
        );

    private void Include(Expression[] more)
    {
        terms.AddRange(more.Where(term => keys.Add(KeyOf(term))));
        RequireFewEnough(terms.Count);
    }
}
