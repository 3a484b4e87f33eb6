using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// What a calendar of open periods has left out for being always zero. Unlike times that are absent, these still get a
/// row of the forecast.
/// </summary>
/// <param name="Full">The calendar that has them too.</param>
/// <param name="Last">The position on it of the last observation, which may be such a zero.</param>
internal sealed record ZeroPeriods(TimeGrid Full, long Last)
{
    /// <summary>The rows after the last observation, given the open periods after the last open one.</summary>
    public static TimeIndex RowsAfter(TimeIndex next)
    {
        if (next.Grid.Zeros is not { } zeros)
        {
            return next;
        }

        TimeGrid full = zeros.Full with { Zone = next.Grid.Zone };
        long origin = full.Locate(next.Grid, next.Start - 1)!.Value.Position;
        return new TimeIndex(full, (int)Math.Max(origin, zeros.Last) + 1, length: 0)
        {
            SourceOffset = next.SourceOffset,
        };
    }

    /// <summary>A series of open periods with its zeros back in, up to the row before a given one.</summary>
    public static Series Restore(Series open, int end)
    {
        if (open.Time.Grid.Zeros is not { } zeros)
        {
            return open;
        }

        int start = (int)zeros.Full.Locate(open.Time.Grid, open.Time.Start)!.Value.Position;
        var rows = new TimeIndex(zeros.Full, start, end - start) { SourceOffset = open.Time.SourceOffset };
        double ValueOf(long period) => period < open.Count ? open[(int)period] : double.NaN;
        double ValueAt(int row) =>
            open.Time.Locate(rows, row) is { IsOnCalendar: true, Position: var period } ? ValueOf(period) : 0;

        return new Series(open.Name, rows, [.. Enumerable.Range(0, rows.Length).Select(ValueAt)]);
    }

    public static ZeroPeriods Load(DocumentNode saved)
    {
        TimeIndex last = SavedCalendar.Load(saved);
        if (!WeekSchedule.Allows(last.Grid.ClockStep ?? 0) || last.Grid.Zeros is not null)
        {
            throw DocumentNode.Damaged("zeros");
        }

        return new ZeroPeriods(last.Grid, last.Start);
    }

    public DocumentNode Save() => new TimeIndex(Full, (int)Last, length: 1).Save();

    /// <summary>The same after an observation in a row of some dated index.</summary>
    public ZeroPeriods After(TimeIndex time, int row, ZoneOffsets? zone)
    {
        long position = (Full with { Zone = zone }).Locate(time.Grid, (long)time.Start + row)!.Value.Position;
        return this with { Last = Math.Max(Last, position) };
    }
}
