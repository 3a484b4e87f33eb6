using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A numbered week: 2020-W52 or KW 5 2021. 2020-W52-3 is a day of an ISO week.</summary>
internal static class WeekSpelling
{
    private static readonly string[] Markers = ["w", "wk", "week", "kw", "ew", "woche", "semaine", "semana"];

    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        if (!parts.WordIsAmong(Markers) || parts.Has(','))
        {
            time = default;
            return false;
        }

        time = parts.Pattern switch
        {
            [FourDigits, Word, OneDigit or TwoDigits] => NumberedWeeks.Read(parts[0], parts[2]),
            [Word, OneDigit or TwoDigits, FourDigits] => NumberedWeeks.Read(parts[2], parts[1]),
            [FourDigits, Word, TwoDigits, OneDigit] => DayOfWeek(parts[0], parts[2], parts[3]),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>Monday is day 1.</summary>
    private static ParsedTime DayOfWeek(int year, int week, int day) =>
        day is >= 1 and <= 7 ? ParsedTime.OfWeek(year, week).After((day - 1) * TimeSpan.TicksPerDay) : default;
}
