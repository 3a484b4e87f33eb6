using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A half-year or semester, as its first month: 2020-H1 or S2 2020.</summary>
internal static class HalfYearSpelling
{
    private const int MonthsInHalf = 6;

    private static readonly string[] Markers = ["h", "s"];

    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        if (!parts.WordIsAmong(Markers) || parts.Has(','))
        {
            time = default;
            return false;
        }

        time = parts.Pattern switch
        {
            [FourDigits, Word, OneDigit] => FirstMonth(parts[0], parts[2]),
            [Word, OneDigit, FourDigits] => FirstMonth(parts[2], parts[1]),
            _ => default,
        };
        return time.IsTime;
    }

    private static ParsedTime FirstMonth(int year, int half) =>
        ParsedTime.OfMonth(year, (MonthsInHalf * (half - 1)) + 1, TimeHints.StartOfPeriod);
}
