using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Finds the latest time among the rows of many series, as they go by, without keeping the rows.</summary>
internal sealed class LatestTime
{
    /// <summary>
    /// The greatest key of each spelling. A date such as 01/02/2024 is a spelling of its own, since its place in time
    /// is known only when all have been seen.
    /// </summary>
    private readonly Dictionary<ParsedTime, long> greatest = [];
    private ParsedTime previous;

    public void Add(ParsedTime time)
    {
        if (time == previous || !time.IsTime)
        {
            return;
        }

        previous = time;
        ParsedTime spelling = time with { Key = 0 };
        if (!greatest.TryGetValue(spelling, out long key) || time.Key > key)
        {
            greatest[spelling] = time.Key;
        }
    }

    /// <summary>The ticks of the latest time; null where none can be read as a date.</summary>
    public long? Resolve(TimeResolver resolver, LocalClock clock) =>
        greatest
            .Select(entry => entry.Key with { Key = entry.Value })
            .GroupBy(time => time.Form)
            .Max(times => Latest(resolver, clock, [.. times]));

    private static long? Latest(TimeResolver resolver, LocalClock clock, ParsedTime[] times)
    {
        try
        {
            TimeColumn column = clock.Read(resolver, times, unitOfRow: null);
            return column.Precision switch
            {
                TimePrecision.Count => null,
                TimePrecision.Date => column.Keys.Max(),
                _ => Months.StartTicks(column.Keys.Max()),
            };
        }
        catch (InputException)
        {
            // A time that cannot be read fails its own series, with its own message. The others still count.
            return times.Length > 1 ? times.Max(time => Latest(resolver, clock, [time])) : null;
        }
    }
}
