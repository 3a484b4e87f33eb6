using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A year, letters for the kind of period, and its number, as statistical databases code them: 2019MM01, 2019JJ00,
/// 2019-A1, 2019U05 or 2019M01D31.
/// </summary>
internal sealed partial class CodedPeriodSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        Match match = Code().Match(text);
        string? usual = match.Groups["kind"].Value switch
        {
            "M" when match.Groups["day"].Success => "${year}-${number}-${day}",
            _ when match.Groups["day"].Success => null,
            "MM" => "${year}M${number}",
            "U" or "V" => "${year}W${number}",
            "JJ" or "A" or "Y" when match.Groups["number"].Value is "" or "00" or "1" or "01" => "FY${year}",
            _ => null,
        };
        return usual is null ? default : DateText.ReadSpelled(match.Result(usual));
    }

    [GeneratedRegex("^(?<year>[0-9]{4})[- ]?(?<kind>[A-Z]{1,2})(?<number>[0-9]{0,2})(?:D(?<day>[0-9]{2}))?$")]
    private static partial Regex Code();
}
