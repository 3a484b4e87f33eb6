using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>Reads times of day: 9:30, 21:30:15.25, 9:30 PM, each with an optional offset or zone.</summary>
internal static class ClockText
{
    private const int Invalid = -1;
    private const int HoursInHalfDay = 12;

    /// <summary>No zone is further from UTC, in hours.</summary>
    private const int LargestOffset = 14;

    /// <summary>Setting this bit makes an ASCII letter lower case.</summary>
    private const int LowerCaseBit = 0x20;

    /// <summary>Where the time of day starts in a text that has a date and a separator before it; else -1.</summary>
    public static int StartIn(ReadOnlySpan<char> text)
    {
        int colon = text.IndexOf(':');
        int start = colon;
        while (start > 0 && char.IsAsciiDigit(text[start - 1]))
        {
            start--;
        }

        bool isHour = start > 0 && colon - start is 1 or 2 && text[start - 1] is ' ' or 'T' or '_';
        return isHour ? start : -1;
    }

    /// <summary>The <paramref name="date"/> at the time of day in a text; no time, if the text is not one.</summary>
    public static ParsedTime At(ParsedTime date, ReadOnlySpan<char> text)
    {
        int writtenHour = TakeNumber(ref text, leastDigits: 1);
        int minute = Skip(ref text, ":") ? TakeNumber(ref text, leastDigits: 2) : Invalid;
        int second = Skip(ref text, ":") ? TakeNumber(ref text, leastDigits: 2) : 0;
        long fraction = Skip(ref text, ".") || Skip(ref text, ",") ? TakeFraction(ref text) : 0;
        if (writtenHour == Invalid || minute is < 0 or > 59 || second is < 0 or > 59)
        {
            return default;
        }

        text = text.TrimStart();
        int hour = TakeHalfOfDay(ref text, writtenHour);
        long seconds = (((hour * 60L) + minute) * 60) + second;
        long ticks = (seconds * TimeSpan.TicksPerSecond) + fraction;

        // 24:00 is allowed, as the end of the day.
        if (hour == Invalid || ticks > TimeSpan.TicksPerDay)
        {
            return default;
        }

        ParsedTime time = date.After(ticks);
        if (ticks == TimeSpan.TicksPerDay)
        {
            time = time.With(TimeHints.EndOfDay);
        }

        text = text.TrimStart();
        if (text.IsEmpty)
        {
            return time;
        }

        ParsedTime zoned = AtOffset(time, text);
        return zoned.IsTime ? zoned : ZoneNames.Apply(time, text);
    }

    /// <summary>Takes any AM or PM, and returns the hour on the 24-hour clock.</summary>
    private static int TakeHalfOfDay(ref ReadOnlySpan<char> text, int hour)
    {
        bool isMorning = Skip(ref text, "AM") || Skip(ref text, "A.M.");
        bool isAfternoon = !isMorning && (Skip(ref text, "PM") || Skip(ref text, "P.M."));
        if (!isMorning && !isAfternoon)
        {
            return hour;
        }

        if (hour > HoursInHalfDay)
        {
            return Invalid;
        }

        return (hour % HoursInHalfDay) + (isAfternoon ? HoursInHalfDay : 0);
    }

    /// <summary>Takes the decimals of a second, as ticks.</summary>
    private static long TakeFraction(ref ReadOnlySpan<char> text)
    {
        long ticks = 0;
        long placeValue = TimeSpan.TicksPerSecond;
        while (text is [>= '0' and <= '9', ..])
        {
            placeValue /= 10;
            ticks += placeValue * (text[0] - '0');
            text = text[1..];
        }

        return ticks;
    }

    /// <summary>The time at the offset that all of a text gives: Z, UTC, -05, +0530 IST or GMT+5:30.</summary>
    private static ParsedTime AtOffset(ParsedTime time, ReadOnlySpan<char> text)
    {
        _ = Skip(ref text, "Z") || Skip(ref text, "UTC") || Skip(ref text, "GMT");
        if (text.IsEmpty)
        {
            return time.WithOffset(minutes: 0);
        }

        text = text.TrimStart();
        bool isAhead = Skip(ref text, "+");
        if (!isAhead && !Skip(ref text, "-"))
        {
            return default;
        }

        int hours = TakeNumber(ref text, leastDigits: 1);
        bool hasMinutes = Skip(ref text, ":") || text is [>= '0' and <= '9', ..];
        int minutes = hasMinutes ? TakeNumber(ref text, leastDigits: 2) : 0;
        bool hasEnded = text.IsEmpty || ZoneNames.IsRemark(text.TrimStart());
        if (!hasEnded || hours is < 0 or > LargestOffset || minutes is < 0 or > 59)
        {
            return default;
        }

        int offset = (60 * hours) + minutes;
        return time.WithOffset(isAhead ? offset : -offset);
    }

    /// <summary>Takes a word in any letter case, if the text starts with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Skip(ref ReadOnlySpan<char> text, string word)
    {
        // The first character settles most calls, at far less cost than the full comparison.
        bool mayMatch = text.Length > 0 && (text[0] | LowerCaseBit) == (word[0] | LowerCaseBit);
        if (!mayMatch || !text.StartsWith(word, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        text = text[word.Length..];
        return true;
    }

    /// <summary>Takes a number of up to two digits; <see cref="Invalid"/> if it has too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeNumber(ref ReadOnlySpan<char> text, int leastDigits)
    {
        int length = 0;
        int value = 0;
        while (length < 2 && length < text.Length && char.IsAsciiDigit(text[length]))
        {
            value = (10 * value) + text[length] - '0';
            length++;
        }

        text = text[length..];
        return length >= leastDigits ? value : Invalid;
    }
}
