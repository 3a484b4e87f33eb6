using System.Globalization;
using Backshift.Data;

namespace Backshift.Formulas;

/// <summary>The level of each row of a table, in a column of text or among the values of any expression.</summary>
/// <param name="Codes">Each row's place among the levels; NaN is missing.</param>
/// <param name="Levels">The distinct levels, in no order. Some may have no row.</param>
internal sealed record FactorCells(double[] Codes, string[] Levels)
{
    /// <summary>The place of a row that is missing, or whose level is not among those asked for.</summary>
    public const int Unknown = -1;

    /// <summary>Empty cells that are rarer than this share of the rows are gaps in the record.</summary>
    private const double LeastEmptyShare = 0.1;

    public static FactorCells Of(Expression source, Evaluator evaluator)
    {
        if (TextColumn(source, evaluator.Table) is { } column)
        {
            return new FactorCells(column.Values, column.Levels!);
        }

        Dictionary<double, int> places = [];
        double CodeOf(double value)
        {
            if (double.IsNaN(value))
            {
                return value;
            }

            places.TryAdd(value, places.Count);
            return places[value];
        }

        double[] codes = Array.ConvertAll(evaluator.Evaluate(source), CodeOf);
        return new FactorCells(
            codes,
            [.. places.OrderBy(pair => pair.Value).Select(pair => LevelCodes.Spell(pair.Key))]
        );
    }

    /// <summary>The column that an expression names, if it holds levels and not numbers.</summary>
    public static Column? TextColumn(Expression source, Table table) =>
        source.Bare is Name name && table.Has(name.Value) && table.Find(name.Value) is { Levels: not null } column
            ? column
            : null;

    /// <summary>The levels in order: the empty one, then numbers by size, then texts in ordinal order.</summary>
    public static string[] InOrder(IEnumerable<string> levels)
    {
        static double Rank(string level)
        {
            bool isNumber = double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            return isNumber && double.IsFinite(value) ? value : double.PositiveInfinity;
        }

        return
        [
            .. levels.OrderBy(level => level.Length > 0).ThenBy(Rank).ThenBy(level => level, StringComparer.Ordinal),
        ];
    }

    /// <summary>A row's level; null if it is missing.</summary>
    public string? LevelAt(int row) => double.IsNaN(Codes[row]) ? null : Levels[(int)Codes[row]];

    /// <summary>For each row, the place of its level among some levels, or <see cref="Unknown"/>.</summary>
    public int[] PlacesAmong(string[] wanted)
    {
        var known = new LevelCodes(wanted);
        int[] places = Array.ConvertAll(Levels, level => known.TryFind(level, out int place) ? place : Unknown);
        return Array.ConvertAll(Codes, code => double.IsNaN(code) ? Unknown : places[(int)code]);
    }

    /// <summary>
    /// The levels of the rows in which a response is observed, in no order. A column of promotions is left empty where
    /// there is none, so an empty cell is a level too, unless it is a rare one among several others.
    /// </summary>
    public List<string> LevelsBeside(double[] response)
    {
        var counts = new int[Levels.Length];
        for (int row = 0; row < response.Length; row++)
        {
            if (!double.IsNaN(response[row] + Codes[row]))
            {
                counts[(int)Codes[row]]++;
            }
        }

        List<string> seen = [.. Levels.Where((_, code) => counts[code] > 0)];
        int empty = Array.IndexOf(Levels, LevelCodes.Empty);
        if (empty >= 0 && seen.Count > 2 && counts[empty] < LeastEmptyShare * counts.Sum())
        {
            seen.Remove(LevelCodes.Empty);
        }

        return seen;
    }
}
