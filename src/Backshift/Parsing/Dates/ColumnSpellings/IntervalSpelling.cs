using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A stretch of time, as its start: 13.05.2021 00:00 - 13.05.2021 01:00, 2021-05-13 00:00-00:15 or
/// 2021-05-10/2021-05-16.
/// </summary>
internal sealed partial class IntervalSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        // A hyphen or a slash may also stand inside either end, so each is tried as the one between them.
        foreach (ValueMatch link in Link().EnumerateMatches(text))
        {
            ParsedTime start = DateText.ReadSpelled(text.AsSpan(0, link.Index));
            if (start.IsTime && IsEnd(text.AsSpan(link.Index + link.Length), start, text.AsSpan(0, link.Index)))
            {
                return start;
            }
        }

        return default;
    }

    /// <summary>The end is spelt as the start is, or is only a time of day after another.</summary>
    private static bool IsEnd(ReadOnlySpan<char> end, ParsedTime start, ReadOnlySpan<char> startText)
    {
        bool startHasClock = ClockText.StartIn(startText) >= 0;
        return DateText.ReadSpelled(end).Form == start.Form || (startHasClock && ClockText.At(start, end).IsTime);
    }

    [GeneratedRegex(@" (?:to|bis|au|al|a) | ?[-–—/~] ?")]
    private static partial Regex Link();
}
