using Backshift.Data;

namespace Backshift.Persistence;

/// <summary>A time index and its calendar in a saved model.</summary>
internal static class SavedCalendar
{
    private const string CountKind = "count";
    private const string MonthsKind = "months";
    private const string ClockKind = "clock";
    private const string WeekdaysKind = "weekdays";

    /// <summary>Stands for the season length of an index that was given none.</summary>
    private const int NoGivenPeriod = 0;

    /// <summary>The months of the years 0 to 9999.</summary>
    private const int MostMonths = 120_000;

    /// <summary>
    /// Each appending moves an index along its calendar, so its start may pass the limit on a length.
    /// </summary>
    private const int LatestStart = 10 * Limits.Periods;

    private const int MinutesInDay = 24 * 60;

    public static DocumentNode Save(this TimeIndex time)
    {
        TimeGrid grid = time.Grid.Excerpt(time.Start, time.Length);
        return new DocumentNode
        {
            { "calendar", SaveGrid(grid) },
            { "start", time.Start },
            { "length", time.Length },
            { "period", time.GivenPeriod ?? NoGivenPeriod },
        };
    }

    public static TimeIndex Load(DocumentNode saved)
    {
        TimeGrid grid = LoadGrid(saved.Child("calendar"));
        int start = saved.Integer("start", 0, LatestStart);
        int length = saved.Integer("length", 0, Limits.Periods);
        int period = saved.Integer("period", 0, Limits.Lag);
        return new TimeIndex(grid, start, length, period == NoGivenPeriod ? null : period);
    }

    private static DocumentNode SaveGrid(TimeGrid grid) =>
        grid switch
        {
            CountGrid count => SaveCount(count),
            MonthGrid months => SaveMonths(months),
            ClockGrid clock => SaveClock(clock),
            WeekdayGrid weekdays => SaveWeekdays(weekdays),
            _ => throw new ArgumentOutOfRangeException(nameof(grid)),
        };

    private static TimeGrid LoadGrid(DocumentNode saved) =>
        saved.Text("kind") switch
        {
            CountKind => LoadCount(saved),
            MonthsKind => LoadMonths(saved),
            ClockKind => LoadClock(saved),
            WeekdaysKind => LoadWeekdays(saved),
            _ => throw DocumentNode.Damaged("kind"),
        };

    private static DocumentNode SaveCount(CountGrid grid) =>
        new()
        {
            { "kind", CountKind },
            { "origin", grid.Origin },
            { "step", grid.Step },
            { "implied", grid.Implied },
        };

    private static CountGrid LoadCount(DocumentNode saved) =>
        new(saved.Long("origin"), saved.Long("step", least: 1), saved.Flag("implied"));

    private static DocumentNode SaveMonths(MonthGrid grid) =>
        new()
        {
            { "kind", MonthsKind },
            { "origin", grid.Origin },
            { "step", grid.Step },
            { "precision", Wording.Kebab(grid.Precision) },
            { "day", grid.Day },
        };

    private static MonthGrid LoadMonths(DocumentNode saved)
    {
        int origin = saved.Integer("origin", 0, MostMonths);
        int step = saved.Integer("step", 1, MostMonths);
        TimePrecision precision = saved.Choice<TimePrecision>("precision");
        int day = saved.Integer("day", 1, MonthGrid.LastDay);
        return new MonthGrid(origin, step, precision, day);
    }

    private static DocumentNode SaveClock(ClockGrid grid)
    {
        var saved = new DocumentNode
        {
            { "kind", ClockKind },
            { "origin", grid.Origin },
            { "step", grid.Step },
        };
        if (grid.Offset is { } offset)
        {
            saved.Add("offset_minutes", (long)offset.TotalMinutes);
        }

        return saved;
    }

    private static ClockGrid LoadClock(DocumentNode saved)
    {
        long origin = saved.Long("origin");
        long step = saved.Long("step", least: 1);
        if (!saved.Has("offset_minutes"))
        {
            return new ClockGrid(origin, step, Offset: null);
        }

        int minutes = saved.Integer("offset_minutes", -MinutesInDay, MinutesInDay);
        return new ClockGrid(origin, step, TimeSpan.FromMinutes(minutes));
    }

    private static DocumentNode SaveWeekdays(WeekdayGrid grid) =>
        new()
        {
            { "kind", WeekdaysKind },
            { "days", grid.Days.Select(day => (double)day) },
            { "first", grid.First },
        };

    private static WeekdayGrid LoadWeekdays(DocumentNode saved)
    {
        int[] days = saved.Integers("days", 0, DateOnly.MaxValue.DayNumber);
        if (days.Length == 0)
        {
            throw DocumentNode.Damaged("days");
        }

        return new WeekdayGrid(days, saved.Integer("first", 0, int.MaxValue));
    }
}
