using System.Text.RegularExpressions;

namespace Backshift.Parsing;

/// <summary>
/// A time with a month in a further language, or among words that add nothing to it: 31 stycznia 2024 r.,
/// Mi, 31.01.2024, Jan 31, 2024 at 13:00 or Week of 2024-01-29.
/// </summary>
internal sealed partial class WordySpelling : ColumnSpelling
{
    /// <summary>Words that leave a month or a quarter what it is. Around a whole date, no word matters.</summary>
    private static readonly string[] Fillers = ["r", "г", "года", "год", "del", "van"];

    protected override ParsedTime ReadOwn(string text)
    {
        // The words after a time of day give its half of the day and its zone.
        int clock = ClockText.StartIn(text);
        string date = clock < 0 ? text : text[..(clock - 1)];
        ParsedTime time = ReadDate(date, dropsAround: false);
        if (!time.IsTime && ReadDate(date, dropsAround: true) is { HasDay: true } day)
        {
            time = day;
        }

        return clock < 0 ? time : ClockText.At(time, ClockWord().Replace(text[clock..], ""));
    }

    private static ParsedTime ReadDate(string text, bool dropsAround)
    {
        string Translate(Match word)
        {
            int month = MonthNames.InAnyLanguage(word.ValueSpan);
            if (month > 0)
            {
                return MonthNames.English(month);
            }

            // Between bare numbers, a word may say that they are no day and month.
            bool isAround =
                !UnreadableTimes.HasDigits(text.AsSpan(0, word.Index))
                || !UnreadableTimes.HasDigits(text.AsSpan(word.Index));
            return (dropsAround && isAround) || Words.IsAmong(word.ValueSpan, Fillers) ? " " : word.Value;
        }

        // A weekday comes first, and may start as a month does: mardi, martes.
        if (dropsAround)
        {
            text = LeadingWord().Replace(text, "");
        }

        string plain = Word().Replace(text, Translate);
        return DateText.ReadSpelled(plain.AsSpan().Trim(" ,.:()"));
    }

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^\p{L}+[.,]* (?=[0-9]{1,2}\.? ?\p{L}|[0-9]+[./-][0-9]+[./-])")]
    private static partial Regex LeadingWord();

    [GeneratedRegex(" ?(?:Uhr|uur|hrs?|h)$")]
    private static partial Regex ClockWord();
}
