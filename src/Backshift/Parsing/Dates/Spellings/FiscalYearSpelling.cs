using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A fiscal year: FY2020.</summary>
internal static class FiscalYearSpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        bool fits = parts.Pattern is [Word, FourDigits] && parts.Word is "FY" && !parts.Has(',');
        time = fits ? ParsedTime.OfYear(parts[1]) : default;
        return time.IsTime;
    }
}
