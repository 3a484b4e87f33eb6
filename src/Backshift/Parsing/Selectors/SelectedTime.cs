namespace Backshift.Parsing;

/// <summary>Takes the time of a typed row.</summary>
internal static class SelectedTime
{
    /// <summary>
    /// The selector of a row's time, as the readers of files would give it. No constraint can name just the three types
    /// of time, so another is refused here, before any row is read.
    /// </summary>
    public static Func<T, ParsedTime> Of<T, TTime>(Func<T, TTime> time)
    {
        ArgumentNullException.ThrowIfNull(time);
        return time switch
        {
            Func<T, DateOnly> day => row => ParsedTime.Of(day(row)),
            Func<T, DateTime> local => row => ParsedTime.Of(local(row)),
            Func<T, DateTimeOffset> zoned => row => ParsedTime.Of(zoned(row)),
            _ => throw new InputException(
                $"A time must be a DateOnly, DateTime or DateTimeOffset, but the selector gives {typeof(TTime).Name}."
            ),
        };
    }
}
