using System.Text.RegularExpressions;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Cells that seem meant as times, but cannot be read. Their rows may be in any order, so they are never quietly taken
/// as they stand.
/// </summary>
internal static partial class UnreadableTimes
{
    /// <summary>
    /// This share of a column's cells must look like times, where its name does not say that they are.
    /// </summary>
    private const double LeastShare = 0.9;

    /// <summary>
    /// Whether a text has a year beside small numbers or words, three small numbers, or a month and a number.
    /// </summary>
    public static bool LooksLikeTime(ReadOnlySpan<char> text)
    {
        if (text.Length > ColumnSpelling.LongestText || !HasDigits(text) || NumberText.IsNumber(text))
        {
            return false;
        }

        return Dated().IsMatch(text) || (Year().IsMatch(text) && !SerialNumber().IsMatch(text)) || HasMonth(text);
    }

    /// <summary>Whether a column of text that was not named as a time holds times all the same.</summary>
    /// <param name="cells">Its first cells.</param>
    /// <param name="hasTimeWord">Whether a word of its name is one for a time, so that any digits will do.</param>
    /// <param name="mayRepeat">Whether rows may share a time, as those of several series do.</param>
    public static bool FillColumn(string[] cells, bool hasTimeWord, bool mayRepeat)
    {
        int alike = cells.Count(cell =>
            hasTimeWord ? HasDigits(cell) && !NumberText.IsNumber(cell) : LooksLikeTime(cell)
        );
        int distinct = cells.Distinct().Count();
        bool tellRowsApart = distinct > 1 && (mayRepeat || 2 * distinct > cells.Length);
        return alike >= LeastShare * cells.Length && tellRowsApart;
    }

    /// <summary>Whether a number is a day and a month, in either order, and then a year: 310124 or 01312024.</summary>
    public static bool EndsInYear(double number)
    {
        if (!double.IsInteger(number) || number is < NumericTimes.LeastLongNumber or >= 1e8)
        {
            return false;
        }

        int digits = (int)number;
        int yearScale = digits < 1_000_000 ? 100 : 10_000;
        int first = digits / yearScale / 100;
        int second = digits / yearScale % 100;
        int year = yearScale == 100 ? TwoDigitYears.Expand(digits % yearScale) : digits % yearScale;
        bool exists = ParsedTime.OfDate(year, first, second).IsTime || ParsedTime.OfDate(year, second, first).IsTime;
        return exists && year is >= UsualYears.Earliest and <= UsualYears.Latest;
    }

    public static InputException Refusal(string column, string cell, IEnumerable<string> cells) =>
        new(
            $"Column {Wording.Quote(column)} has {Wording.Quote(cell)}, which cannot be read as a time. "
                + Advice(cell, cells)
        );

    /// <summary>The ways out that can work on such a cell, and on the others of its column.</summary>
    public static Message Advice(string cell, IEnumerable<string> cells)
    {
        Message consecutive = Message.Of($"take the rows as consecutive, oldest first, with {TimeAdvice.NoTime}.");
        Message first = "Write times as 2024-01-31, 2024-01, 2024-Q1 or 2024, ";
        if (!ClockAlone().IsMatch(cell) && PatternFit.IsPossible(cells))
        {
            first = Message.Of($"Give the pattern of its times, such as dd.MM.yyyy, with {Setting.TimeFormat}, ");
        }

        // Bytes of another code page are read as the accented letters of Windows-1252.
        bool mayBeMisdecoded = cell.Count(c => c is >= '\u0080' and <= '\u00FF' or '\uFFFD') > 1;
        Message encoding = mayBeMisdecoded ? Message.Of($"name the file's encoding with {Setting.Encoding}, ") : "";
        return Message.Of($"{first}{encoding}or {consecutive}");
    }

    public static bool HasDigits(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('0', '9') || text.ContainsAnyInRange('０', '９') || text.Contains('年');

    private static bool HasMonth(ReadOnlySpan<char> text)
    {
        foreach (ValueMatch word in WordBesideNumber().EnumerateMatches(text))
        {
            if (DateWords.Month(text.Slice(word.Index, word.Length)) > 0)
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(
        "(?<![0-9.])(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,2}|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{4})(?![0-9.])"
            + "|^(?:19|20)[0-9]{2}[01][0-9][0-3][0-9][^0-9]|[0-9０-９元][年년]|(?:FY|Q[1-4][ '-]*)[0-9]{2}(?![0-9])"
            + "|^(?:0[1-9]|1[0-2])/[0-9]{2}$|^/Date[(]"
    )]
    private static partial Regex Dated();

    [GeneratedRegex("(?<![0-9])(?:1[89]|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    /// <summary>A number of three digits, or of five or more, as in INV-2019-001.</summary>
    [GeneratedRegex("(?<![0-9.])(?:[0-9]{3}|[0-9]{5,})(?![0-9])")]
    private static partial Regex SerialNumber();

    [GeneratedRegex(@"(?<=^[0-9]{1,2}[-/. ]*)\p{L}{3,}|^\p{L}{3,}(?=[-/.' ]*[0-9]{1,2}(?![0-9]))")]
    private static partial Regex WordBesideNumber();

    [GeneratedRegex("^[0-9]{1,2}:[0-9:.]+(?: ?[AP]M)?$")]
    private static partial Regex ClockAlone();
}
