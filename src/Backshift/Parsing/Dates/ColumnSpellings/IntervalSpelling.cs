using System.Text.RegularExpressions;
using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// A stretch of time, as its start: 13.05.2021 00:00 - 13.05.2021 01:00, 2021-05-13 00:00-00:15,
/// 2021-05-10/2021-05-16, May 10 - May 16, 2021 or Oct-Dec 2021.
/// </summary>
internal sealed partial class IntervalSpelling : ColumnSpelling
{
    protected override ParsedTime ReadOwn(string text)
    {
        // A hyphen or a slash may also stand inside either end, so each is tried as the one between them.
        foreach (ValueMatch link in Link().EnumerateMatches(text))
        {
            ParsedTime start = ReadStart(text.AsSpan(0, link.Index), text.AsSpan(link.Index + link.Length));
            if (start.IsTime)
            {
                return start;
            }
        }

        return default;
    }

    private static ParsedTime ReadStart(ReadOnlySpan<char> startText, ReadOnlySpan<char> endText)
    {
        ParsedTime start = DateText.ReadSpelled(startText);
        ParsedTime end = DateText.ReadSpelled(endText);
        if (start.IsTime && start.Form == end.Form)
        {
            return start;
        }

        // An end may leave out what the start has said.
        bool endsAtClock = ClockText.StartIn(startText) >= 0 && ClockText.At(start, endText).IsTime;
        if (endsAtClock || (start.Form == TimeForm.Month && DateWords.Month(endText) > 0))
        {
            return start;
        }

        return end.Form is TimeForm.Month or TimeForm.Date ? InYearOf(end, startText) : default;
    }

    /// <summary>A start that leaves its year to the end: the same one, or else the one before.</summary>
    private static ParsedTime InYearOf(ParsedTime end, ReadOnlySpan<char> startText)
    {
        int year = Months.Year(end.Form == TimeForm.Date ? Months.At(end.Key) : end.Key);
        string dayOrMonth = startText.ToString();
        ParsedTime In(int startYear) => DateText.ReadSpelled(Invariant($"{dayOrMonth} {startYear}"));

        ParsedTime start = In(year).Key > end.Key ? In(year - 1) : In(year);
        return start.Form == end.Form && dayOrMonth.Any(char.IsLetter) ? start : default;
    }

    [GeneratedRegex(@" (?:to|bis|au|al|a) | ?[-–—/~] ?")]
    private static partial Regex Link();
}
