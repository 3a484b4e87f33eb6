using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A day or month with the month's name: 31 Jan 2024, March 31st, 2024, 1950 JAN or Nov-49.</summary>
internal static class MonthNameSpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        time = parts.Pattern switch
        {
            [FourDigits, MonthName, OneDigit or TwoDigits] => Date(parts, year: 0, month: 1, day: 2),
            [OneDigit or TwoDigits, MonthName, FourDigits or TwoDigits] => Date(parts, day: 0, month: 1, year: 2),
            [MonthName, OneDigit or TwoDigits, FourDigits or TwoDigits] => Date(parts, month: 0, day: 1, year: 2),
            [FourDigits, MonthName] => Month(parts, year: 0, month: 1),
            [MonthName, FourDigits or TwoDigits] => Month(parts, month: 0, year: 1),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>The date whose year, month and day are the parts at these places.</summary>
    private static ParsedTime Date(in DateParts parts, int year, int month, int day) =>
        ParsedTime.OfDate(parts.Year(year), parts[month], parts[day], parts.YearHints(year));

    private static ParsedTime Month(in DateParts parts, int year, int month) =>
        ParsedTime.OfMonth(parts.Year(year), parts[month], parts.YearHints(year));
}
