using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>A year and the number of a week with no letter to mark it: 2019-01 to 2019-52, or 52/2019.</summary>
internal sealed partial class YearWeekSpelling : ColumnSpelling
{
    /// <summary>One month 13 is a slip.</summary>
    public override int FewestCells => 5;

    protected override ParsedTime ReadOwn(string text)
    {
        Match match = YearAndWeek().Match(text);
        if (!match.Success)
        {
            return default;
        }

        int year = int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
        int week = int.Parse(match.Groups["week"].ValueSpan, CultureInfo.InvariantCulture);
        return NumberedWeeks.Read(year, week);
    }

    [GeneratedRegex("^(?:(?<year>[0-9]{4})[-/_ |:](?<week>[0-9]{1,2})|(?<week>[0-9]{1,2})[-/ ](?<year>[0-9]{4}))$")]
    private static partial Regex YearAndWeek();
}
