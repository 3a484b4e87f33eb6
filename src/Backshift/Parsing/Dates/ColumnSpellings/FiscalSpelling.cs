using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A fiscal year or its quarter: Q4 FY2019, 4QFY19, 2019/20 Q4 or FY19. A year that is written as two has the number
/// of the first.
/// </summary>
internal sealed partial class FiscalSpelling : ColumnSpelling
{
    public override string Assumption => FiscalYears.OwnNumbers;

    protected override ParsedTime ReadOwn(string text)
    {
        string plain = TwoYears().Replace(Marker().Replace(text, " "), FirstYear).Trim();
        if (plain is [>= '0' and <= '9', >= '0' and <= '9'])
        {
            return ParsedTime.OfYear(TwoDigitYears.Expand(TimePart.NumberIn(plain)), TimeHints.ShortYear);
        }

        ParsedTime time = DateText.ReadSpelled(plain.Length == "yyyy".Length ? "FY" + plain : plain);
        return plain != text && time.Form is TimeForm.Year or TimeForm.Quarter ? time : default;
    }

    /// <summary>The first of two years that follow each other; any other pair of numbers as it is.</summary>
    private static string FirstYear(Match pair)
    {
        int first = TimePart.NumberIn(pair.Groups["first"].ValueSpan);
        int second = TimePart.NumberIn(pair.Groups["second"].ValueSpan);
        return second == (first + 1) % 100 ? pair.Groups["first"].Value : pair.Value;
    }

    [GeneratedRegex("FY|[Ff]iscal(?: [Yy]ear)?")]
    private static partial Regex Marker();

    [GeneratedRegex("(?<first>[0-9]{2})[-/–](?:[0-9]{2})?(?<second>[0-9]{2})(?![0-9])")]
    private static partial Regex TwoYears();
}
