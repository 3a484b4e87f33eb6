using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// The typed cells of times that a binary format stores as counts from an epoch. A count outside the years 1 to 9999
/// gives text that says so, which is then refused with its row.
/// </summary>
internal static class CountedTimes
{
    public const string OutOfRange = "(a time outside the years 1 to 9999)";

    public static object Year(long year) => IsYear(year) ? ParsedTime.OfYear((int)year) : OutOfRange;

    public static object Quarter(int epochYear, long count) =>
        Period(epochYear, (Int128)count * Months.InQuarter, TimeForm.Quarter);

    /// <summary>A half-year stands as its first month.</summary>
    public static object HalfYear(int epochYear, long count) =>
        Period(epochYear, (Int128)count * (Months.InYear / 2), TimeForm.Month, TimeHints.StartOfPeriod);

    public static object Month(int epochYear, long count) => Period(epochYear, count, TimeForm.Month);

    /// <summary>The time that is so many units, each of so many ticks, after the epoch.</summary>
    public static object After(DateTime epoch, long count, long unitTicks)
    {
        Int128 ticks = epoch.Ticks + ((Int128)count * unitTicks);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime((long)ticks) : OutOfRange;
    }

    private static object Period(int epochYear, Int128 months, TimeForm form, TimeHints hints = TimeHints.None)
    {
        Int128 month = Months.Of(epochYear, month: 1) + months;
        return IsYear(month / Months.InYear) ? new ParsedTime((long)month, form, hints) : OutOfRange;
    }

    private static bool IsYear(Int128 year) => year >= 1 && year <= Months.LastYear;
}
