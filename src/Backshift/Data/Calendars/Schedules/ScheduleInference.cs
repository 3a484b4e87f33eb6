namespace Backshift.Data;

/// <summary>Finds the calendar of open periods that some times lie on.</summary>
internal static class ScheduleInference
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>
    /// Times with no other calendar must fill this share of their open periods, or they are irregular.
    /// </summary>
    private const double LeastFilledShare = 0.75;

    /// <summary>
    /// The calendar of the periods that have a value, if it leaves out closed times or follows a local clock that the
    /// index does not; otherwise null.
    /// </summary>
    public static ScheduleGrid? OfObserved(TimeIndex time, IEnumerable<int> observed)
    {
        TimeGrid grid = time.Grid;
        if (grid.IsSchedule || grid.ClockStep is not { } step || !WeekSchedule.Allows(step))
        {
            return null;
        }

        // Steps of several hours fall at other local times once the clocks have changed.
        ZoneOffsets? zone = grid.Zone;
        if (zone is not null && !zone.From(grid.Key(0)).ChangesByWhole(step))
        {
            return null;
        }

        int[] periods = [.. observed];
        bool hasNoGaps = periods.Length == time.Length && time.Frequency != Frequency.Weekday;
        if (periods.Length == 0 || (hasNoGaps && zone is null))
        {
            return null;
        }

        long LocalAt(int period) => zone is null ? time.KeyAt(period) : time.LocalAt(period).Local;

        WeekSchedule week = ClosedTimes.Find([.. periods.Select(LocalAt).Distinct().Order()], step);
        bool differs = week.Count < grid.PeriodsInWeek || zone is not null;
        return differs ? ScheduleGrid.From(LocalAt(0), week, zone ?? ZoneOffsets.Fixed(time.MomentAt(0).Offset)) : null;
    }

    /// <summary>
    /// The calendar of the times of the week at which values are not always zero; null if that is all.
    /// </summary>
    public static ScheduleGrid? OfSales(TimeIndex time, double[] values)
    {
        TimeGrid full = time.Grid;
        bool hasWholeWeeks = time.Frequency != Frequency.Weekday && (full.Zone is null || full.FollowsLocalClock);
        if (!hasWholeWeeks || full.ClockStep is not { } step || !WeekSchedule.Allows(step))
        {
            return null;
        }

        long[] sales = [.. Enumerable.Range(0, time.Length).Where(t => Math.Abs(values[t]) > 0).Select(time.KeyAt)];
        WeekSchedule? week = sales.Length == 0 ? null : ClosedTimes.OfSales(sales, step).Within(WeekSchedule.Of(full));
        if (week is null || week.Count == full.PeriodsInWeek)
        {
            return null;
        }

        ScheduleGrid open = ScheduleGrid.From(
            full.Key(0),
            week,
            full.Zone ?? ZoneOffsets.Fixed(time.MomentAt(0).Offset)
        );
        return open with { Zeros = new ZeroPeriods(full, Last: (long)time.Start + time.Length - 1) };
    }

    /// <summary>The calendar of rising dates that lie on no evenly spaced one, with their positions; or null.</summary>
    public static (TimeGrid Grid, int[] Positions)? OfDays(long[] days)
    {
        long[] midnights = Array.ConvertAll(days, day => day * Day);

        // A few dates, as are added to a model, cannot prove a habit. It is enough that they never break it.
        int[] weekdays = [.. days.Select(day => (int)(day % WeekSchedule.DaysInWeek)).Distinct().Order()];
        return Place(midnights, new WeekSchedule(Day, phase: 0, weekdays), zone: null, leastShare: 1)
            ?? Place(midnights, ClosedTimes.Find(midnights, Day), zone: null, LeastFilledShare);
    }

    /// <summary>The same for times of day.</summary>
    public static (TimeGrid Grid, int[] Positions)? OfTimes(TimeColumn times)
    {
        ZoneOffsets? zone = times.Zone ?? ZoneOffsets.Fixed(times.Offset);
        long[] local = Array.ConvertAll(times.Keys, key => times.MomentOf(key).Local);
        if (CalendarInference.SmallestGap(local) <= 0)
        {
            return null;
        }

        long step = CalendarInference.CommonStep([.. local, local[^1] + Day], ifAlone: Day);
        if (!WeekSchedule.Allows(step))
        {
            return null;
        }

        return Place(local, ClosedTimes.Find(local, step), zone, LeastFilledShare);
    }

    private static (TimeGrid, int[])? Place(long[] local, WeekSchedule week, ZoneOffsets? zone, double leastShare)
    {
        ScheduleGrid grid = ScheduleGrid.From(local[0], week, zone);
        long PositionOf(long time) => week.Locate(time).Position - grid.Origin;

        long length = PositionOf(local[^1]) + 1;
        if (local.Length < leastShare * length || length > Limits.Periods)
        {
            return null;
        }

        return (grid, Array.ConvertAll(local, time => (int)PositionOf(time)));
    }
}
