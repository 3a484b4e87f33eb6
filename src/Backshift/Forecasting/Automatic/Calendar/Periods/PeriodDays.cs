using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>The days that each of some weeks, months or quarters holds, numbered as in <see cref="DayRule"/>.</summary>
internal sealed class PeriodDays
{
    /// <summary>The first day of each period, and of the one after the last.</summary>
    private readonly int[] starts;

    /// <summary>Dates the periods of a calendar that <see cref="Suits"/>.</summary>
    /// <param name="time">The periods.</param>
    /// <param name="weeksEndOnDate">Whether a week's date is its last day, and not its first.</param>
    public PeriodDays(TimeIndex time, bool weeksEndOnDate)
    {
        starts = new int[time.Length + 1];
        for (int t = 0; t < starts.Length; t++)
        {
            starts[t] = time.Grid is MonthGrid months
                ? FirstDay(months, (long)time.Start + t)
                : DayOf(time.KeyAt(0)) + (t * DayRule.DaysInWeek) - (weeksEndOnDate ? DayRule.DaysInWeek - 1 : 0);
        }
    }

    /// <summary>The number of periods.</summary>
    public int Count => starts.Length - 1;

    /// <summary>Whether the periods are single weeks, months or quarters.</summary>
    public static bool Suits(TimeIndex time) =>
        time.Grid is MonthGrid { Step: 1 or Months.InQuarter } || AreWeeks(time);

    public static bool AreWeeks(TimeIndex time) =>
        time.Grid is ClockGrid { Step: DayRule.DaysInWeek * TimeSpan.TicksPerDay };

    /// <summary>The first day of a period; for <see cref="Count"/>, the day after the last period.</summary>
    public int Start(int period) => starts[period];

    /// <summary>The period that holds a day: -1 before the first, and <see cref="Count"/> after the last.</summary>
    public int PeriodOf(int day)
    {
        int place = Array.BinarySearch(starts, day);
        return place < 0 ? ~place - 1 : place;
    }

    /// <summary>
    /// A quarter is the calendar's own, unless it is dated by the first or the last day of a month that does not
    /// start or end one, as a fiscal quarter may be.
    /// </summary>
    private static int FirstDay(MonthGrid grid, long position)
    {
        long month = grid.MonthAt(position);
        long monthsIn = month % grid.Step;
        if (grid.Day == MonthGrid.LastDay)
        {
            monthsIn = grid.Step - 1;
        }
        else if (grid.Day == 1 && monthsIn < grid.Step - 1)
        {
            monthsIn = 0;
        }

        long first = Math.Max(month - monthsIn, Months.Of(year: 1, month: 1));
        return first > Months.Of(Months.LastYear, Months.InYear)
            ? DayRule.LastDay + 1
            : DayOf(Months.StartTicks(first));
    }

    private static int DayOf(long ticks) => (int)(ticks / TimeSpan.TicksPerDay);
}
