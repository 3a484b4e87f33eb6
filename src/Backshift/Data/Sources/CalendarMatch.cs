namespace Backshift.Data;

/// <summary>Finds the period of one calendar in which a time of another falls.</summary>
internal static class CalendarMatch
{
    /// <summary>A holiday may move a weekly date this far either way.</summary>
    private const long WeeklyShift = 3 * TimeSpan.TicksPerDay;

    /// <summary>
    /// The period of <paramref name="time"/> whose own time a row of <paramref name="later"/> has; null if there is
    /// none. Rows with no times are taken to start where the calendar does.
    /// </summary>
    public static long? PeriodOf(TimeIndex time, TimeIndex later, int row)
    {
        if (later.IsImplied)
        {
            return row - time.Start;
        }

        if (time.Frequency == Frequency.Weekday)
        {
            int index = later.Frequency == Frequency.Count ? -1 : time.IndexOf(later.KeyAt(row));
            return index < 0 ? null : index;
        }

        (long Index, bool IsOnCalendar)? found = Locate(time, later, row);
        return found is { IsOnCalendar: true } ? found.Value.Index : null;
    }

    /// <summary>The period of a regular calendar that a row falls in, and whether it has that period's time.</summary>
    /// <returns>Null where one index counts and the other has dates.</returns>
    public static (long Index, bool IsOnCalendar)? Locate(TimeIndex time, TimeIndex later, int row)
    {
        if (DistanceFromOrigin(time.Grid, later.Grid, later.KeyAt(row)) is not { } distance)
        {
            return null;
        }

        long slack = time.Frequency == Frequency.Weekly ? WeeklyShift : 0;
        long position = (long)Math.Floor((distance.Length + slack) / (double)distance.Step);
        long pastPeriod = distance.Length - (position * distance.Step);
        return (position - time.Start, pastPeriod <= slack);
    }

    /// <summary>Whether a calendar's labels name whole years or quarters, and no month of them.</summary>
    public static bool NamesYearsOrQuarters(TimeGrid grid) => grid is MonthGrid { Precision: < TimePrecision.Month };

    /// <summary>How far a key of the calendar <paramref name="source"/> lies from the other's position 0.</summary>
    private static Distance? DistanceFromOrigin(TimeGrid grid, TimeGrid source, long key) =>
        grid switch
        {
            CountGrid counts => AmongCounts(counts, source, key),
            MonthGrid months => AmongMonths(months, source, key),
            ClockGrid clock => OnClock(clock, source, key),
            _ => null,
        };

    /// <summary>Years may be read as a count in one file and as years in another.</summary>
    private static Distance? AmongCounts(CountGrid grid, TimeGrid source, long key) =>
        source switch
        {
            CountGrid => new Distance(key - grid.Origin, grid.Step),
            MonthGrid { Precision: TimePrecision.Year } => new Distance(
                new DateTime(key).Year - grid.Origin,
                grid.Step
            ),
            _ => null,
        };

    private static Distance? AmongMonths(MonthGrid grid, TimeGrid source, long key)
    {
        if (source is CountGrid)
        {
            bool areYears = grid.Precision == TimePrecision.Year;
            return areYears ? new Distance((Months.InYear * key) - grid.Origin, grid.Step) : null;
        }

        long month = Months.At(key);
        if (!NamesYearsOrQuarters(grid) && !NamesYearsOrQuarters(source))
        {
            return new Distance(month - grid.Origin, grid.Step);
        }

        // A quarter or year is the same period whichever of its months dates it.
        int unit = grid.Frequency switch
        {
            Frequency.Yearly => Months.InYear,
            Frequency.Quarterly => Months.InQuarter,
            _ => 1,
        };
        long units = (month / unit) - (grid.Origin / unit);
        return new Distance(units * unit, grid.Step);
    }

    private static Distance? OnClock(ClockGrid grid, TimeGrid source, long key)
    {
        if (source is CountGrid)
        {
            return null;
        }

        if (grid.Offset is { } own && source is ClockGrid { Offset: { } other })
        {
            key += own.Ticks - other.Ticks;
        }

        return new Distance(key - grid.Origin, grid.Step);
    }

    /// <summary>A length along a calendar, and its step, in the calendar's own counts, months or ticks.</summary>
    private readonly record struct Distance(long Length, long Step);
}
