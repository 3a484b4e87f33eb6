using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A quarter: 1950-Q4, 1950 4Q, Q2 1951, 3Q51 or 51Q3.</summary>
internal static class QuarterSpelling
{
    private static readonly string[] Markers =
    [
        "q",
        "qtr",
        "quarter",
        "quartal",
        "t",
        "trim",
        "trimestre",
        "k",
        "kvartal",
        "kwartaal",
    ];

    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        if (!parts.WordIsAmong(Markers))
        {
            time = default;
            return false;
        }

        time = parts.Pattern switch
        {
            [FourDigits, Word, OneDigit or TwoDigits] => Quarter(parts, year: 0, quarter: 2),
            [TwoDigits, Word, OneDigit] => Quarter(parts, year: 0, quarter: 2),
            [FourDigits, OneDigit, Word] => Quarter(parts, year: 0, quarter: 1),
            [Word, OneDigit, FourDigits or TwoDigits] => Quarter(parts, quarter: 1, year: 2),
            [OneDigit, Word, FourDigits or TwoDigits] => Quarter(parts, quarter: 0, year: 2),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>The quarter whose year and number are the parts at these places.</summary>
    private static ParsedTime Quarter(in DateParts parts, int year, int quarter) =>
        ParsedTime.OfQuarter(parts.Year(year), parts[quarter], parts.YearHints(year));
}
