using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// <c>a:b</c>: the product of each column of a with each column of b, those of a changing fastest. Which dummies a
/// factor brings is up to <see cref="InteractionCoding"/>.
/// </summary>
/// <remarks>
/// Each column's <see cref="Regressor.Argument"/> is the product written out. So it has the lag form of
/// <c>I(a*b)</c>, and like that is not linear in a lagged response.
/// </remarks>
internal sealed class InteractionTerm() : MultiColumnTerm(Symbols.Interaction)
{
    /// <summary>The interaction of two terms, in which a part that they share stands once.</summary>
    public static Expression Of(Expression left, Expression right)
    {
        Expression[] parts = [.. left.Parts.Concat(right.Parts).DistinctBy(part => part.Canonical)];
        if (parts is [var only])
        {
            return only;
        }

        Limits.Check("The number of parts in an interaction", parts.Length, 0, Limits.FormulaDepth);
        var interaction = new Call(string.Join(':', parts.Select(part => part.Text)), Symbols.Interaction, parts);
        if (Array.Exists(parts, part => part is Call { Definition: RationalLagTerm }))
        {
            throw new InputException(
                $"{Wording.Quote(interaction.Text)} cannot be estimated: a rational lag cannot be part of an "
                    + "interaction. Put the product inside it, as in rational(x*z,0,1)."
            );
        }

        return interaction;
    }

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion)
    {
        var coding = InteractionCoding.Of(call, expansion.Terms, expansion.Evaluator.Table);
        Regressor[] ColumnsOf(int place)
        {
            IEnumerable<Regressor> all = TermExpansion.AllColumns(call.Arguments[place], expansion.Evaluator);
            Regressor[] columns = [.. all.Take(Limits.Regressors + 1).Select(AsFactor)];
            return coding.DropsBase[place] && columns.Length > 1 ? columns[1..] : columns;
        }

        Regressor[] products = ColumnsOf(0);
        for (int place = 1; place < call.Arguments.Length; place++)
        {
            Regressor[] earlier = products;
            Regressor[] next = ColumnsOf(place);
            Limits.Check("The number of regressors", earlier.Length * next.Length, 0, Limits.Regressors);
            products = [.. next.SelectMany(_ => earlier, (right, left) => Product(left, right, call))];
        }

        return coding.DropsLast && products.Length > 1 ? products[..^1] : products;
    }

    private static Regressor Product(Regressor left, Regressor right, Call term)
    {
        string name = $"{left.Name}:{right.Name}";
        return new Regressor(name, left.Values.WeightedBy(right.Values), term)
        {
            Argument = new Call(name, Symbols.Times, [left.Argument, right.Argument]),
            IsDeterministic = left.IsDeterministic && right.IsDeterministic,
            ProductOf = [.. left.ProductOf, .. right.ProductOf],
        };
    }

    /// <summary>A part's column, with an argument that is the column itself and not what it is a lag of.</summary>
    private static Regressor AsFactor(Regressor column) =>
        new(column.Name, column.Values, column.Term)
        {
            Argument = AsExpression(column),
            IsDeterministic = column.IsDeterministic,
            ProductOf = [column.Name],
        };

    private static Expression AsExpression(Regressor column)
    {
        if (ReferenceEquals(column.Argument, column.Term) && column.Name != column.Term.Text)
        {
            return new CalendarColumn(column.Name, column.Term);
        }

        Expression Lagged(int lag) => lag == 0 ? column.Argument : ShiftFunction.Lag.Of(column.Argument, lag);
        Expression Weighted(double weight, int j) =>
            Call.Of(Symbols.Times, new Constant(Wording.Number(weight), weight), Lagged(column.FirstLag + j));

        return column.Weights is [1] ? Lagged(column.FirstLag) : Sum([.. column.Weights.Select(Weighted)]);
    }

    /// <summary>Adds by halves, so that a long distributed lag makes no deep tree.</summary>
    private static Expression Sum(Expression[] addends)
    {
        int half = addends.Length / 2;
        return half == 0 ? addends[0] : Call.Infix(Sum(addends[..half]), Symbols.Plus, Sum(addends[half..]));
    }
}
