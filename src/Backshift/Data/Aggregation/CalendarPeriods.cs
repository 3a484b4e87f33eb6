namespace Backshift.Data;

/// <summary>Numbers the minutes, hours, days, weeks, months, quarters or years since the calendar began.</summary>
internal sealed class CalendarPeriods(CalendarUnit unit, int minutes = 1)
{
    public string Noun => minutes == 1 ? Wording.Kebab(unit) : Invariant($"{minutes}-minute period");

    /// <summary>The period as the value of a setting.</summary>
    public string Name => minutes == 1 ? Wording.Kebab(unit) : Invariant($"{minutes}min");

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
            CalendarUnit.Minute => minutes * TimeSpan.TicksPerMinute,
            CalendarUnit.Hour => TimeSpan.TicksPerHour,
            CalendarUnit.Day => TimeSpan.TicksPerDay,
            CalendarUnit.Week => 7 * TimeSpan.TicksPerDay,
            CalendarUnit.Month => 1,
            CalendarUnit.Quarter => Months.InQuarter,
            _ => Months.InYear,
        };

    /// <summary>Whether a period is a whole number of months.</summary>
    public bool AreMonths => Precision != TimePrecision.Date;

    /// <summary>The period that holds a time. Tick 0 is a Monday's midnight, so weeks start on Monday.</summary>
    public long Of(long ticks) => (AreMonths ? Months.At(ticks) : ticks) / Step;

    /// <summary>The ticks at which a period starts.</summary>
    public long Start(long period) => AreMonths ? Months.StartTicks(period * Step) : period * Step;

    /// <summary>The calendar whose position 0 is the given period.</summary>
    public TimeGrid GridFrom(long period) =>
        AreMonths
            ? new MonthGrid((int)(period * Step), (int)Step, Precision, Day: 1)
            : new ClockGrid(period * Step, Step, Offset: null);

    public string Label(long period) => GridFrom(period).Label(0);

    /// <summary>
    /// The ticks at which a label ends. A week is labelled by its Monday and an hour by its first minute, and such a
    /// label names the whole period.
    /// </summary>
    public long EndOf(LabelledSpan label)
    {
        if (AreMonths || label.Start % Step != 0)
        {
            return label.End;
        }

        // The label of an hour covers one tick, and that of a day or a week covers one day.
        long ownLabelLength = Step < TimeSpan.TicksPerDay ? 1 : TimeSpan.TicksPerDay;
        bool namesThePeriod = label.End - label.Start == ownLabelLength;
        return namesThePeriod ? Math.Min(label.Start + Step, DateTime.MaxValue.Ticks + 1) : label.End;
    }
}
