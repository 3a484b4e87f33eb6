using System.Globalization;
using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>A cycle of the calendar, with the words for the times in it.</summary>
/// <param name="Name">Such as "the year".</param>
/// <param name="When">Names a period's place in the cycle, such as "in July". Periods of one name are averaged.</param>
internal sealed record NamedCycle(string Name, Func<int, string> When)
{
    /// <summary>
    /// The early, middle and late part of a month each have this many days, and the last any left over.
    /// </summary>
    private const int DaysInThird = 10;

    private static readonly string[] Quarters = ["first", "second", "third", "fourth"];
    private static readonly string[] Thirds = ["early ", "mid-", "late "];

    /// <summary>Whether it is a year of weeks or days, which is smooth, and is named only roughly.</summary>
    public bool IsSmooth { get; private init; }

    /// <summary>The cycle of a given length, in periods that start at the first of <paramref name="time"/>.</summary>
    public static NamedCycle Of(TimeIndex time, int period)
    {
        int place = Array.FindIndex(time.Grid.Cycles, cycle => (int)Math.Round(cycle) == period);
        if (place < 0)
        {
            return new NamedCycle($"each cycle of {Wording.Count(period, "period")}", h =>
                $"at {time.Label(h % period)}"
            );
        }

        DateTime Date(int h) => new(time.KeyAt(h));
        string Spell(int h, string pattern) => Date(h).ToString(pattern, CultureInfo.InvariantCulture);
        var week = new NamedCycle("the week", h => $"on {Spell(h, "dddd")}s");
        return time.Frequency switch
        {
            Frequency.Quarterly when time.Grid.MonthStep == Months.InQuarter => new("the year", h => Quarter(Date(h))),
            Frequency.Quarterly or Frequency.Monthly => new("the year", h => $"in {Spell(h, "MMMM")}"),
            Frequency.TwiceMonthly => new("the year", h => $"on {Spell(h, "d MMMM")}"),
            Frequency.Weekday => week,
            Frequency.Daily when period == time.PeriodsInWeek => week,
            Frequency.Daily or Frequency.Weekly => new("the year", h => PartOfMonth(Date(h))) { IsSmooth = true },
            _ when period == time.PeriodsInDay => new("the day", h => $"at {Spell(h, "HH:mm")}"),
            _ when place == 0 => new("the week", h => $"on {Spell(h, "dddd")}s at {Spell(h, "HH:mm")}"),
            _ => week,
        };
    }

    private static string Quarter(DateTime date) => $"in the {Quarters[(date.Month - 1) / Months.InQuarter]} quarter";

    private static string PartOfMonth(DateTime date)
    {
        string third = Thirds[Math.Min(Thirds.Length - 1, (date.Day - 1) / DaysInThird)];
        return $"in {third}{date.ToString("MMMM", CultureInfo.InvariantCulture)}";
    }
}
