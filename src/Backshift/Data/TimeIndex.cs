namespace Backshift.Data;

/// <summary>Consecutive periods of a calendar. An index is immutable, and can label periods past its end.</summary>
public sealed class TimeIndex
{
    internal TimeIndex(TimeGrid grid, int start, int length, int? givenPeriod = null)
    {
        Grid = grid;
        Start = start;
        Length = Limits.Check("The number of periods", length, 0, Limits.Periods);
        GivenPeriod = givenPeriod;
    }

    /// <summary>The number of periods.</summary>
    public int Length { get; }

    /// <summary>How often the data is observed.</summary>
    public Frequency Frequency => Grid.Frequency;

    /// <summary>
    /// The length of the season: the one given, else the calendar's shortest cycle (12 for months, 52 for weeks, 7 for
    /// days, 24 for hours), else 1.
    /// </summary>
    public int Period => GivenPeriod ?? CalendarPeriod();

    internal TimeGrid Grid { get; }

    /// <summary>The position on the grid of the first period.</summary>
    internal int Start { get; }

    internal int? GivenPeriod { get; }

    /// <summary>
    /// The one offset from UTC that all the source's rows had, where the labels show none, as those of days and of sums
    /// do not. It is only reported, and takes no part in placing times.
    /// </summary>
    internal TimeSpan? SourceOffset { get; init; }

    /// <summary>The lengths of the seasons that the data may have, shortest first. A given one stands alone.</summary>
    internal double[] Cycles =>
        GivenPeriod switch
        {
            null => Grid.Cycles,
            1 => [],
            int period => [period],
        };

    /// <inheritdoc cref="TimeGrid.PeriodsInDay"/>
    internal int? PeriodsInDay => Grid.PeriodsInDay;

    /// <inheritdoc cref="TimeGrid.PeriodsInWeek"/>
    internal int? PeriodsInWeek => Grid.PeriodsInWeek;

    /// <summary>Whether the season is the day of the week, which a holiday puts out of step with the rows.</summary>
    internal bool HasWeekdaySeason => Frequency == Frequency.Weekday && GivenPeriod is null;

    /// <summary>Whether the data came with no times, so that its rows were numbered.</summary>
    internal bool IsImplied => Grid is CountGrid { Implied: true };

    /// <summary>Periods numbered from 1.</summary>
    public static TimeIndex Count(int length) =>
        new(new CountGrid(Origin: 1, Step: 1, Implied: true), start: 0, length);

    /// <summary>Years from <paramref name="year"/> on.</summary>
    public static TimeIndex Yearly(int year, int length) => FromMonth(year, month: 1, TimePrecision.Year, length);

    /// <summary>Quarters from the given one (1 to 4) on.</summary>
    public static TimeIndex Quarterly(int year, int quarter, int length)
    {
        Limits.Check("The quarter", quarter, 1, 4);
        return FromMonth(year, Months.FirstOfQuarter(quarter), TimePrecision.Quarter, length);
    }

    /// <summary>Months from the given one (1 to 12) on.</summary>
    public static TimeIndex Monthly(int year, int month, int length) =>
        FromMonth(year, month, TimePrecision.Month, length);

    /// <summary>Times a fixed <paramref name="step"/> apart: weeks, days, hours or less.</summary>
    /// <exception cref="InputException">The step is not positive.</exception>
    public static TimeIndex Every(TimeSpan step, DateTime start, int length)
    {
        if (step <= TimeSpan.Zero)
        {
            throw new InputException("The step between times must be positive.");
        }

        return new TimeIndex(new ClockGrid(start.Ticks, step.Ticks, Offset: null), start: 0, length);
    }

    /// <summary>Mondays to Fridays, from <paramref name="start"/> or the Monday after it.</summary>
    public static TimeIndex Weekdays(DateOnly start, int length)
    {
        int firstDay = start.DayNumber;
        while (WeekdayGrid.IsWeekend(firstDay))
        {
            firstDay++;
        }

        return new TimeIndex(new WeekdayGrid([firstDay], First: 0), start: 0, length);
    }

    /// <summary>
    /// The label of a period, such as 1961-01-31, 1961-01, 1961-Q1, 1961 or 145. The index may lie outside the data.
    /// </summary>
    public string Label(int index) => Grid.Label(PositionOf(index));

    /// <summary>The date of a period (the first day, where labels have no day), or null for numbered periods.</summary>
    public DateTime? DateAt(int index) => Frequency == Frequency.Count ? null : new DateTime(MomentAt(index).Local);

    /// <summary>
    /// The day of a period's label, or its first day; null for numbered periods and after the year 9999.
    /// </summary>
    public DateOnly? DateOnlyAt(int index) => DatedAt(index)?.Date;

    /// <summary>
    /// The date and time of a period's label, or its start, on the data's own clock and of unspecified kind;
    /// null for numbered periods and after the year 9999.
    /// </summary>
    public DateTime? TimestampAt(int index) => DatedAt(index)?.Timestamp;

