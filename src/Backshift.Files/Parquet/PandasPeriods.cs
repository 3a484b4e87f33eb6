using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Dates the periods of pandas, which are stored as counts from the one that holds 1 January 1970.</summary>
internal static class PandasPeriods
{
    private const int EpochYear = 1970;
    private const int DaysInWeek = 7;
    private const int WeekdaysInWeek = 5;

    /// <summary>1 January 1970 was a Thursday, three days after a Monday.</summary>
    private const int EpochAfterMonday = 3;

    private static readonly string[] WeekdayNames = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];

    /// <summary>What turns a count into its time; null for a frequency that is not known.</summary>
    /// <param name="frequency">Such as M, 5min, W-SUN or Q-MAR. A multiple does not change what is counted.</param>
    public static Func<long, object>? Reader(string frequency)
    {
        string[] parts = frequency.TrimStart("0123456789".ToCharArray()).Split('-');
        string? anchor = parts.Length > 1 ? parts[1] : null;

        return parts[0] switch
        {
            "Y" or "A" => count => CountedTimes.Year(EpochYear + count),
            "Q" => Quarters(DateWords.Month(anchor ?? "DEC")),
            "M" => count => CountedTimes.Month(EpochYear, count),
            "W" => Weeks(Array.IndexOf(WeekdayNames, anchor ?? "SUN")),
            "B" => count => Day(DaysToWeekday(count)),
            "D" => count => Day(count),
            "h" or "H" => count => CountedTimes.After(DateTime.UnixEpoch, count, TimeSpan.TicksPerHour),
            "min" or "T" => count => CountedTimes.After(DateTime.UnixEpoch, count, TimeSpan.TicksPerMinute),
            "s" or "S" => count => CountedTimes.After(DateTime.UnixEpoch, count, TimeSpan.TicksPerSecond),
            _ => null,
        };
    }

    /// <summary>
    /// A quarter of a fiscal year, which is named by the year in which it ends, is dated by its first month.
    /// </summary>
    private static Func<long, object>? Quarters(int lastMonth) =>
        lastMonth switch
        {
            Months.InYear => count => CountedTimes.Quarter(EpochYear, count),
            > 0 => count => CountedTimes.Month(EpochYear - 1, (Months.InQuarter * count) + lastMonth),
            _ => null,
        };

    /// <summary>A week is dated by its first day. Week 1 ends on the first such weekday from 4 January 1970.</summary>
    private static Func<long, object>? Weeks(int lastWeekday)
    {
        if (lastWeekday < 0)
        {
            return null;
        }

        int endOfFirst = EpochAfterMonday + ((lastWeekday + 1) % DaysInWeek);
        return count => Day((DaysInWeek * (count - 2)) + endOfFirst + 1);
    }

    private static long DaysToWeekday(long count)
    {
        long sinceMonday = count + EpochAfterMonday;
        long weeks = (long)Math.Floor(sinceMonday / (double)WeekdaysInWeek);
        return count + ((DaysInWeek - WeekdaysInWeek) * weeks);
    }

    private static object Day(long days) => CountedTimes.After(DateTime.UnixEpoch, days, TimeSpan.TicksPerDay);
}
