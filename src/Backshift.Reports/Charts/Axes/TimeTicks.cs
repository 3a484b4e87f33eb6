using System.Globalization;
using Backshift.Data;

namespace Backshift.Reports;

/// <summary>
/// Chooses the ticks of an axis whose coordinates are periods: the starts of years, months, days or hours, at the
/// finest step whose labels do not crowd each other.
/// </summary>
/// <param name="time">The calendar.</param>
/// <param name="first">The first period on the axis.</param>
/// <param name="last">The last period on the axis.</param>
/// <param name="labelsThatFit">Says how many labels as wide as a given one fit along the axis.</param>
internal sealed class TimeTicks(TimeIndex time, int first, int last, Func<string, double> labelsThatFit)
{
    private const long Minute = TimeSpan.TicksPerMinute;
    private const long Hour = TimeSpan.TicksPerHour;
    private const long Day = TimeSpan.TicksPerDay;
    private const int MonthsPerYear = 12;

    /// <summary>
    /// More ticks than any axis has room for, so a step that gives this many need not be followed on.
    /// </summary>
    private const int MostTicks = 40;

    private static readonly int[] YearSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];
    private static readonly int[] MonthSteps = [1, 2, 3, 6, .. YearSteps.Select(years => MonthsPerYear * years)];
    private static readonly long[] ClockSteps =
    [
        Minute,
        5 * Minute,
        15 * Minute,
        Hour,
        3 * Hour,
        6 * Hour,
        12 * Hour,
        Day,
        2 * Day,
        7 * Day,
        14 * Day,
    ];

    public Tick[] Choose()
    {
        if (time.Grid.CountStep is long step)
        {
            return ForNumberedPeriods(step);
        }

        if (time.Grid.MonthStep is int monthsPerPeriod)
        {
            return ForWholeMonths(monthsPerPeriod);
        }

        return ForDates();
    }

    private Tick[] ForNumberedPeriods(long step)
    {
        long firstNumber = Key(first);
        var numbers = new AxisRange(firstNumber, Key(last));
        Tick AtPeriod(Tick number) => new(first + ((number.At - firstNumber) / step), Wording.Integer((long)number.At));

        return Array.ConvertAll(NumberTicks.Linear(numbers, labelsThatFit(time.Label(last)), step), AtPeriod);
    }

    /// <summary>Years past 9999 have labels but no dates, so a calendar of months is walked by its months.</summary>
    private Tick[] ForWholeMonths(int monthsPerPeriod)
    {
        Tick[] Every(int months)
        {
            string Label(int period) =>
                months >= MonthsPerYear ? Wording.Integer(Month(period) / MonthsPerYear) : time.Label(period);

            bool startsOnTick = Month(first) % months < monthsPerPeriod;
            return AtChanges(period => Month(period) / months, Label, startsOnTick);
        }

        return Finest(MonthSteps.Where(months => months >= monthsPerPeriod).Select(Every));
    }

    private Tick[] ForDates()
    {
        long meanSpacing = (Key(last) - Key(first)) / Math.Max(1, last - first);
        IEnumerable<Tick[]> byClock = ClockSteps.Where(step => 2 * step > meanSpacing).Select(EveryClockStep);
        Tick[] ticks = Finest(byClock.Concat(MonthSteps.Select(EveryMonthStep)));
        if (ticks.Length > 0)
        {
            return ticks;
        }

        int middle = (first + last) / 2;
        return [new Tick(middle, time.Label(middle))];
    }

    private Tick[] EveryClockStep(long step)
    {
        string Label(int period)
        {
            bool showsDate = step >= Day || Key(period) % Day == 0;
            return Spell(period, showsDate ? "yyyy-MM-dd" : "HH:mm");
        }

        return AtChanges(period => Key(period) / step, Label, startsOnTick: Key(first) % step == 0);
    }

    private Tick[] EveryMonthStep(int months)
    {
        string pattern = months >= MonthsPerYear ? "yyyy" : "yyyy-MM";
        bool startsOnTick = Month(first) % months == 0 && Date(first).Day == 1;
        return AtChanges(period => Month(period) / months, period => Spell(period, pattern), startsOnTick);
    }

    /// <summary>The first of the choices whose labels have room; none where no choice has.</summary>
    private Tick[] Finest(IEnumerable<Tick[]> choices) => choices.FirstOrDefault(HaveRoom, []);

    private bool HaveRoom(Tick[] ticks)
    {
        if (ticks.Length < 2)
        {
            return true;
        }

        string longestLabel = ticks.MaxBy(tick => tick.Label.Length).Label;
        double leastDistance = (last - first) / labelsThatFit(longestLabel);
        return ticks.Zip(ticks.Skip(1)).All(pair => pair.Second.At - pair.First.At >= leastDistance);
    }

    /// <summary>
    /// Ticks at the periods where a rising <paramref name="unit"/> changes; only the first few, where there are too
    /// many to show.
    /// </summary>
    private Tick[] AtChanges(Func<int, long> unit, Func<int, string> label, bool startsOnTick)
    {
        List<Tick> ticks = startsOnTick ? [new Tick(first, label(first))] : [];
        int period = first;
        while (unit(period) < unit(last) && ticks.Count < MostTicks)
        {
            period = NextChange(unit, period);
            ticks.Add(new Tick(period, label(period)));
        }

        return [.. ticks];
    }

    /// <summary>
    /// The first period whose unit is later than that of <paramref name="from"/>, found by bisection.
    /// </summary>
    private int NextChange(Func<int, long> unit, int from)
    {
        long present = unit(from);
        int low = from;
        int high = last;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (unit(middle) > present)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }

    /// <summary>A numbered period's number, or else the ticks of its date.</summary>
    private long Key(int period) => time.Grid.Key((long)time.Start + period);

    private DateTime Date(int period) => new(Key(period));

    /// <summary>The months from January of the year 0 to a period.</summary>
    private long Month(int period) => time.Grid.MonthAt((long)time.Start + period);

    private string Spell(int period, string pattern) => Date(period).ToString(pattern, CultureInfo.InvariantCulture);
}
