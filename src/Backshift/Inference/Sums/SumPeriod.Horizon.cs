using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

// Cutting the periods ahead into sums. Each counts, whole, in the sum that holds the date on its label.
public sealed partial record SumPeriod
{
    /// <summary>The number of the first day of the sum in which a period counts.</summary>
    internal int FirstDayOfSum(TimeIndex time, int index) => Around(DayAt(time, index)).Start;

    /// <summary>The horizon that completes the last sum of a given one; null if it would be past the limit.</summary>
    /// <param name="horizon">The given horizon.</param>
    /// <param name="timeOf">The times of a forecast with any horizon.</param>
    internal int? HorizonToEnd(int horizon, Func<int, TimeIndex> timeOf)
    {
        int end = Around(DayAt(timeOf(horizon), horizon - 1)).End;
        int count = horizon;
        while (count < Limits.Horizon)
        {
            TimeIndex time = timeOf(Math.Min(Limits.Horizon, 2 * count));
            for (; count < time.Length; count++)
            {
                if (!(RecentActuals.DayOf(time, count) < end))
                {
                    return count;
                }
            }
        }

        return RecentActuals.DayOf(timeOf(count), count) < end ? null : count;
    }

    /// <summary>The periods of each sum.</summary>
    internal IEnumerable<Range> Ranges(TimeIndex time)
    {
        int next = 0;
        while (next < time.Length)
        {
            int first = next;
            int end = Around(DayAt(time, first)).End;
            while (next < time.Length && DayAt(time, next) < end)
            {
                next++;
            }

            yield return first..next;
        }
    }

    private static int DayAt(TimeIndex time, int index) =>
        RecentActuals.DayOf(time, index)
        ?? throw new InputException("A sum needs dates in the years 1 to 9999. Shorten the horizon.");
}
