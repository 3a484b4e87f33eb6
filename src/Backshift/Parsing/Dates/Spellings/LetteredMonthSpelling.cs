using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A month as statistical offices write it: 1949M11.</summary>
internal static class LetteredMonthSpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        bool fits =
            parts.Pattern is [FourDigits, Word, OneDigit or TwoDigits] && parts.Word is "M" or "m" && !parts.Has(',');
        time = fits ? ParsedTime.OfMonth(parts[0], parts[2]) : default;
        return time.IsTime;
    }
}
