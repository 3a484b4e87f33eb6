using Backshift.Data;

namespace Backshift.Inference;

/// <summary>The weeks, months, quarters or years by which a forecast is summed.</summary>
/// <example>
/// <code>
/// var fiscalYear = new SumPeriod(CalendarUnit.Year) { FirstMonth = 7 };
/// var retailWeek = new SumPeriod(CalendarUnit.Week) { FirstDay = DayOfWeek.Sunday };
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<SumPeriod>))]
public sealed partial record SumPeriod
{
    private const int DaysInWeek = 7;

    /// <summary>The calendar's own periods of a unit, with weeks from Monday.</summary>
    /// <exception cref="InputException">The unit is shorter than a week.</exception>
    public SumPeriod(CalendarUnit unit)
    {
        if (unit is not (CalendarUnit.Week or CalendarUnit.Month or CalendarUnit.Quarter or CalendarUnit.Year))
        {
            throw new InputException("A forecast is summed by week, month, quarter or year.");
        }

        Unit = unit;
    }

    /// <summary>The week, the month, the quarter or the year.</summary>
    public CalendarUnit Unit { get; }

    /// <summary>The month, from 1 to 12, with which the year and its first quarter start; by default January.</summary>
    /// <exception cref="InputException">There is no such month, or the unit is the week or the month.</exception>
    public int FirstMonth
    {
        get;
        init
        {
            if (value != 1 && Unit is (CalendarUnit.Week or CalendarUnit.Month))
            {
                throw new InputException($"A first month has no effect on sums by {Noun}.");
            }

            field = Limits.Check("The first month", value, 1, Months.InYear);
        }
    } = 1;

    /// <summary>The day with which a week starts; by default Monday.</summary>
    /// <exception cref="InputException">There is no such day, or the unit is not the week.</exception>
    public DayOfWeek FirstDay
    {
        get;
        init
        {
            if (value != DayOfWeek.Monday && Unit != CalendarUnit.Week)
            {
                throw new InputException($"A first day of the week has no effect on sums by {Noun}.");
            }

            if (!Enum.IsDefined(value))
            {
                throw new InputException("The first day is no day of the week.");
            }

            field = value;
        }
    } = DayOfWeek.Monday;

    internal string Noun => Wording.Kebab(Unit);

    /// <summary>The periods in words, such as "year from July".</summary>
    internal string Name
    {
        get
        {
            if (Unit == CalendarUnit.Week)
            {
                return $"week from {FirstDay}";
            }

            return IsOnCalendar ? Noun : Invariant($"{Noun} from {new DateOnly(2000, FirstMonth, 1):MMMM}");
        }
    }

    /// <summary>The months in a period that is no week.</summary>
    private int MonthCount => (int)new CalendarPeriods(Unit).Step;

    /// <summary>Whether the periods are the calendar's own, and so have its labels.</summary>
    private bool IsOnCalendar => (FirstMonth - 1) % MonthCount == 0;

    /// <summary>The numbers of the first day of the period that holds a day, and of the first day after it.</summary>
    internal (int Start, int End) Around(int day)
    {
        DateOnly date = DateOnly.FromDayNumber(day);
        if (Unit == CalendarUnit.Week)
        {
            int start = day - ((date.DayOfWeek - FirstDay + DaysInWeek) % DaysInWeek);
            return (Math.Max(0, start), start + DaysInWeek);
        }

        static int FirstDayOf(long month) =>
            (int)(Months.StartTicks(Math.Max(Months.InYear, month)) / TimeSpan.TicksPerDay);

        long first = Months.Of(date.Year, date.Month) - ((date.Month - FirstMonth + Months.InYear) % MonthCount);
        return (FirstDayOf(first), FirstDayOf(first + MonthCount));
    }

    /// <summary>
    /// The label of the period that starts on a day: 2025, 2025-Q3 or 2025-07. A week has its first day, and a year or
    /// quarter that is not the calendar's has its first month.
    /// </summary>
    internal string Label(DateOnly start)
    {
        if (Unit == CalendarUnit.Week)
        {
            return Invariant($"{start:yyyy-MM-dd}");
        }

        TimePrecision precision = IsOnCalendar ? new CalendarPeriods(Unit).Precision : TimePrecision.Month;
        return MonthGrid.Spell(Months.Of(start.Year, start.Month), precision);
    }

    /// <summary>Refuses data that has no dates, or whose own periods are too long to be sorted into these.</summary>
    internal void RequireFinerData(TimeIndex time)
    {
        TimeGrid grid = time.Grid;
        if (time.Frequency == Frequency.Count)
        {
            throw new InputException(
                Message.Of($"The periods are numbered, so they lie in no {Noun}. ")
                    + Message.Of($"Name a column of dates with {Setting.TimeColumn}, or sum over the horizon.")
            );
        }

        if (!Holds(grid))
        {
            throw new InputException(
                $"The data is {grid.Spacing}, and its periods do not fit into a {Name}. "
                    + "Sum by periods that are made of the data's own."
            );
        }
    }

    private bool Holds(TimeGrid grid)
    {
        // February is the shortest month.
        const int LeastDaysInMonth = 28;
        bool isWeek = Unit == CalendarUnit.Week;
        if (grid.MonthStep is not { } step)
        {
            int days = isWeek ? DaysInWeek : MonthCount * LeastDaysInMonth;
            return grid.Frequency == Frequency.TwiceMonthly ? !isWeek : !(grid.ClockStep > days * TimeSpan.TicksPerDay);
        }

        // A quarter or a year that has a date may be dated by its first month or by its last.
        long sinceStart = grid.MonthAt(0) + Months.InYear - (FirstMonth - 1);
        bool isInStep = sinceStart % step == 0 || (!grid.NamesYearsOrQuarters && (sinceStart + 1) % step == 0);
        bool isByDate = IsOnCalendar && !grid.NamesYearsOrQuarters;
        return !isWeek && MonthCount % step == 0 && (isInStep || isByDate);
    }
}
