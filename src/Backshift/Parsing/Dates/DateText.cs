using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>
/// The one reader of years, quarters, months, weeks, dates and times, for the cells of a source and for labels.
/// </summary>
/// <remarks>A new spelling is a class in the folder Spellings, and a line in <see cref="TrySpellings"/>.</remarks>
internal static class DateText
{
    private const int ShortestSpelling = 4;
    private const int LongestSpelling = ColumnSpelling.LongestText;

    private const int IsoDateLength = 10;

    /// <summary>This many digits always fit a long.</summary>
    private const int LongestCount = 18;

    /// <summary>So far below zero that no year, month or day that is made with it exists.</summary>
    private const int NotDigits = -10_000;

    /// <summary>Reads a cell of a time column, in which a bare number is a time too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ParsedTime Read(ReadOnlySpan<char> text)
    {
        long count = 0;
        foreach (char c in text)
        {
            if (!char.IsAsciiDigit(c))
            {
                return ReadSpelledOrNumber(text);
            }

            count = (10 * count) + c - '0';
        }

        return text.Length is > 0 and <= LongestCount ? ParsedTime.OfNumber(count) : ReadSpelledOrNumber(text);
    }

    /// <summary>Reads a time that is more than a bare number.</summary>
    public static ParsedTime ReadSpelled(ReadOnlySpan<char> text)
    {
        if (text.Length is < ShortestSpelling or > LongestSpelling)
        {
            return default;
        }

        ParsedTime iso = text.Length <= IsoDateLength ? ReadIso(text) : ReadIsoTimestamp(text);
        if (iso.IsTime)
        {
            return iso;
        }

        int clock = ClockText.StartIn(text);
        if (clock < 0)
        {
            return ReadParts(text);
        }

        ParsedTime date = ReadDate(text[..(clock - 1)]);
        return ClockText.At(date, text[clock..]);
    }

    /// <summary>The commonest come first, but for the fraction, which would pass for a day.</summary>
    private static bool TrySpellings(in DateParts parts, out ParsedTime time) =>
        QuarterFractionSpelling.TryRead(parts, out time)
        || NumberedDaySpelling.TryRead(parts, out time)
        || MonthNameSpelling.TryRead(parts, out time)
        || TwoNumberSpelling.TryRead(parts, out time)
        || QuarterSpelling.TryRead(parts, out time)
        || LetteredMonthSpelling.TryRead(parts, out time)
        || WeekSpelling.TryRead(parts, out time)
        || HalfYearSpelling.TryRead(parts, out time)
        || FiscalYearSpelling.TryRead(parts, out time);

    private static ParsedTime ReadSpelledOrNumber(ReadOnlySpan<char> text)
    {
        ParsedTime spelled = ReadSpelled(text);
        if (spelled.IsTime)
        {
            return spelled;
        }

        if (NumberText.TryPlain(text, '.', out double number) || NumberText.TryPlain(text, ',', out number))
        {
            return ParsedTime.OfNumber(number);
        }

        // A time may have an exponent or thousands marks, but no currency or per-cent sign.
        bool hasDigitsAtEnds = text is [>= '0' and <= '9', .., >= '0' and <= '9'];
        return hasDigitsAtEnds && NumberText.TryRead(text, '.', out number) ? ParsedTime.OfNumber(number) : default;
    }

    private static ParsedTime ReadDate(ReadOnlySpan<char> text)
    {
        ParsedTime iso = ReadIso(text);
        return iso.IsTime ? iso : ReadParts(text);
    }

    /// <summary>The fast path: most files write 2024-01-31 or 2024-01, which need no search for their parts.</summary>
    private static ParsedTime ReadIso(ReadOnlySpan<char> text)
    {
        if (text is not [_, _, _, _, '-', _, _, ..])
        {
            return default;
        }

        int year = (100 * TwoDigits(text[0], text[1])) + TwoDigits(text[2], text[3]);
        int month = TwoDigits(text[5], text[6]);
        if (text is [_, _, _, _, _, _, _, '-', _, _])
        {
            return ParsedTime.OfDate(year, month, TwoDigits(text[8], text[9]));
        }

        // 2003-04 may be two years, which the full reading notes.
        bool isPlainMonth = text.Length == "yyyy-MM".Length && month != (year + 1) % 100;
        return isPlainMonth ? ParsedTime.OfMonth(year, month) : default;
    }

    /// <summary>The same for 2024-01-31 09:30 and 2024-01-31T09:30:15, with no fraction and no zone.</summary>
    private static ParsedTime ReadIsoTimestamp(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> clock = text[IsoDateLength..];
        if (clock is not ([' ' or 'T', _, _, ':', _, _] or [' ' or 'T', _, _, ':', _, _, ':', _, _]))
        {
            return default;
        }

        int hour = TwoDigits(clock[1], clock[2]);
        int minute = TwoDigits(clock[4], clock[5]);
        int second = clock.Length == " hh:mm".Length ? 0 : TwoDigits(clock[7], clock[8]);
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 59)
        {
            return default;
        }

        long seconds = (((hour * 60) + minute) * 60) + second;
        return ReadIso(text[..IsoDateLength]).After(seconds * TimeSpan.TicksPerSecond);
    }

    private static ParsedTime ReadParts(ReadOnlySpan<char> text)
    {
        Span<DatePart> pattern = stackalloc DatePart[DateParts.Most];
        Span<int> values = stackalloc int[DateParts.Most];
        DateParts parts = DateParts.Split(text, pattern, values);
        return !parts.Pattern.IsEmpty && TrySpellings(parts, out ParsedTime time) ? time : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(char tens, char ones) =>
        char.IsAsciiDigit(tens) && char.IsAsciiDigit(ones) ? (10 * (tens - '0')) + ones - '0' : NotDigits;
}
