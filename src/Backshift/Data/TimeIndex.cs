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

    /// <summary>The length of the season: the one given, else the calendar's shortest cycle (12 for months, 52 for weeks, 7 for days, 24 for hours), else 1.</summary>
    public int Period => GivenPeriod ?? (Grid.Cycles is [var shortest, ..] ? (int)Math.Round(shortest) : 1);

    internal TimeGrid Grid { get; }

    /// <summary>The position on the grid of the first period.</summary>
    internal int Start { get; }

    internal int? GivenPeriod { get; }

    /// <summary>The lengths of the seasons that the data may have, shortest first. A given period stands alone.</summary>
    internal double[] Cycles => GivenPeriod is { } period ? (period > 1 ? [period] : []) : Grid.Cycles;

    /// <summary>Whether the season is the day of the week, which a holiday puts out of step with the rows.</summary>
    internal bool HasWeekdaySeason => Frequency == Frequency.Weekday && GivenPeriod is null;

    /// <summary>Whether the data came with no times, so that its rows were numbered.</summary>
    internal bool IsImplied => Grid is CountGrid { Implied: true };

    /// <summary>Periods numbered from 1.</summary>
    public static TimeIndex Count(int length) => new(new CountGrid(1, 1, Implied: true), 0, length);

    /// <summary>Years from <paramref name="year"/> on.</summary>
    public static TimeIndex Yearly(int year, int length) => Months(year, 1, 12, TimePrecision.Year, length);

    /// <summary>Quarters from the given one (1 to 4) on.</summary>
    public static TimeIndex Quarterly(int year, int quarter, int length) => Months(year, (3 * Limits.Check("The quarter", quarter, 1, 4)) - 2, 3, TimePrecision.Quarter, length);

    /// <summary>Months from the given one (1 to 12) on.</summary>
    public static TimeIndex Monthly(int year, int month, int length) => Months(year, month, 1, TimePrecision.Month, length);

    /// <summary>Times a fixed <paramref name="step"/> apart: weeks, days, hours or less.</summary>
    /// <exception cref="InputException">The step is not positive.</exception>
    public static TimeIndex Every(TimeSpan step, DateTime start, int length) =>
        step > TimeSpan.Zero ? new(new ClockGrid(start.Ticks, step.Ticks, null), 0, length) : throw new InputException("The step between times must be positive.");

    /// <summary>Mondays to Fridays, from <paramref name="start"/> or the Monday after it.</summary>
    public static TimeIndex Weekdays(DateOnly start, int length) =>
        new(new WeekdayGrid([start.DayNumber + (WeekdayGrid.IsWeekend(start.DayNumber) ? 7 - (start.DayNumber % 7) : 0)], 0), 0, length);

    /// <summary>The label of a period, such as 1961-01-31, 1961-01, 1961-Q1, 1961 or 145. The index may lie outside the data.</summary>
    public string Label(int index) => Grid.Label((long)Start + index);

    /// <summary>The date of a period (the first day, where labels have no day), or null for numbered periods.</summary>
    public DateTime? DateAt(int index) => Grid is CountGrid ? null : new DateTime(Grid.Key((long)Start + index));

    /// <summary>The same times with another season length; 1 is no season.</summary>
    public TimeIndex WithPeriod(int period) => new(Grid, Start, Length, Limits.Check("The period", period, 1, Limits.Lag));

    /// <summary>The frequency and the range, such as "monthly, 1949-01 to 1960-12".</summary>
    public override string ToString() => Length == 0 ? Grid.Spacing : $"{Grid.Spacing}, {Label(0)} to {Label(Length - 1)}";

    /// <summary>A run of periods, which may reach past the end.</summary>
    internal TimeIndex Slice(int start, int length) => start == 0 && length == Length ? this : new(Grid, Start + start, length, GivenPeriod);

    /// <summary>The number of periods from the calendar's epoch to this one, holidays included.</summary>
    internal long OrdinalAt(int index) => Grid.Ordinal((long)Start + index);

    /// <summary>The place of a period in a cycle, from 0: January, Monday and midnight are 0 in their own cycles.</summary>
    internal int SeasonAt(int index, int period) => (int)(((OrdinalAt(index) % period) + period) % period);

    /// <summary>The first period at or after the start of a label; <see cref="Length"/> where there is none.</summary>
    internal int FirstFrom(string label) => CountBefore(TimeLabels.Span(label, Grid).Start);

    /// <summary>The number of periods up to the end of a label.</summary>
    internal int CountThrough(string label) => CountBefore(TimeLabels.Span(label, Grid).End);

    /// <summary>The period with exactly this key, or -1.</summary>
    internal int IndexOf(long key) => CountBefore(key) is var index && index < Length && Grid.Key((long)Start + index) == key ? index : -1;

    internal Saved Save()
    {
        TimeGrid grid = Grid.Excerpt(Start, Length);
        return new Saved { { "calendar", grid.Save() }, { "start", Start }, { "length", Length }, { "period", GivenPeriod ?? 0 } };
    }

    internal static TimeIndex Load(Saved saved) => new(
        TimeGrid.Load(saved.Child("calendar")),
        saved.Integer("start", 0, Limits.Periods * 10),
        saved.Integer("length", 0, Limits.Periods),
        saved.Integer("period", 0, Limits.Lag) is > 0 and var period ? period : null);

    /// <summary>An index of weekdays that starts where this does and runs over exactly the given day numbers.</summary>
    internal TimeIndex OnDays(int[] days) => new(new WeekdayGrid(days, Start), Start, days.Length, GivenPeriod);

    /// <summary>The same index, run on over any later times that its calendar lists.</summary>
    internal TimeIndex WithListedTimes() => Slice(0, (int)Math.Max(Length, Grid.ListedEnd - Start));

    private static TimeIndex Months(int year, int month, int step, TimePrecision precision, int length) =>
        new(new MonthGrid((12 * Limits.Check("The year", year, 1, 9999)) + Limits.Check("The month", month, 1, 12) - 1, step, precision, 1), 0, length);

    private int CountBefore(long key)
    {
        int low = 0, high = Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Grid.Key((long)Start + middle) < key ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
