namespace Backshift.Formulas;

/// <summary>
/// The function that is 1 where its argument has one level, and 0 where it has another. It cannot be typed. It makes
/// each dummy of a factor an expression of its own, which has its own lag form and multiplier.
/// </summary>
/// <param name="subscript">The level in square brackets.</param>
internal sealed class LevelIndicator(string subscript) : FormulaFunction(subscript)
{
    public string Level => Name[1..^1];

    public static string Subscript(string level) => $"[{level}]";

    public static bool IsSubscript(string function) => function.StartsWith('[');

    /// <summary>The dummy of the level at one place, in a row whose own level is at another, or is unknown.</summary>
    public static double Value(int placeOfRow, int place)
    {
        if (placeOfRow == FactorCells.Unknown)
        {
            return double.NaN;
        }

        return placeOfRow == place ? 1 : 0;
    }

    public override double[] Evaluate(Call call, Evaluator evaluator)
    {
        var cells = FactorCells.Of(call.Arguments[0], evaluator);
        int place = Array.IndexOf(cells.Levels, Level);
        return Array.ConvertAll(cells.PlacesAmong(cells.Levels), own => Value(own, place));
    }
}
