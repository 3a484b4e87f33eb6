namespace Backshift.Formulas;

/// <summary>
/// <c>factor(x)</c>, and a text column standing alone: a dummy for each of the term's <see cref="Expression.Levels"/>
/// but the first, which is the base.
/// </summary>
internal sealed class FactorTerm() : MultiColumnTerm("factor")
{
    /// <summary>The expression whose values are a factor's levels.</summary>
    public static Expression Source(Expression term)
    {
        if (term is not Call call)
        {
            return term;
        }

        if (TextComparison.Of(call) is { } comparison)
        {
            return comparison.Source;
        }

        call.RequireArguments(least: 1, most: 1, "factor(x)");
        return call.Arguments[0];
    }

    /// <summary>
    /// The dummies of a term. They are missing in a row whose level the term has not learnt. A term with one level
    /// keeps its dummy, so that each family treats it as it does any regressor that never varies.
    /// </summary>
    public static IEnumerable<Regressor> Dummies(Expression term, TermExpansion expansion)
    {
        Expression source = Source(term);
        var cells = FactorCells.Of(source, expansion.Evaluator);
        string[] levels = term.Levels ?? throw Unlearnt(term);
        int[] places = cells.PlacesAmong(levels);
        Regressor Dummy(int place)
        {
            var values = new double[places.Length];
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = LevelIndicator.Value(places[row], place);
            }

            string subscript = LevelIndicator.Subscript(levels[place]);
            var indicator = new Call(term.Text + subscript, subscript, [source]);
            return new Regressor(indicator.Text, values, term) { Argument = indicator };
        }

        int first = levels.Length == 1 || expansion.StandsForConstant(term) ? 0 : 1;
        return Enumerable.Range(first, levels.Length - first).Select(Dummy);
    }

    public override IEnumerable<Regressor> Expand(Call call, TermExpansion expansion) => Dummies(call, expansion);

    private static InputException Unlearnt(Expression term) =>
        new($"The levels of {Wording.Quote(term.Text)} are not known. Fit the model again.");
}
