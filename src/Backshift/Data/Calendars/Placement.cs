namespace Backshift.Data;

/// <summary>Where a time falls on a calendar.</summary>
/// <param name="Position">The period that it falls in.</param>
/// <param name="IsOnCalendar">Whether it has that period's own time.</param>
internal readonly record struct Placement(long Position, bool IsOnCalendar)
{
    /// <summary>
    /// The place of a time among periods of one length, all in the calendar's counts, months or ticks.
    /// </summary>
    /// <param name="distance">How far it lies from position 0.</param>
    /// <param name="step">The length of a period.</param>
    /// <param name="slack">How far it may lie from a period's time, either way.</param>
    public static Placement At(long distance, long step, long slack = 0)
    {
        long position = (long)Math.Floor((distance + slack) / (double)step);
        return new Placement(position, distance - (position * step) <= slack);
    }
}
