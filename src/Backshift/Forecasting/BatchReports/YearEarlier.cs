using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>
/// What a series was a year before the periods that are forecast, or before the first year of them. For weeks, days and
/// hours a year is 52 weeks, so that the days of the week agree.
/// </summary>
/// <param name="Values">One for each period that is compared; NaN where there is none.</param>
/// <param name="Sum">The sum of what was observed over that stretch.</param>
/// <param name="IsWhole">Whether the history covers the stretch, with no value missing.</param>
internal sealed record YearEarlier(double[] Values, double Sum, bool IsWhole)
{
    private const long TicksInYear = 52 * WeekSchedule.DaysInWeek * TimeSpan.TicksPerDay;

    /// <summary>The periods of the history that are in the stretch; null for a sum of histories.</summary>
    public TimeIndex? Time { get; private init; }

    /// <summary>Null where the calendar has no whole number of periods in a year.</summary>
    public static YearEarlier? Of(Series history, TimeIndex ahead)
    {
        if (history.Count == 0 || KeysBefore(ahead) is not { } keys)
        {
            return null;
        }

        TimeIndex time = history.Time;
        int first = time.CountBefore(keys[0]);
        int end = time.CountBefore(keys[^1] + 1);
        bool isWhole = time.KeyAt(0) <= keys[0] && end > first;
        var values = new double[keys.Length];
        Array.Fill(values, double.NaN);
        double sum = 0;
        for (int row = first; row < end; row++)
        {
            if (!double.IsFinite(history[row]))
            {
                isWhole = false;
                continue;
            }

            // A day that was open last year may be a holiday in this one. It still counts in the sum.
            sum += history[row];
            int step = Array.BinarySearch(keys, time.KeyAt(row));
            if (step >= 0)
            {
                values[step] = history[row];
            }
        }

        return new YearEarlier(values, sum, isWhole) { Time = time.Slice(first, end - first) };
    }

    /// <summary>The time a year before each period of the first year.</summary>
    private static long[]? KeysBefore(TimeIndex ahead)
    {
        if (ahead.DatedAt(ahead.Length - 1) is null || ahead.DateOnlyAt(0) is not { Year: > 2 })
        {
            return null;
        }

        if (PeriodsInYear(ahead) is { } periods)
        {
            return [.. Enumerable.Range(-periods, Math.Min(periods, ahead.Length)).Select(ahead.KeyAt)];
        }

        if (TicksInYear % ahead.Grid.ClockStep != 0)
        {
            return null;
        }

        int compared = ahead.CountBefore(ahead.KeyAt(0) + TicksInYear);
        return [.. Enumerable.Range(0, compared).Select(step => ahead.KeyAt(step) - TicksInYear)];
    }

    private static int? PeriodsInYear(TimeIndex time)
    {
        if (time.Frequency == Frequency.TwiceMonthly)
        {
            return 2 * Months.InYear;
        }

        return time.Grid.MonthStep is { } step && Months.InYear % step == 0 ? Months.InYear / step : null;
    }
}
