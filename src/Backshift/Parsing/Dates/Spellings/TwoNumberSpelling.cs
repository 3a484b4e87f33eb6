using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A year and one other number: the months 1950-1 and 11/1949, or the years 2003/04 and 2003-2004.</summary>
internal static class TwoNumberSpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        // With a point or comma between them, two numbers are a decimal.
        if (parts.Has('.') || parts.Has(','))
        {
            time = default;
            return false;
        }

        time = parts.Pattern switch
        {
            [FourDigits, OneDigit] => ParsedTime.OfMonth(parts[0], parts[1], TimeHints.MaybeQuarter),
            [OneDigit, FourDigits] => ParsedTime.OfMonth(parts[1], parts[0], TimeHints.MaybeQuarter),
            [FourDigits, TwoDigits] => MonthOrTwoYears(parts[0], parts[1]),
            [TwoDigits, FourDigits] => ParsedTime.OfMonth(parts[1], parts[0]),
            [FourDigits, FourDigits] when parts[1] == parts[0] + 1 && !parts.Has(' ') => ParsedTime.OfYear(parts[0]),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>2003/04 is April or two years, as its column decides; 2013/14 can only be two years.</summary>
    private static ParsedTime MonthOrTwoYears(int year, int second)
    {
        if (second != (year + 1) % 100)
        {
            return ParsedTime.OfMonth(year, second);
        }

        ParsedTime month = ParsedTime.OfMonth(year, second, TimeHints.MaybeTwoYears);
        return month.IsTime ? month : ParsedTime.OfYear(year, TimeHints.MaybeTwoYears);
    }
}
