using System.Globalization;
using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// Milliseconds since 1970 in UTC, as older serializers of .NET and OData write them: /Date(1706745600000)/. An offset,
/// as in /Date(1706742000000+0100)/, says on which clock to show them.
/// </summary>
internal sealed partial class SerializedDateSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        Match match = Stamp().Match(text);
        if (!match.Success)
        {
            return default;
        }

        int Part(string name) => Math.Max(0, TimePart.NumberIn(match.Groups[name].ValueSpan));
        int distance = (60 * Part("hours")) + Part("minutes");
        int offset = match.Groups["sign"].Value == "-" ? -distance : distance;
        long milliseconds = long.Parse(match.Groups["count"].ValueSpan, CultureInfo.InvariantCulture);
        DateTime local = DateTime.UnixEpoch.AddMilliseconds(milliseconds).AddMinutes(offset);
        return new ParsedTime(local.Ticks, TimeForm.Date, TimeHints.None).WithOffset(offset);
    }

    /// <summary>Thirteen digits reach some three centuries either way.</summary>
    [GeneratedRegex(
        "^/Date[(](?<count>-?[0-9]{1,13})(?:(?<sign>[+-])(?<hours>0[0-9]|1[0-3])(?<minutes>[0-5][0-9]))?[)]/$"
    )]
    private static partial Regex Stamp();
}