    /// <summary>
    /// The offset from UTC of <see cref="TimestampAt"/>; null where the data gave none. Days, longer periods and
    /// aggregated rows go by the clock as it was written, and have an offset only if all the rows had the same.
    /// </summary>
    public TimeSpan? OffsetAt(int index) => DatedAt(index)?.Offset;

    /// <summary>The same times with another season length; 1 is no season.</summary>
    public TimeIndex WithPeriod(int period)
    {
        Limits.Check("The period", period, 1, Limits.Lag);
        return new TimeIndex(Grid, Start, Length, period) { SourceOffset = SourceOffset };
    }

    /// <summary>The frequency and the range, such as "monthly, 1949-01 to 1960-12".</summary>
    public override string ToString() =>
        Length == 0 ? Grid.Spacing : $"{Grid.Spacing}, {Label(0)} to {Label(Length - 1)}";

    /// <summary>A run of periods, which may reach past the end.</summary>
    internal TimeIndex Slice(int start, int length) =>
        start == 0 && length == Length ? this : On(Grid, Start + start, length);

    /// <summary>Periods of the same data, on this calendar or on another.</summary>
    internal TimeIndex On(TimeGrid grid, int start, int length) =>
        new(grid, start, length, GivenPeriod) { SourceOffset = SourceOffset };

    /// <summary>A period's time as results give it; null where it has no date.</summary>
    internal Moment? DatedAt(int index)
    {
        if (Frequency == Frequency.Count)
        {
            return null;
        }

        // Months, quarters and years have labels beyond the years that a date can have.
        if (Grid.MonthStep is not null && Grid.MonthAt(PositionOf(index)) / Months.InYear is < 1 or > Months.LastYear)
        {
            return null;
        }

        Moment labelled = MomentAt(index);
        return labelled with { Offset = labelled.Offset ?? SourceOffset };
    }

    /// <inheritdoc cref="TimeGrid.Key"/>
    internal long KeyAt(int index) => Grid.Key(PositionOf(index));

    /// <inheritdoc cref="TimeGrid.MomentAt"/>
    internal Moment MomentAt(int index) => Grid.MomentAt(PositionOf(index));

    /// <inheritdoc cref="TimeGrid.LocalAt"/>
    internal Moment LocalAt(int index) => Grid.LocalAt(PositionOf(index));

    /// <summary>The local date of a dated period.</summary>
    internal DateOnly DayAt(int index) => DateOnly.FromDayNumber((int)(MomentAt(index).Local / TimeSpan.TicksPerDay));

    /// <summary>The local time of day of a dated period.</summary>
    internal TimeOnly TimeOfDayAt(int index) => new(MomentAt(index).Local % TimeSpan.TicksPerDay);

    /// <summary>A period's place among the <see cref="PeriodsInWeek"/>, from 0; null where there are none.</summary>
    internal int? PlaceInWeekAt(int index) => PeriodsInWeek is { } week ? SeasonAt(index, week) : null;

    /// <summary>Where a row of another index falls, counted from this one's start.</summary>
    /// <returns>Null where one index counts and the other has dates.</returns>
    internal Placement? Locate(TimeIndex source, int row) =>
        Grid.Locate(source.Grid, source.PositionOf(row)) is { } found
            ? new Placement(found.Position - Start, found.IsOnCalendar)
            : null;

    /// <summary>The number of periods from the calendar's epoch to this one, holidays included.</summary>
    internal long OrdinalAt(int index) => Grid.Ordinal(PositionOf(index));

    /// <summary>The place of a period in a cycle: January, Monday and midnight are 0 in their own cycles.</summary>
    internal int SeasonAt(int index, int period)
    {
        int remainder = (int)(OrdinalAt(index) % period);
        return remainder < 0 ? remainder + period : remainder;
    }

    /// <summary>The period with exactly this key, or -1.</summary>
    internal int IndexOf(long key)
    {
        int index = CountBefore(key);
        return index < Length && KeyAt(index) == key ? index : -1;
    }

    /// <summary>The number of periods whose keys are less than the given one, by bisection.</summary>
    internal int CountBefore(long key)
    {
        int low = 0;
        int high = Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (KeyAt(middle) < key)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>An index of weekdays that starts where this does and runs over exactly the given day numbers.</summary>
    internal TimeIndex OnDays(int[] days) => On(new WeekdayGrid(days, Start), Start, days.Length);

    /// <summary>The same index, run on over any later times that its calendar lists.</summary>
    internal TimeIndex WithListedTimes() => Slice(0, (int)Math.Max(Length, Grid.ListedEnd - Start));

    private static TimeIndex FromMonth(int year, int month, TimePrecision precision, int length)
    {
        Limits.Check("The year", year, 1, Months.LastYear);
        Limits.Check("The month", month, 1, Months.InYear);
        var grid = new MonthGrid((int)Months.Of(year, month), Months.In(precision), precision, Day: 1);
        return new TimeIndex(grid, start: 0, length);
    }

    private int CalendarPeriod()
    {
        double[] cycles = Grid.Cycles;
        return cycles.Length > 0 ? (int)Math.Round(cycles[0]) : 1;
    }

    private long PositionOf(int index) => (long)Start + index;
}
