namespace Backshift.Data;

/// <summary>
/// The distinct times of a series' rows, in order. They are positions on an axis of ticks, or of months where the rows
/// are monthly or rarer, since the unequal lengths of months would hide how regular those are.
/// </summary>
internal sealed class RowTimes
{
    /// <summary>Monthly rows lie at least this far apart, even where weekends move them.</summary>
    private const long ShortestMonthlyGap = 25 * TimeSpan.TicksPerDay;

    /// <summary>Month ends, and first or last working days, wander over fewer days of the month than this.</summary>
    private const int MonthlyDaySpread = 7;

    /// <summary>Fewer rows than this may be evenly spaced by chance.</summary>
    private const int FewestRegularRows = 4;

    /// <summary>Weekends and nights break the rhythm of regular rows in fewer than a third of their gaps.</summary>
    private const double RegularShare = 2.0 / 3;

    /// <summary>
    /// Regular rows fill at least this share of the time. The lines of one invoice keep a rhythm too.
    /// </summary>
    private const double LeastOpenShare = 0.1;

    /// <summary>A gap within this share of the median one is a usual gap.</summary>
    private const double GapTolerance = 0.15;

    /// <summary>A stretch has room for this many separate occasions.</summary>
    private const int OccasionsInStretch = 64;

    /// <summary>More than this many would not make an empty stretch any less believable.</summary>
    private const int EnoughOccasions = 16;

    private readonly long[] positions;

    private RowTimes(long[] positions, bool inMonths)
    {
        this.positions = positions;
        InMonths = inMonths;
        RegularGap = FindRegularGap(positions);
    }

    public bool InMonths { get; }

    public int Count => positions.Length;

    public long First => positions[0];

    public long Last => positions[^1];

    /// <summary>The usual gap of rows that come at fixed times, as readings do; null if they come at random.</summary>
    public long? RegularGap { get; }

    /// <summary>The axis of some rows, given in any order.</summary>
    /// <param name="ticks">The time of each row.</param>
    /// <param name="inMonths">Whether the axis is of months; null finds that from the rows.</param>
    public static RowTimes Of(long[] ticks, bool? inMonths)
    {
        long[] distinct = SortedDistinct([.. ticks]);
        if (inMonths ?? AreMonthly(distinct))
        {
            return new RowTimes(SortedDistinct(Array.ConvertAll(distinct, Months.At)), inMonths: true);
        }

        return new RowTimes(distinct, inMonths: false);
    }

    public long Position(long ticks) => InMonths ? Months.At(ticks) : ticks;

    /// <summary>
    /// The number of times from <paramref name="start"/> up to but not including <paramref name="end"/>.
    /// </summary>
    public int CountBetween(long start, long end) => CountBefore(end) - CountBefore(start);

    /// <summary>
    /// The number of separate occasions on which rows came in a stretch. Rows that are close together, as the lines of
    /// one order are, count once, since they are one piece of evidence that the stretch is seldom empty.
    /// </summary>
    public int CountOccasions(long start, long end)
    {
        long occasionLength = Math.Max(1, (end - start) / OccasionsInStretch);
        int count = 0;
        int next = CountBefore(start);
        while (next < positions.Length && positions[next] < end && count < EnoughOccasions)
        {
            count++;
            next = CountBefore(positions[next] + occasionLength);
        }

        return count;
    }

    private static long[] SortedDistinct(long[] values)
    {
        Array.Sort(values);
        int count = 0;
        foreach (long value in values)
        {
            if (count == 0 || value != values[count - 1])
            {
                values[count++] = value;
            }
        }

        return values[..count];
    }

    private static long[] Gaps(long[] sorted)
    {
        var gaps = new long[sorted.Length - 1];
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = sorted[i + 1] - sorted[i];
        }

        return gaps;
    }

    private static bool AreMonthly(long[] ticks)
    {
        if (ticks.Length < 2 || Gaps(ticks).Min() < ShortestMonthlyGap)
        {
            return false;
        }

        int[] days = Array.ConvertAll(ticks, time => new DateTime(time).Day);
        return days.Max() - days.Min() < MonthlyDaySpread;
    }

    private static long? FindRegularGap(long[] positions)
    {
        if (positions.Length < FewestRegularRows)
        {
            return null;
        }

        long[] gaps = Gaps(positions);
        Array.Sort(gaps);
        long median = gaps[gaps.Length / 2];
        int usual = gaps.Count(gap => Math.Abs(gap - median) <= GapTolerance * median);
        bool fillsTheTime = (double)usual * median >= LeastOpenShare * (positions[^1] - positions[0]);
        return usual >= RegularShare * gaps.Length && fillsTheTime ? median : null;
    }

    private int CountBefore(long position)
    {
        int found = Array.BinarySearch(positions, position);
        return found >= 0 ? found : ~found;
    }
}
