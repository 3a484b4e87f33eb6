using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A date and an hour with no minutes: 2021-05-13T00, 2021-05-13T00-05, 5/13/2021 1 PM or 2021-05-13 08-PM.
/// </summary>
internal sealed partial class HourOnlySpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        Match match = Stamp().Match(text);
        return match.Success ? DateText.ReadSpelled(match.Result("${date} ${hour}:00${half}${zone}")) : default;
    }

    [GeneratedRegex(
        @"^(?<date>.{6,}[0-9]),?(?:[T_:]| +| H| HE ?)(?<hour>[0-9]{1,2})h?"
            + "(?:[ -]?(?<half>[AaPp][Mm]|[AaPp][.][Mm][.]))?"
            + @"(?<zone>Z|[+-][0-9:]{2,5}| [A-Z]{2,5})?$"
    )]
    private static partial Regex Stamp();
}
