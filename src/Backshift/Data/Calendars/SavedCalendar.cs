using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>A time index and its calendar in a saved model.</summary>
internal static class SavedCalendar
{
    private const string SourceOffsetKey = "source_offset_minutes";

    /// <summary>Stands for the season length of an index that was given none.</summary>
    private const int NoGivenPeriod = 0;

    /// <summary>
    /// Each appending moves an index along its calendar, so its start may pass the limit on a length.
    /// </summary>
    private const int LatestStart = 10 * Limits.Periods;

    public static DocumentNode Save(this TimeIndex time)
    {
        TimeGrid grid = time.Grid.Excerpt(time.Start, time.Length);
        var saved = new DocumentNode
        {
            { "calendar", grid.Save() },
            { "start", time.Start },
            { "length", time.Length },
            { "period", time.GivenPeriod ?? NoGivenPeriod },
        };
        if (time.SourceOffset is { } offset)
        {
            saved.Add(SourceOffsetKey, (long)offset.TotalMinutes);
        }

        return saved;
    }

    public static TimeIndex Load(DocumentNode saved)
    {
        TimeGrid grid = LoadGrid(saved.Child("calendar"));
        int start = saved.Integer("start", 0, LatestStart);
        int length = saved.Integer("length", 0, Limits.Periods);
        int period = saved.Integer("period", 0, Limits.Lag);
        return new TimeIndex(grid, start, length, period == NoGivenPeriod ? null : period)
        {
            SourceOffset = LoadSourceOffset(saved),
        };
    }

    private static TimeSpan? LoadSourceOffset(DocumentNode saved) =>
        saved.Has(SourceOffsetKey)
            ? TimeSpan.FromMinutes(saved.Integer(SourceOffsetKey, -ZoneOffsets.MinutesInDay, ZoneOffsets.MinutesInDay))
            : null;

    private static TimeGrid LoadGrid(DocumentNode saved) =>
        saved.Text("kind") switch
        {
            CountGrid.SavedKind => CountGrid.Load(saved),
            MonthGrid.SavedKind => MonthGrid.Load(saved),
            HalfMonthGrid.SavedKind => HalfMonthGrid.Load(saved),
            ClockGrid.SavedKind => ClockGrid.Load(saved),
            WeekdayGrid.SavedKind => WeekdayGrid.Load(saved),
            ScheduleGrid.SavedKind => ScheduleGrid.Load(saved),
            _ => throw DocumentNode.Damaged("kind"),
        };
}
