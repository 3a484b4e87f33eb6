using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A year and a Roman numeral: 2019-IV or IV/2019. As with 2019:4, the column shows whether it is a quarter or a month.
/// </summary>
internal sealed partial class RomanSpelling : ColumnSpelling
{
    private static readonly string[] Numerals = "I II III IV V VI VII VIII IX X XI XII".Split(' ');

    protected override ParsedTime ReadOwn(string text)
    {
        Match match = YearAndNumeral().Match(text);
        if (!match.Success)
        {
            return default;
        }

        int number = Array.IndexOf(Numerals, match.Groups["numeral"].Value) + 1;
        string link = match.Groups["quarter"].Success ? "Q" : ":";
        return DateText.ReadSpelled(match.Groups["year"].Value + link + Wording.Integer(number));
    }

    [GeneratedRegex(
        @"^(?:(?<year>[0-9]{4})[-/.: ]*(?<quarter>Q)?(?<numeral>[IVX]+)"
            + @"|(?<numeral>[IVX]+)[-/. ]+(?<quarter>[QqTtKk]\p{L}*\.? )?(?<year>[0-9]{4}))$"
    )]
    private static partial Regex YearAndNumeral();
}
