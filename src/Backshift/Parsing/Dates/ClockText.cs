namespace Backshift.Parsing;

/// <summary>Reads times of day: 9:30, 21:30:15.25, 9:30 PM, each with an optional Z, UTC or offset.</summary>
internal static class ClockText
{
    /// <summary>The <paramref name="date"/> at the time of day in <paramref name="text"/>; nothing, if that is not one.</summary>
    public static Stamp At(Stamp date, ReadOnlySpan<char> text)
    {
        int hour = Digits(ref text, 1),
            minute = Skip(ref text, ":") ? Digits(ref text, 2) : -1,
            second = Skip(ref text, ":") ? Digits(ref text, 2) : 0;
        long fraction = 0;
        if (Skip(ref text, ".") || Skip(ref text, ","))
        {
            for (
                long unit = TimeSpan.TicksPerSecond / 10;
                text is [>= '0' and <= '9', ..];
                unit /= 10, text = text[1..]
            )
            {
                fraction += unit * (text[0] - '0');
            }
        }

        text = text.TrimStart();
        bool morning = Skip(ref text, "AM") || Skip(ref text, "A.M."),
            evening = !morning && (Skip(ref text, "PM") || Skip(ref text, "P.M."));
        if (hour < 0 || minute is < 0 or > 59 || second is < 0 or > 59 || ((morning || evening) && hour > 12))
        {
            return default;
        }

        hour =
            morning ? hour % 12
            : evening ? (hour % 12) + 12
            : hour;
        long ticks = (((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond) + fraction;
        return ticks > TimeSpan.TicksPerDay ? default : InZone(date.After(ticks), text.TrimStart());
    }

    private static Stamp InZone(Stamp time, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return time;
        }

        _ = Skip(ref text, "Z") || Skip(ref text, "UTC") || Skip(ref text, "GMT");
        int sign = Skip(ref text, "+") ? 1
            : Skip(ref text, "-") ? -1
            : 0,
            hours = 0,
            minutes = 0;
        if (sign != 0)
        {
            hours = Digits(ref text, 1);
            minutes = Skip(ref text, ":") || !text.IsEmpty ? Digits(ref text, 2) : 0;
        }

        return text.IsEmpty && hours is >= 0 and <= 14 && minutes is >= 0 and <= 59
            ? new Stamp(
                time.Key,
                time.Form,
                time.Hints | StampHints.HasOffset,
                (short)(sign * ((60 * hours) + minutes)),
                time.Digits
            )
            : default;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        bool found =
            text.Length > 0
            && (text[0] | 0x20) == (word[0] | 0x20)
            && text.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        text = found ? text[word.Length..] : text;
        return found;
    }

    /// <summary>Takes a number of <paramref name="least"/> to two digits, or returns -1.</summary>
    private static int Digits(ref ReadOnlySpan<char> text, int least)
    {
        int length = 0,
            value = 0;
        while (length < 2 && length < text.Length && char.IsAsciiDigit(text[length]))
        {
            value = (10 * value) + text[length++] - '0';
        }

        text = text[length..];
        return length >= least ? value : -1;
    }
}
