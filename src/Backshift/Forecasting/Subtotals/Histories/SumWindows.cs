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
    public static int Reach(SumPeriod period, int horizon, Func<int, TimeIndex> timeOf) =>
        period.HorizonToEnd(horizon, timeOf)
        ?? throw new InputException(
            Invariant($"The last {period.Noun} ends past the limit of {Limits.Horizon} periods.")
        );

    /// <summary>
    /// The total of the horizon first, if it is asked for, and then each week, month, quarter or year.
    /// </summary>
    public static IEnumerable<SumWindow> Of(SubtotalOptions options, int horizon, TimeIndex reach)
    {
        if (options.IncludeTotal)
        {
            yield return new SumWindow(..horizon, FirstDay: null);
        }

        if (options.SumBy is { } period)
        {
            foreach (Range steps in period.Ranges(reach))
            {
                yield return new SumWindow(steps, period.FirstDayOfSum(reach, steps.Start.Value));
            }
        }
    }

    /// <summary>The first of the periods before <paramref name="end"/> that are dated on a day or after it.</summary>
    public static int FirstSince(TimeIndex time, int end, int day)
    {
        int first = end;
        while (first > 0 && RecentActuals.DayOf(time, first - 1) >= day)
        {
            first--;
        }

        return first;
    }
}
