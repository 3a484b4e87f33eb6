namespace Backshift.Data;

/// <summary>Finds the regular calendar that a set of times lies on.</summary>
internal static class CalendarInference
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>A calendar this many times as long as its data is taken for irregular times, not for holes.</summary>
    private const int MostPeriodsPerRow = 20;

    /// <summary>Returns the calendar of <paramref name="times"/>, whose keys are distinct and rising, and the position of each on it.</summary>
    public static (TimeGrid Grid, int[] Positions) Infer(TimeColumn times)
    {
        FarOffTimes.Check(times);
        long[] keys = times.Keys;
        if (times.Precision == TimePrecision.Count)
        {
            long step = Step(keys, 1);
            return (new CountGrid(keys[0], step, Implied: false), Place(times, keys, step));
        }

        if (times.Precision != TimePrecision.Date)
        {
            long step = Step(
                keys,
                times.Precision switch
                {
                    TimePrecision.Year => 12,
                    TimePrecision.Quarter => 3,
                    _ => 1,
                }
            );
            return (new MonthGrid((int)keys[0], (int)step, times.Precision, 1), Place(times, keys, step));
        }

        long[] days = Array.ConvertAll(keys, key => key / Day);
        if (SmallestGap(days) > 0 && (keys.Length == 1 || SmallestGap(keys) >= Day - (2 * TimeSpan.TicksPerHour)))
        {
            // At most one row a day: the time of day is only a stamp, which a change of clock may move.
            return InferDays(times, days);
        }

        long ticks = Step(keys, TimeSpan.TicksPerHour);
        return (new ClockGrid(keys[0], ticks, times.Offset), Place(times, keys, ticks));
    }

    private static (TimeGrid Grid, int[] Positions) InferDays(TimeColumn times, long[] days)
    {
        long step = Step(days, 1),
            smallest = days.Length > 1 ? SmallestGap(days) : 1;
        if (smallest >= 25 && Monthly(times, days, wholeWeeks: step % 7 == 0) is { } monthly)
        {
            return monthly;
        }

        if (smallest >= 3 && step == 1 && ShiftedWeeks(days) is { } weeks)
        {
            (days, step) = (weeks, Step(weeks, 7));
        }

        bool spansWeekend = days[^1] / 7 > days[0] / 7;
        if (
            step % 7 != 0
            && spansWeekend
            && !days.Any(WeekdayGrid.IsWeekend)
            && (smallest == 1 || days[^1] - days[0] <= 4)
        )
        {
            RequireRegular(times, Array.ConvertAll(days, WeekdayGrid.OrdinalOf), step: 1);
            return WeekdayGrid.Through(days);
        }

        return (new ClockGrid(days[0] * Day, step * Day, null), Place(times, days, step));
    }

    /// <summary>Dates on one day of the month, or near its end or start, as last and first working days are.</summary>
    private static (TimeGrid Grid, int[] Positions)? Monthly(TimeColumn times, long[] days, bool wholeWeeks)
    {
        DateOnly[] dates = Array.ConvertAll(days, day => DateOnly.FromDayNumber((int)day));
        long[] months = Array.ConvertAll(dates, date => (12L * date.Year) + date.Month - 1);
        static int Left(DateOnly date) => DateTime.DaysInMonth(date.Year, date.Month) - date.Day;
        int latest = dates.Max(date => date.Day),
            earliest = dates.Min(date => date.Day);
        bool exact = dates.All(date => date.Day == latest || Left(date) == 0);
        bool everyFewWeeks = wholeWeeks && SmallestGap(days) == Step(days, 1);
        int day =
            dates.All(date => Left(date) == 0) ? 31
            : exact ? latest
            : everyFewWeeks ? 0
            : dates.All(date => Left(date) < 7) ? 31
            : latest - earliest < 7 ? earliest
            : 0;
        if (day == 0 || SmallestGap(months) == 0)
        {
            return null;
        }

        long step = Step(months, 1);
        return (new MonthGrid((int)months[0], (int)step, TimePrecision.Date, day), Place(times, months, step));
    }

    /// <summary>Weekly dates of which a few were moved by holidays, put back on their usual day.</summary>
    private static long[]? ShiftedWeeks(long[] days)
    {
        KeyValuePair<long, int> usual = days.CountBy(day => day % 7).MaxBy(pair => pair.Value);
        long[] moved = Array.ConvertAll(days, day => day + ((usual.Key - (day % 7) + 10) % 7) - 3);
        return usual.Value >= 0.75 * days.Length && SmallestGap(moved) > 0 ? moved : null;
    }

    private static long SmallestGap(long[] keys)
    {
        long smallest = long.MaxValue;
        for (int i = 1; i < keys.Length; i++)
        {
            smallest = Math.Min(smallest, keys[i] - keys[i - 1]);
        }

        return smallest;
    }

    /// <summary>The greatest common divisor of the gaps.</summary>
    private static long Step(long[] keys, long whenAlone)
    {
        long step = 0;
        for (int i = 1; i < keys.Length && step != 1; i++)
        {
            for (long gap = keys[i] - keys[i - 1]; gap != 0 && gap != step; )
            {
                (step, gap) = (gap, step % gap);
            }
        }

        return step == 0 ? whenAlone : step;
    }

    /// <summary>Refuses keys that would leave most of their calendar empty, and returns its length.</summary>
    private static long RequireRegular(TimeColumn times, long[] keys, long step)
    {
        long span = ((keys[^1] - keys[0]) / step) + 1;
        if (span > keys.Length)
        {
            int widest = Enumerable.Range(1, keys.Length - 1).MaxBy(i => keys[i] - keys[i - 1]);
            string gap =
                $"the widest gap is from {times.Label(times.Keys[widest - 1])} to {times.Label(times.Keys[widest])}";
            if (span > Limits.Periods)
            {
                throw new InputException(
                    Invariant($"The times span {span} periods, past the limit of {Limits.Periods}: {gap}.")
                );
            }

            if ((keys.Length > 3 && SmallestGap(keys) != step) || span > (MostPeriodsPerRow * (long)keys.Length) + 100)
            {
                throw new InputException(
                    $"The times are not regularly spaced: {gap}. Correct them, sum the rows to a regular calendar (--aggregate), or take the rows as consecutive (--time none)."
                );
            }
        }

        return span;
    }

    private static int[] Place(TimeColumn times, long[] keys, long step)
    {
        long span = RequireRegular(times, keys, step);
        var positions = new int[keys.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = span == keys.Length ? i : (int)((keys[i] - keys[0]) / step);
        }

        return positions;
    }
}
