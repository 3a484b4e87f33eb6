using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Finds the latest time among the rows of many series, as they go by, without keeping the rows.</summary>
internal sealed class LatestStamp
{
    /// <summary>
    /// The greatest key of each spelling. A date such as 01/02/2024 is a spelling of its own, since its place in time
    /// is known only when all have been seen.
    /// </summary>
    private readonly Dictionary<Stamp, long> greatest = [];
    private Stamp previous;

    public void Add(Stamp stamp)
    {
        if (stamp == previous || !stamp.IsTime)
        {
            return;
        }

        previous = stamp;
        Stamp spelling = stamp with { Key = 0 };
        if (!greatest.TryGetValue(spelling, out long key) || stamp.Key > key)
        {
            greatest[spelling] = stamp.Key;
        }
    }

    /// <summary>The ticks of the latest time; null where none can be read as a date.</summary>
    public long? Resolve(TimeResolver resolver) =>
        greatest
            .Select(entry => entry.Key with { Key = entry.Value })
            .GroupBy(stamp => stamp.Form)
            .Max(stamps => Latest(resolver, [.. stamps]));

    private static long? Latest(TimeResolver resolver, Stamp[] stamps)
    {
        try
        {
            TimeColumn times = resolver.Resolve(stamps);
            return times.Precision switch
            {
                TimePrecision.Count => null,
                TimePrecision.Date => times.Keys.Max(),
                _ => Months.StartTicks(times.Keys.Max()),
            };
        }
        catch (InputException)
        {
            // A time that cannot be read fails its own series, with its own message. The others still count.
            return stamps.Length > 1 ? stamps.Max(stamp => Latest(resolver, [stamp])) : null;
        }
    }
}
