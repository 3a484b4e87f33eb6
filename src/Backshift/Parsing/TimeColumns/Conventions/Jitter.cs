using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>
/// Readings that are taken on a schedule, but stamped when they arrive: 00:00:45, 00:01:01, 00:01:15. They are moved to
/// the times of the schedule. Times that lie on a calendar as they stand are never moved.
/// </summary>
internal static class Jitter
{
    /// <summary>
    /// Stamps lie closer to their scheduled times than this share of the step. Random times would each pass with a
    /// chance of a half.
    /// </summary>
    private const double Tolerance = 0.25;

    /// <summary>So with this many rows, they all pass by chance about once in a thousand times.</summary>
    private const int FewestRows = 10;

    /// <summary>One stamp in this many may be further off, as after a slow answer.</summary>
    private const int RowsPerStraggler = 20;

    private const long Second = TimeSpan.TicksPerSecond;
    private const long Minute = TimeSpan.TicksPerMinute;
    private const long Hour = TimeSpan.TicksPerHour;

    /// <summary>
    /// Rows about a day or more apart need no moving, since their calendar passes over the time of day.
    /// </summary>
    private const long LongestStep = 12 * Hour;

    /// <summary>The steps that people set a schedule to.</summary>
    private static readonly long[] RoundSteps =
    [
        .. Multiples(Second / 100, [1, 2, 5, 10, 20, 25, 50]),
        .. Multiples(Second, [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 45, 90]),
        .. Multiples(Minute, [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 45, 90]),
        .. Multiples(Hour, [1, 2, 3, 4, 6, 8, 12]),
    ];

    /// <summary>The column with its times on their schedule; as it is if they need none, or keep to none.</summary>
    public static TimeColumn Snap(TimeColumn column, string name)
    {
        if (column.Keys.Length < FewestRows || NeedNoSchedule(column.Keys))
        {
            return column;
        }

        long[] sorted = [.. column.Keys.Order()];
        if (NeedNoSchedule(sorted))
        {
            return column;
        }

        // In a panel the units' stamps of one reading lie close together, so the gaps in the rows' own order come
        // first.
        return OnSchedule(column, MedianGap(column.Keys), name)
            ?? OnSchedule(column, MedianGap(sorted), name)
            ?? column;
    }

    private static IEnumerable<long> Multiples(long unit, int[] counts) => counts.Select(count => count * unit);

    /// <summary>Whether the times are far apart, or all whole multiples of their smallest gap apart.</summary>
    private static bool NeedNoSchedule(long[] keys)
    {
        long smallest = long.MaxValue;
        for (int i = 1; i < keys.Length; i++)
        {
            long gap = Math.Abs(keys[i] - keys[i - 1]);
            smallest = gap == 0 ? smallest : Math.Min(smallest, gap);
        }

        for (int i = 1; i < keys.Length && smallest <= LongestStep; i++)
        {
            long gap = Math.Abs(keys[i] - keys[i - 1]);
            if (gap != smallest && gap % smallest != 0)
            {
                return false;
            }
        }

        return true;
    }

    private static long MedianGap(long[] keys) =>
        Median([.. keys.Zip(keys.Skip(1), (earlier, later) => Math.Abs(later - earlier))]);

    private static long Median(long[] values)
    {
        Array.Sort(values);
        return values[values.Length / 2];
    }

    private static TimeColumn? OnSchedule(TimeColumn column, long usualGap, string name)
    {
        long[] keys = column.Keys;
        long step = RoundSteps.MinBy(round => Math.Abs(round - usualGap));
        if (Math.Abs(step - usualGap) > Tolerance * step)
        {
            return null;
        }

        // A schedule starts on a round time if it can, and otherwise where the stamps usually fall.
        long usualPhase = keys[0] + Median(Array.ConvertAll(keys, key => key - Nearest(key, step, keys[0])));
        long unit = step > Minute ? Minute : Math.Min(step / 10, Second);
        int Stragglers(long origin) =>
            keys.Count(key => Math.Abs(key - Nearest(key, step, origin)) >= Tolerance * step);

        long usualOrigin = Nearest(usualPhase, unit, origin: 0);
        long start = Stragglers(origin: 0) == 0 ? 0 : usualOrigin;
        long[] snapped = Array.ConvertAll(keys, key => Nearest(key, step, start));
        bool areDates = snapped.Min() >= 0 && snapped.Max() <= DateTime.MaxValue.Ticks;
        if (Stragglers(start) > keys.Length / RowsPerStraggler || !areDates)
        {
            return null;
        }

        long furthest = keys.Zip(snapped, (key, moved) => Math.Abs(key - moved)).Max();
        string seconds = Wording.Number(furthest / (double)Second, digits: 3);
        string spacing = new ClockGrid(start, step, Offset: null).Spacing;
        return (column with { Keys = snapped }).Noting(
            name,
            $"has times up to {seconds} s off a regular calendar ({spacing}). They are moved onto it."
        );
    }

    private static long Nearest(long key, long step, long origin)
    {
        long late = (((key - origin) % step) + step) % step;
        return 2 * late < step ? key - late : key - late + step;
    }
}
