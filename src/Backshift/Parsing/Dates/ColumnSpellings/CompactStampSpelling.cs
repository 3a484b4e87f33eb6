using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A date and time that lack some of their separators, or have others: 20210513T013000Z, 20210513:0130,
/// 20210513 01:30, 2021-05-13 0130, 13.5.2021 1.30 or 13MAY2021:01:30:00.
/// </summary>
internal sealed partial class CompactStampSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        Match match = CompactDate().Match(text);
        if (match.Success)
        {
            text = match.Result("${year}-${month}-${day} ${rest}");
        }

        match = Stamp().Match(text);
        if (!match.Success)
        {
            return default;
        }

        string seconds = match.Groups["second"].Success ? ":${second}" : "";
        return DateText.ReadSpelled(match.Result("${date} ${hour}:${minute}" + seconds + "${zone}"));
    }

    [GeneratedRegex("^(?<year>[0-9]{4})(?<month>[0-9]{2})(?<day>[0-9]{2})(?:[T _:-]|(?=[0-9]{2}:))(?<rest>.+)$")]
    private static partial Regex CompactDate();

    [GeneratedRegex(
        "^(?<date>.{5,}?[0-9])[T _:-](?:(?<hour>[0-9]{2})|(?<hour>[0-9]{1,2})[:.h-])(?<minute>[0-9]{2})"
            + "(?:[:.-]?(?<second>[0-9]{2}(?:[.][0-9]+)?))?(?<zone>Z|[+-][0-9]{4}| .+)?$"
    )]
    private static partial Regex Stamp();
}
