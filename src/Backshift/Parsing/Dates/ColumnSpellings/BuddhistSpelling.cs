using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>A time whose year is of the Buddhist era, as Thailand writes it: 29/02/2567 is 29 February 2024.</summary>
internal sealed partial class BuddhistSpelling : ColumnSpelling
{
    private const int YearsAhead = 543;

    public override string Assumption => "has years after 2500, which are taken for those of the Buddhist era.";

    /// <summary>Whether a text has a year from 2500 to 2599, which are 1957 to 2056.</summary>
    public static bool MayBeIn(ReadOnlySpan<char> text) =>
        text.Contains("25", StringComparison.Ordinal) && Year().IsMatch(text);

    protected override ParsedTime ReadOwn(string text)
    {
        static string CommonYear(Match year) =>
            Wording.Integer(int.Parse(year.ValueSpan, CultureInfo.InvariantCulture) - YearsAhead);

        return DateText.ReadSpelled(AnyYear().Replace(text, CommonYear, count: 1));
    }

    [GeneratedRegex("(?<![0-9]|:[0-9]{2}[.,])25[0-9]{2}(?![0-9])")]
    private static partial Regex Year();

    [GeneratedRegex("(?<![0-9])2[4-6][0-9]{2}(?![0-9])")]
    private static partial Regex AnyYear();
}
