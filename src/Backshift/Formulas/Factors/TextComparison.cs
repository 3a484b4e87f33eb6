using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>
/// <c>city=="yes"</c> or <c>city!="yes"</c>. The call learns the column's <see cref="Expression.Levels"/>, so that an
/// empty cell and a level that was never seen mean what they do in a factor.
/// </summary>
/// <param name="Call">The comparison.</param>
/// <param name="Source">The side that has levels.</param>
/// <param name="Level">The level on the other side.</param>
internal sealed record TextComparison(Call Call, Expression Source, string Level)
{
    /// <summary>The comparison that an expression is; null if it is none.</summary>
    public static TextComparison? Of(Expression expression)
    {
        if (
            expression is not Call { Function: Symbols.Equal or Symbols.Unequal, Arguments: [var left, var right] } call
        )
        {
            return null;
        }

        if (right.Bare is TextLiteral level)
        {
            return new TextComparison(call, left, level.Value);
        }

        return left.Bare is TextLiteral leading ? new TextComparison(call, right, leading.Value) : null;
    }

    /// <summary>
    /// The levels up to the sample's last response. Rows before the sample count too, since a lag may read them.
    /// </summary>
    /// <exception cref="InputException">The quoted level is not among them.</exception>
    public string[] LevelsIn(Table table, Column response)
    {
        int last = Enumerable
            .Range(0, table.RowCount)
            .Where(row => !response.IsEmptyAt(row) && table.PeriodOf(row) < table.Sample.End)
            .Select(table.PeriodOf)
            .DefaultIfEmpty(-1)
            .Max();
        var counted = new double[table.RowCount];
        for (int row = 0; row < counted.Length; row++)
        {
            counted[row] = table.PeriodOf(row) <= last ? 0 : double.NaN;
        }

        string[] levels = FactorCells.InOrder(FactorCells.Of(Source, new Evaluator(table)).LevelsBeside(counted));
        if (last >= 0 && !levels.Contains(Level))
        {
            throw new InputException(
                $"{Wording.Quote(Source.Text)} never has the level {Wording.Quote(Level)} in the sample, "
                    + $"so {Wording.Quote(Call.Text)} never varies. Its levels are {FactorLevels.Listed(levels)}."
            );
        }

        return levels;
    }

    public double[] Evaluate(Evaluator evaluator)
    {
        var cells = FactorCells.Of(Source, evaluator);
        string[] levels = Call.Levels ?? cells.Levels;
        int place = Array.IndexOf(levels, Level);
        double[] equal = Array.ConvertAll(cells.PlacesAmong(levels), own => LevelIndicator.Value(own, place));
        return Call.Function == Symbols.Equal ? equal : Array.ConvertAll(equal, value => 1 - value);
    }
}
