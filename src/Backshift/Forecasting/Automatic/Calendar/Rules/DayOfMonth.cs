using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>Where a day of the month goes when it falls at a weekend, as a payment does.</summary>
internal enum WeekendMove
{
    None,
    Back,
    Forward,
}

/// <summary>One day of every month that has it.</summary>
/// <param name="Day">Counted from 1 at the month's start, or from -1 at its end.</param>
/// <param name="Move">Where it goes from a weekend.</param>
internal sealed record DayOfMonth(int Day, WeekendMove Move = WeekendMove.None) : DayRule
{
    public const string SavedKind = "day-of-month";

    public const int LongestMonth = 31;

    public override string Name =>
        (Day, Move) switch
        {
            (1, WeekendMove.Forward) => "first weekday of the month",
            (-1, WeekendMove.Back) => "last weekday of the month",
            (_, WeekendMove.Back) => $"{Place} of the month, or the Friday before",
            (_, WeekendMove.Forward) => $"{Place} of the month, or the Monday after",
            _ => $"{Place} of the month",
        };

    private string Place =>
        Day switch
        {
            -1 => "last day",
            < 0 => $"{Ordinal(-Day)} last day",
            _ => Ordinal(Day),
        };

    public static DayOfMonth Read(DocumentNode saved)
    {
        int day = saved.Integer("day", -LongestMonth, LongestMonth);
        if (day == 0)
        {
            throw DocumentNode.Damaged("day");
        }

        return new DayOfMonth(day, saved.Choice<WeekendMove>("move"));
    }

    public override IEnumerable<int> Between(int first, int last)
    {
        // A move may cross the end of a month.
        long lastMonth = MonthOf(last + DaysInWeek);
        for (long month = MonthOf(first - DaysInWeek); month <= lastMonth; month++)
        {
            var start = new DateOnly(Months.Year(month), Months.MonthOfYear(month), 1);
            int length = DateTime.DaysInMonth(start.Year, start.Month);
            int day = start.DayNumber + (Day > 0 ? Day - 1 : length + Day);
            while (Move != WeekendMove.None && IsWeekend(day))
            {
                day += Move == WeekendMove.Back ? -1 : 1;
            }

            if (Math.Abs(Day) <= length && day >= first && day <= last)
            {
                yield return day;
            }
        }
    }

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "day", Day },
            { "move", Wording.Kebab(Move) },
        };

    private static long MonthOf(int day) => Months.At(Math.Clamp(day, 0, LastDay) * TimeSpan.TicksPerDay);

    private static string Ordinal(int day) =>
        day switch
        {
            1 or 21 or 31 => Invariant($"{day}st"),
            2 or 22 => Invariant($"{day}nd"),
            3 or 23 => Invariant($"{day}rd"),
            _ => Invariant($"{day}th"),
        };
}
