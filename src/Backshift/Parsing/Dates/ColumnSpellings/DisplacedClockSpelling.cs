using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>A time of day before the date or its year: 01:30 13/05/2021, or Thu May 13 01:30:00 UTC 2021.</summary>
internal sealed partial class DisplacedClockSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        Match match = Stamp().Match(text);
        return match.Success ? DateText.ReadSpelled(match.Result("${before}${after} ${clock}")) : default;
    }

    [GeneratedRegex(
        "^(?<before>[^:]* )?(?<clock>[0-9]{1,2}:[0-9:.]+(?: ?[AP]M)?"
            + "(?: [A-Z]{2,5}(?= )| [+-][0-9]{4})?),? (?<after>.+)$"
    )]
    private static partial Regex Stamp();
}
