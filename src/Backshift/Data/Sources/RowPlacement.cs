namespace Backshift.Data;

/// <summary>Finds the periods of new rows on the calendar of earlier data, and refuses rows that have none.</summary>
/// <param name="time">The times of the data.</param>
/// <param name="kept">The number of its periods that no new row replaces.</param>
/// <param name="later">The times of the new rows.</param>
internal sealed class RowPlacement(TimeIndex time, int kept, TimeIndex later)
{
    /// <summary>The target of a row whose period is among those that are kept.</summary>
    private const int AlreadyPast = -1;

    /// <summary>Beyond the longest horizon, each new row may leave this many periods empty before it.</summary>
    private const long MostPeriodsPerRow = 20;

    /// <summary>Up to this many dates may lie far apart by chance.</summary>
    private const int FewRows = 3;

    /// <summary>Refuses rows that lie centuries away, or that stand for longer periods than the data's.</summary>
    public void RequireCompatible()
    {
        FarOffTimes.Check(time, kept, later);

        // Quarters would each find a place among months, with gaps between.
        bool seemCoarser = Fineness(later.Frequency) < Fineness(time.Frequency) && later.Frequency != Frequency.Count;
        if (seemCoarser && (later.Length > FewRows || later.Grid.NamesYearsOrQuarters) && !AreFewTimes())
        {
            throw Mismatch();
        }
    }

    /// <summary>The calendar of the joined rows, and the period on it of each of some new rows.</summary>
    /// <param name="rows">The new rows, in order.</param>
    /// <param name="follows">The period at which they start if they have no times.</param>
    public (TimeIndex Time, int[] Targets) Place(int[] rows, int follows)
    {
        if (later.IsImplied)
        {
            return (time, Array.ConvertAll(rows, row => follows + row));
        }

        if (time.Frequency == Frequency.Weekday)
        {
            return PlaceOnWeekdays(rows, follows);
        }

        int[] targets = Array.ConvertAll(rows, PlaceOnRegularCalendar);
        for (int i = 1; i < targets.Length; i++)
        {
            if (targets[i] != AlreadyPast && targets[i] == targets[i - 1])
            {
                throw Mismatch();
            }
        }

        // Rows on a schedule were first moved onto the data's own, which has learnt their changes of the clocks.
        return (time.Grid.IsSchedule ? time.On(later.Grid, time.Start, time.Length) : time, targets);
    }

    /// <summary>The refusal of rows that are not on the calendar.</summary>
    public InputException Mismatch() =>
        new(
            $"The new rows ({later}) do not lie on the calendar of the data "
                + $"({time.Grid.Spacing}, such as {time.Label(0)})."
        );

    /// <summary>Ranks frequencies from long periods to short.</summary>
    private static int Fineness(Frequency frequency) =>
        frequency switch
        {
            Frequency.Count => 0,
            Frequency.Yearly => 1,
            Frequency.Quarterly => 2,
            Frequency.Monthly => 3,
            Frequency.TwiceMonthly => 4,
            Frequency.Weekly => 5,
            Frequency.Weekday or Frequency.Daily => 6,
            Frequency.Hourly => 7,
            _ => 8,
        };

    private static int DayAt(TimeIndex dates, int index) => (int)(dates.KeyAt(index) / TimeSpan.TicksPerDay);

    private static IEnumerable<int> DaysOf(TimeIndex dates) =>
        Enumerable.Range(0, dates.Length).Select(index => DayAt(dates, index));

    /// <summary>Runs a list of open days on over those that a calendar lists after them.</summary>
    private static void AddListedDays(List<int> days, TimeIndex calendar)
    {
        foreach (int day in DaysOf(calendar.WithListedTimes()))
        {
            if (day > days[^1])
            {
                WeekdayGrid.Extend(days, day);
            }
        }
    }

    /// <summary>Whether the rows are a few times of day, whatever gaps lie between them.</summary>
    private bool AreFewTimes() => later.Grid.TimesOfDay is not null && time.Grid.IsFinerThanDays;

    private int PlaceOnRegularCalendar(int row)
    {
        (long index, bool isOnCalendar) = time.Locate(later, row) ?? throw Mismatch();
        if (index < kept)
        {
            return AlreadyPast;
        }

        if (!isOnCalendar)
        {
            throw Mismatch();
        }

        RequireNear(index, row);
        return (int)index;
    }

    /// <summary>
    /// The new dates say which days are open as far as they reach; beyond, known holidays still hold.
    /// </summary>
    private (TimeIndex Time, int[] Targets) PlaceOnWeekdays(int[] rows, int follows)
    {
        if (later.Frequency == Frequency.Count)
        {
            throw Mismatch();
        }

        int firstNew = later.Length > 0 ? DayAt(later, 0) : int.MaxValue;
        List<int> days = [.. DaysOf(time.Slice(0, follows)).TakeWhile((day, row) => row < kept || day < firstNew)];
        int lastOwn = days[^1];
        var targets = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            targets[i] = DayAt(later, rows[i]) > lastOwn ? AddOpenDay(days, rows[i]) : AlreadyPast;
        }

        if (later.Frequency == Frequency.Weekday)
        {
            AddListedDays(days, later);
        }

        AddListedDays(days, time);
        return (time.OnDays([.. days]), targets);
    }

    /// <summary>Adds the day of a new row to the open ones, and returns its period.</summary>
    private int AddOpenDay(List<int> days, int row)
    {
        (long day, long timeOfDay) = Math.DivRem(later.KeyAt(row), TimeSpan.TicksPerDay);
        if (timeOfDay != 0 || WeekdayGrid.IsWeekend(day))
        {
            throw Mismatch();
        }

        int index = WeekdayGrid.Extend(days, day);
        RequireNear(index, row);
        return index;
    }

    /// <summary>Refuses a new row whose period would leave far more periods empty than filled.</summary>
    private void RequireNear(long index, int row)
    {
        if (index - kept > (MostPeriodsPerRow * later.Length) + Limits.Horizon)
        {
            throw new InputException(
                $"The new row at {later.Label(row)} lies too far past the end of the data, {time.Label(kept - 1)}."
            );
        }
    }
}
