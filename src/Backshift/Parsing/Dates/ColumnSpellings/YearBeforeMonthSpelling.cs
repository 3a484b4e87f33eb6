using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>Two digits of a year before the name of a month: 16-Jan.</summary>
internal sealed partial class YearBeforeMonthSpelling : ColumnSpelling
{
    public override string Assumption => "has a number before the month's name, which is taken for the year.";

    /// <summary>Were the number a day, it would fall back at the end of each month.</summary>
    public override bool NeedsOrder => true;

    protected override ParsedTime ReadOwn(string text)
    {
        Match match = YearAndMonth().Match(text);
        if (!match.Success)
        {
            return default;
        }

        // A spreadsheet that took 09-Jan for a day writes it back as 9-Jan.
        return DateText.ReadSpelled($"{match.Groups["month"].Value}-{match.Groups["year"].Value.PadLeft(2, '0')}");
    }

    [GeneratedRegex(@"^(?<year>[0-9]{1,2})[-/ ](?<month>\p{L}{3,})\.?$")]
    private static partial Regex YearAndMonth();
}
