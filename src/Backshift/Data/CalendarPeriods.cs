namespace Backshift.Data;

/// <summary>Numbers the hours, days, weeks, months, quarters or years since the calendar began.</summary>
internal sealed class CalendarPeriods(CalendarUnit unit)
{
    private const int MonthsInYear = 12;
    private const int LastYear = 9999;

    public string Noun => Wording.Kebab(unit);

    /// <summary>How finely a time must be spelt to tell its period.</summary>
    public TimePrecision Precision { get; } =
        unit switch
        {
            CalendarUnit.Year => TimePrecision.Year,
            CalendarUnit.Quarter => TimePrecision.Quarter,
            CalendarUnit.Month => TimePrecision.Month,
            _ => TimePrecision.Date,
        };

    /// <summary>The length of a period: in months where <see cref="AreMonths"/>, and otherwise in ticks.</summary>
    public long Step { get; } =
        unit switch
        {
            CalendarUnit.Hour => TimeSpan.TicksPerHour,
            CalendarUnit.Day => TimeSpan.TicksPerDay,
            CalendarUnit.Week => 7 * TimeSpan.TicksPerDay,
            CalendarUnit.Month => 1,
            CalendarUnit.Quarter => 3,
            _ => MonthsInYear,
        };

    /// <summary>Whether a period is a whole number of months.</summary>
    public bool AreMonths => Precision != TimePrecision.Date;

    /// <summary>12 year + month - 1.</summary>
    public static long MonthOf(long ticks)
    {
        (int year, int month, _) = new DateTime(ticks);
        return ((long)MonthsInYear * year) + month - 1;
    }

    /// <summary>The ticks at which a month starts; for one past the calendar, the calendar's end.</summary>
    public static long StartOfMonth(long month)
    {
        (long year, long monthOfYear) = Math.DivRem(month, MonthsInYear);
        return year > LastYear ? DateTime.MaxValue.Ticks + 1 : new DateTime((int)year, (int)monthOfYear + 1, 1).Ticks;
    }

    /// <summary>The period that holds a time. Tick 0 is a Monday's midnight, so weeks start on Monday.</summary>
    public long Of(long ticks) => (AreMonths ? MonthOf(ticks) : ticks) / Step;

    /// <summary>The ticks at which a period starts.</summary>
    public long Start(long period) => AreMonths ? StartOfMonth(period * Step) : period * Step;

    /// <summary>The calendar whose position 0 is the given period.</summary>
    public TimeGrid GridFrom(long period) =>
        AreMonths
            ? new MonthGrid((int)(period * Step), (int)Step, Precision, 1)
            : new ClockGrid(period * Step, Step, null);

    public string Label(long period) => GridFrom(period).Label(0);

    /// <summary>
    /// The ticks at which a label ends. A week is labelled by its Monday and an hour by its first minute, and such a
    /// label names the whole period.
    /// </summary>
    public long EndOfLabel(string label, TimeGrid grid)
    {
        (long start, long end) = TimeLabels.Span(label, grid);
        if (AreMonths || start % Step != 0)
        {
            return end;
        }

        long ownLabelLength = Step < TimeSpan.TicksPerDay ? 1 : TimeSpan.TicksPerDay;
        return end - start == ownLabelLength ? Math.Min(start + Step, DateTime.MaxValue.Ticks + 1) : end;
    }
}
