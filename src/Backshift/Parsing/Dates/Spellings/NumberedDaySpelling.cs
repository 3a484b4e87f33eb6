using Backshift.Data;
using static Backshift.Parsing.DatePart;

namespace Backshift.Parsing;

/// <summary>A day in three numbers: 2024/1/31, or 31.01.2024 and 1/31/24, whose order the column settles.</summary>
internal static class NumberedDaySpelling
{
    public static bool TryRead(in DateParts parts, out ParsedTime time)
    {
        // 2019年1-3月 is a run of months.
        if (parts.Has(',') || (parts.Has('月') && parts.Has('-')))
        {
            time = default;
            return false;
        }

        time = parts.Pattern switch
        {
            [FourDigits, OneDigit or TwoDigits, OneDigit or TwoDigits] => ParsedTime.OfDate(
                parts[0],
                parts[1],
                parts[2]
            ),
            [OneDigit or TwoDigits, OneDigit or TwoDigits, FourDigits or TwoDigits] => Unordered(parts),
            _ => default,
        };
        return time.IsTime;
    }

    /// <summary>The three numbers as they stand, if they are a date in some order.</summary>
    private static ParsedTime Unordered(in DateParts parts)
    {
        TimeHints hints = parts.YearHints(2) | (parts.Has('.') ? TimeHints.Dotted : TimeHints.None);
        ParsedTime date = ParsedTime.OfUnordered(parts[0], parts[1], parts[2], hints);
        bool exists =
            DateOrders.Apply(date, DateOrder.DayFirst).IsTime
            || DateOrders.Apply(date, DateOrder.MonthFirst).IsTime
            || DateOrders.Apply(date, DateOrder.YearFirst).IsTime;
        return exists ? date : default;
    }
}
