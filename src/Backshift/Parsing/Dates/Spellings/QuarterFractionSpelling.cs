using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A quarter as a fraction of four, as Korea writes it: 2019.3/4 or 2019 3/4.</summary>
internal static class QuarterFractionSpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        bool isFraction = parts.Pattern is [FourDigits, OneDigit, OneDigit] && parts[2] == 4 && parts.Has('/');
        time = isFraction && (parts.Has('.') || parts.Has(' ')) ? ParsedTime.OfQuarter(parts[0], parts[1]) : default;
        return time.IsTime;
    }
}
