using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Times that count the periods of a local day, as electricity markets do: hours 1 to 24, or half-hours 1 to 48. The
/// count is of time gone by since midnight, so a day on which the clocks change has an hour fewer or an hour more.
/// </summary>
internal sealed class PeriodsOfDay
{
    private const long Hour = TimeSpan.TicksPerHour;
    private const long Day = TimeSpan.TicksPerDay;

    private readonly TimeColumn column;

    /// <summary>The midnight with which the day of each row starts.</summary>
    private readonly long[] midnights;

    /// <summary>The length of a period.</summary>
    private readonly long step = Hour;

    public PeriodsOfDay(TimeColumn column, ParsedTime[] times)
    {
        this.column = column;
        long[] keys = column.Keys;
        midnights = new long[keys.Length];
        for (int row = 0; row < keys.Length; row++)
        {
            long withinDay = times[row].Has(TimeHints.EndOfDay | TimeHints.ExtraHour)
                ? keys[row] - (Day / 2)
                : keys[row];
            midnights[row] = withinDay - (withinDay % Day);
            if (row > 0 && keys[row] != keys[row - 1])
            {
                step = Math.Min(step, Math.Abs(keys[row] - keys[row - 1]));
            }
        }

        bool hasHour24 = Array.Exists(times, time => time.Has(TimeHints.EndOfDay));
        bool hasHourZero = Enumerable.Range(0, keys.Length).Any(row => keys[row] == midnights[row]);
        AreEnds = hasHour24 && !hasHourZero;
    }

    /// <summary>Whether each time is the end of its period, as it is where days have a 24:00 but no 0:00.</summary>
    public bool AreEnds { get; }

    /// <summary>
    /// The start of each period, inside its own day, so that sums by day or by hour have the right rows.
    /// </summary>
    public TimeColumn StartsWithinDays()
    {
        var starts = new long[midnights.Length];
        for (int row = 0; row < starts.Length; row++)
        {
            long start = Math.Max(midnights[row], AreEnds ? column.Keys[row] - step : column.Keys[row]);
            starts[row] = start < midnights[row] + Day ? start : start - Hour;
        }

        return column with
        {
            Keys = starts,
        };
    }

    /// <summary>
    /// The times on the clock of the last day, so that short and long days leave no gap and no overlap.
    /// </summary>
    public TimeColumn OnOneClock(string name)
    {
        (long Midnight, long Excess)[] changes = FindChanges();
        if (changes.Length == 0)
        {
            return column;
        }

        // Changes alternate, so those from any one on add up to its own excess, or to nothing.
        long[] changeDays = Array.ConvertAll(changes, change => change.Midnight);
        var keys = new long[midnights.Length];
        for (int row = 0; row < keys.Length; row++)
        {
            int found = Array.BinarySearch(changeDays, midnights[row]);
            int next = found >= 0 ? found : ~found;
            long excess = (changes.Length - next) % 2 == 1 ? changes[next].Excess : 0;
            keys[row] = Math.Clamp(column.Keys[row] - excess, 0, DateTime.MaxValue.Ticks);
        }

        string day = column.Label(changeDays[^1]);
        return (column with { Keys = keys }).Noting(
            name,
            $"has a day of 23 or 25 hours on {day}, as the clocks change. All times are put on the clock after it."
        );
    }

    /// <summary>The start of each period in a named zone: on its wall clock, or else in UTC.</summary>
    /// <param name="zone">The zone.</param>
    /// <param name="countElapsed">
    /// Whether the periods are known to count the time gone by. Hours may instead skip a number and repeat one.
    /// </param>
    public TimeColumn InZone(ZoneOffsets zone, bool countElapsed)
    {
        if (!countElapsed && FindChanges().Length == 0)
        {
            return StartsWithinDays();
        }

        var starts = new long[midnights.Length];
        for (int row = 0; row < starts.Length; row++)
        {
            // Where the clocks skip midnight, the offset of the evening before still holds at it.
            Moment[] passes = zone.Showing(midnights[row]);
            TimeSpan offset = (passes.Length > 0 ? passes[0] : zone.At(Math.Max(0, midnights[row] - Day)))
                .Offset!
                .Value;
            long start = column.Keys[row] - (AreEnds ? step : 0) - offset.Ticks;
            starts[row] = Math.Clamp(start, 0, DateTime.MaxValue.Ticks);
        }

        return column with
        {
            Keys = starts,
            Offset = TimeSpan.Zero,
        };
    }

    /// <summary>Clocks change on a Sunday in spring or autumn. Any other short day only lacks its last rows.</summary>
    private static bool MayChangeClocks(long midnight) =>
        new DateTime(midnight) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };

    /// <summary>The short and long days in order; none unless they take turns, as changes of the clocks do.</summary>
    private (long Midnight, long Excess)[] FindChanges()
    {
        SortedDictionary<long, long> lengths = [];
        for (int row = 0; row < midnights.Length; row++)
        {
            if (MayChangeClocks(midnights[row]))
            {
                long end = column.Keys[row] - midnights[row] + (AreEnds ? 0 : step);
                lengths[midnights[row]] = Math.Max(end, lengths.GetValueOrDefault(midnights[row]));
            }
        }

        // The last day may be short because it is not over.
        long lastDay = midnights.Max();
        (long Midnight, long Excess)[] changes =
        [
            .. lengths
                .Select(day => (Midnight: day.Key, Excess: day.Value - Day))
                .Where(day => day.Excess == Hour || (day.Excess == -Hour && day.Midnight != lastDay)),
        ];
        bool takeTurns = changes.Zip(changes.Skip(1)).All(pair => pair.First.Excess != pair.Second.Excess);
        return takeTurns ? changes : [];
    }
}
