using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>Judges whether a <see cref="TimePattern"/> can read some cells, lest one be asked for in vain.</summary>
internal static partial class PatternFit
{
    /// <summary>This share of the cells must have one shape. The rest may be notes.</summary>
    private const double LeastShareAlike = 0.9;

    /// <summary>Whether the cells differ only in the fields of a pattern, of which one can be a year.</summary>
    public static bool IsPossible(IEnumerable<string> cells)
    {
        string[] filled = [.. cells.Where(cell => cell.Length is > 0 and <= ColumnSpelling.LongestText)];
        string[] usual = filled.GroupBy(ShapeOf).MaxBy(group => group.Count())?.ToArray() ?? [];
        return usual.Length > 0 && usual.Length >= LeastShareAlike * filled.Length && HasOneTime(usual[0]);
    }

    private static string ShapeOf(string cell) => Field().Replace(WithMonthsMarked(cell), "0");

    private static string WithMonthsMarked(string cell) =>
        Word().Replace(cell, word => MonthNames.InAnyLanguage(word.ValueSpan) > 0 ? "\n" : word.Value);

    /// <summary>A pattern needs a year, and has no room for a second year or month.</summary>
    private static bool HasOneTime(string cell)
    {
        int months = WithMonthsMarked(cell).Count(sign => sign == '\n');
        int fields = Number().Count(cell) + months;
        bool mayHaveYear = LongNumber().IsMatch(cell) || (fields > 1 && TwoDigits().IsMatch(cell));
        return mayHaveYear && months <= 1 && !TwoYears().IsMatch(cell);
    }

    /// <summary>A number, a day of the week or a half of the day.</summary>
    [GeneratedRegex(@"[0-9]+|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:[a-z]*day)?\b|[AP]M\b")]
    private static partial Regex Field();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex("[0-9]{2}")]
    private static partial Regex TwoDigits();

    /// <summary>Four digits, or two that are marked as a year's, as in CY19.</summary>
    [GeneratedRegex("[0-9]{4}|Y ?[0-9]{2}")]
    private static partial Regex LongNumber();

    [GeneratedRegex("(?<![0-9])(?:19|20)[0-9]{2}[^0-9](?:.*[^0-9])?(?:19|20)[0-9]{2}(?![0-9])")]
    private static partial Regex TwoYears();
}
