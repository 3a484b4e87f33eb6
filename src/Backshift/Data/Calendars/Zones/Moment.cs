namespace Backshift.Data;

/// <summary>A time as a clock shows it.</summary>
/// <param name="Local">The ticks of its date and time of day.</param>
/// <param name="Offset">The clock's offset from UTC, where that is known.</param>
internal readonly record struct Moment(long Local, TimeSpan? Offset = null)
{
    /// <summary>The ticks in UTC; null where the offset is not known.</summary>
    public long? Universal => Local - Offset?.Ticks;

    public DateOnly Date => DateOnly.FromDateTime(Timestamp);

    public DateTime Timestamp => new(Local);
}
