using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>Steps ahead whose sum is asked for.</summary>
/// <param name="Steps">The steps.</param>
/// <param name="FirstDay">
/// The number of the first day of its week, month, quarter or year; null for the total of the horizon.
/// </param>
internal sealed record SumWindow(Range Steps, int? FirstDay)
{
    /// <summary>Whether some of it may lie before the first step.</summary>
    public bool HasPast => FirstDay is not null && Steps.Start.Value == 0;
}

/// <summary>Cuts the periods ahead into the sums over time that are asked for.</summary>
internal static class SumWindows
{
    /// <summary>The number of steps that reach the end of the last week, month, quarter or year of a horizon.</summary>
    public static int Reach(SumPeriod period, int horizon, Func<int, TimeIndex> timeOf)
    {
        TimeIndex time = timeOf(horizon);
        int end = period.Around(DayAt(time, horizon - 1)).End;
        int count = horizon;
        while (count < Limits.Horizon)
        {
            time = timeOf(Math.Min(Limits.Horizon, 2 * count));
            for (; count < time.Length; count++)
            {
                if (DayAt(time, count) >= end)
                {
                    return count;
                }
            }
        }

        throw new InputException(Invariant($"The last {period.Noun} ends past the limit of {Limits.Horizon} periods."));
    }

    /// <summary>
    /// The total of the horizon first, if it is asked for, and then each week, month, quarter or year.
    /// </summary>
    public static IEnumerable<SumWindow> Of(SubtotalOptions options, int horizon, TimeIndex reach)
    {
        if (options.IncludesTotal)
        {
            yield return new SumWindow(..horizon, FirstDay: null);
        }

        for (int next = 0; options.SumBy is { } period && next < reach.Length; )
        {
            int first = next;
            (int start, int end) = period.Around(DayAt(reach, first));
            while (next < reach.Length && DayAt(reach, next) < end)
            {
                next++;
            }

            yield return new SumWindow(first..next, start);
        }
    }

    /// <summary>The first of the periods before <paramref name="end"/> that are dated on a day or after it.</summary>
    public static int FirstSince(TimeIndex time, int end, int day)
    {
        int first = end;
        while (first > 0 && DayAt(time, first - 1) >= day)
        {
            first--;
        }

        return first;
    }

    private static int DayAt(TimeIndex time, int index) =>
        RecentActuals.DayOf(time, index)
        ?? throw new InputException("A sum needs dates in the years 1 to 9999. Shorten the horizon.");
}
