namespace Backshift.Data;

/// <summary>Finds the regular calendar that a set of times lies on.</summary>
internal static class CalendarInference
{
    private const long Day = TimeSpan.TicksPerDay;
    private const int DaysInWeek = 7;

    /// <summary>Times that are one a day lie at least this far apart, even across a change of the clocks.</summary>
    private const long ShortestDay = 22 * TimeSpan.TicksPerHour;

    /// <summary>Monthly dates lie at least this many days apart, even where weekends move them.</summary>
    private const int ShortestMonth = 25;

    /// <summary>A holiday moves a weekly date by at most this many days.</summary>
    private const int LongestShift = 3;

    /// <summary>At least this share of weekly dates fall on their usual day.</summary>
    private const double LeastUsualShare = 0.75;

    /// <summary>
    /// A calendar this many times as long as its data, and <see cref="SparePeriods"/> more, is taken for irregular
    /// times and not for missing values.
    /// </summary>
    private const int MostPeriodsPerRow = 20;

    private const int SparePeriods = 100;

    /// <summary>Up to this many rows may have no two in successive periods by chance.</summary>
    private const int FewRows = 3;

    /// <summary>The calendar of times that are distinct and rising, and the position of each on it.</summary>
    public static (TimeGrid Grid, int[] Positions) Infer(TimeColumn times)
    {
        FarOffTimes.CheckRising(times);
        long[] keys = times.Keys;
        if (times.Precision == TimePrecision.Count)
        {
            long step = CommonStep(keys, ifAlone: 1);
            return (new CountGrid(keys[0], step, Implied: false), Place(times, keys, step));
        }

        if (times.Precision != TimePrecision.Date)
        {
            long step = CommonStep(keys, ifAlone: Months.In(times.Precision));
            return (new MonthGrid((int)keys[0], (int)step, times.Precision, Day: 1), Place(times, keys, step));
        }

        // With at most one row a day, the time of day says nothing, and a change of the clocks may move it.
        var days = new long[keys.Length];
        for (int i = 0; i < days.Length; i++)
        {
            days[i] = keys[i] / Day;
        }

        bool areDates = SmallestGap(days) > 0 && SmallestGap(keys) >= ShortestDay;
        try
        {
            return areDates ? WithTimesOfDay(InferFromDays(times, days), times) : InferFromTimes(times);
        }
        catch (InputException)
        {
            // Uneven calendars come last, so that a lag of 7 is a week wherever the data allows.
            if (InferUneven(times, areDates ? days : null) is { } uneven)
            {
                return uneven;
            }

            throw;
        }
    }

    /// <summary>The least difference of successive keys; the largest long for a lone key.</summary>
    public static long SmallestGap(long[] keys)
    {
        long smallest = long.MaxValue;
        for (int i = 1; i < keys.Length; i++)
        {
            smallest = Math.Min(smallest, keys[i] - keys[i - 1]);
        }

        return smallest;
    }

    /// <summary>The greatest common divisor of the gaps, by Euclid's algorithm.</summary>
    public static long CommonStep(long[] keys, long ifAlone)
    {
        long step = 0;
        for (int i = 1; i < keys.Length && step != 1; i++)
        {
            // Most gaps are the step itself, and need no division.
            long gap = keys[i] - keys[i - 1];
            while (gap != 0 && gap != step)
            {
                long remainder = step % gap;
                step = gap;
                gap = remainder;
            }
        }

        return step == 0 ? ifAlone : step;
    }

    private static (TimeGrid Grid, int[] Positions) InferFromTimes(TimeColumn times)
    {
        long[] keys = times.Keys;
        long step = CommonStep(keys, ifAlone: TimeSpan.TicksPerHour);
        return (new ClockGrid(keys[0], step, times.Offset) { Zone = times.Zone }, Place(times, keys, step));
    }

    private static (TimeGrid Grid, int[] Positions)? InferUneven(TimeColumn times, long[]? days) =>
        days is null ? ScheduleInference.OfTimes(times) : HalfMonthGrid.Through(days) ?? ScheduleInference.OfDays(days);

    /// <summary>The same calendar, which keeps the times of day of a few rows.</summary>
    private static (TimeGrid Grid, int[] Positions) WithTimesOfDay(
        (TimeGrid Grid, int[] Positions) dated,
        TimeColumn times
    )
    {
        long[] keys = times.Keys;
        if (keys.Length > FewRows || (times.Offset is null && Array.TrueForAll(keys, key => key % Day == 0)))
        {
            return dated;
        }

        Dictionary<long, Moment> written = dated
            .Positions.Zip(keys)
            .ToDictionary(row => (long)row.First, row => times.MomentOf(row.Second));
        return (dated.Grid with { TimesOfDay = written }, dated.Positions);
    }

    /// <summary>Tries months, then weeks, then weekdays, and otherwise takes the days' common step.</summary>
    private static (TimeGrid Grid, int[] Positions) InferFromDays(TimeColumn times, long[] days)
    {
        long step = CommonStep(days, ifAlone: 1);
        long smallestGap = days.Length > 1 ? SmallestGap(days) : 1;
        bool areEveryFewWeeks = step % DaysInWeek == 0 && smallestGap == step;
        if (smallestGap >= ShortestMonth && InferMonths(times, days, areEveryFewWeeks) is { } monthly)
        {
            return monthly;
        }

        if (smallestGap >= LongestShift && step == 1 && OnUsualWeekday(days) is { } weekly)
        {
            days = weekly;
            step = CommonStep(weekly, ifAlone: DaysInWeek);
        }

        if (step % DaysInWeek != 0 && AreWeekdays(days, smallestGap))
        {
            RequireRegular(times, Array.ConvertAll(days, WeekdayGrid.OrdinalOf), step: 1);
            return WeekdayGrid.Through(days);
        }

        return (new ClockGrid(days[0] * Day, step * Day, Offset: null), Place(times, days, step));
    }

    /// <summary>Whether daily dates pass over a weekend, and never fall on one.</summary>
    private static bool AreWeekdays(long[] days, long smallestGap)
    {
        // A few dates that only bridge a weekend, as Friday and Tuesday do, are daily though none are a day apart.
        const int LongWeekend = 4;
        bool spansWeekend = days[^1] / DaysInWeek > days[0] / DaysInWeek;
        bool areDaily = smallestGap == 1 || days[^1] - days[0] <= LongWeekend;
        return spansWeekend && areDaily && !days.Any(WeekdayGrid.IsWeekend);
    }

    /// <summary>The calendar of dates that keep one place in their months; null if they do not.</summary>
    private static (TimeGrid Grid, int[] Positions)? InferMonths(TimeColumn times, long[] days, bool areEveryFewWeeks)
    {
        var months = new long[days.Length];
        var places = new PlaceInMonth[days.Length];
        for (int i = 0; i < days.Length; i++)
        {
            (int year, int month, int day) = DateOnly.FromDayNumber((int)days[i]);
            months[i] = Months.Of(year, month);
            places[i] = new PlaceInMonth(day, DaysLeft: DateTime.DaysInMonth(year, month) - day);
        }

        int? anchor = AnchorDay(places, areEveryFewWeeks);
        if (anchor is null || SmallestGap(months) == 0)
        {
            return null;
        }

        long step = CommonStep(months, ifAlone: 1);
        var grid = new MonthGrid((int)months[0], (int)step, TimePrecision.Date, anchor.Value);
        return (grid, Place(times, months, step));
    }

    /// <summary>The day of the month that dates lie on, or near, as last and first working days do.</summary>
    private static int? AnchorDay(PlaceInMonth[] dates, bool areEveryFewWeeks)
    {
        int earliest = int.MaxValue;
        int latest = 0;
        int mostDaysLeft = 0;
        foreach (PlaceInMonth date in dates)
        {
            earliest = Math.Min(earliest, date.Day);
            latest = Math.Max(latest, date.Day);
            mostDaysLeft = Math.Max(mostDaysLeft, date.DaysLeft);
        }

        if (mostDaysLeft == 0)
        {
            return MonthGrid.LastDay;
        }

        if (earliest == latest || Array.TrueForAll(dates, date => date.Day == latest || date.DaysLeft == 0))
        {
            return latest;
        }

        // A few dates four weeks apart stay near one day of the month too, but their own step is exact.
        if (areEveryFewWeeks)
        {
            return null;
        }

        if (mostDaysLeft < DaysInWeek)
        {
            return MonthGrid.LastDay;
        }

        return latest - earliest < DaysInWeek ? earliest : null;
    }

    /// <summary>
    /// Weekly dates of which holidays moved a few, put back on their usual day; null for other dates.
    /// </summary>
    private static long[]? OnUsualWeekday(long[] days)
    {
        (long usualWeekday, int usualCount) = days.CountBy(day => day % DaysInWeek).MaxBy(pair => pair.Value);
        long NearestUsualDay(long day)
        {
            long ahead = (usualWeekday - (day % DaysInWeek) + DaysInWeek) % DaysInWeek;
            return ahead <= LongestShift ? day + ahead : day + ahead - DaysInWeek;
        }

        long[] moved = Array.ConvertAll(days, NearestUsualDay);
        return usualCount >= LeastUsualShare * days.Length && SmallestGap(moved) > 0 ? moved : null;
    }

    /// <summary>The position of each key on a calendar that starts at the first.</summary>
    private static int[] Place(TimeColumn times, long[] keys, long step)
    {
        bool hasNoGaps = RequireRegular(times, keys, step) == keys.Length;
        var positions = new int[keys.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = hasNoGaps ? i : (int)((keys[i] - keys[0]) / step);
        }

        return positions;
    }

    /// <summary>Refuses keys that would leave most of their calendar empty, and returns its length.</summary>
    private static long RequireRegular(TimeColumn times, long[] keys, long step)
    {
        long span = ((keys[^1] - keys[0]) / step) + 1;
        if (span <= keys.Length)
        {
            return span;
        }

        if (span > Limits.Periods)
        {
            string gap = DescribeWidestGap(times, keys);
            throw new InputException(
                Invariant($"The times span {span} periods, past the limit of {Limits.Periods}: {gap}.")
            );
        }

        bool neverTakeTheStep = keys.Length > FewRows && SmallestGap(keys) != step;
        bool areTooSparse = span > (MostPeriodsPerRow * (long)keys.Length) + SparePeriods;
        if (neverTakeTheStep || (areTooSparse && !BridgeOneClosure(times, step)))
        {
            throw new InputException(
                $"The times are not regularly spaced: {DescribeWidestGap(times, keys)}. "
                    + Message.Of($"Correct them, sum the rows to a regular calendar ({Setting.Aggregation}), ")
                    + Message.Of($"or take the rows as consecutive ({TimeAdvice.NoTime}).")
            );
        }

        return span;
    }

    /// <summary>Whether times of day are successive but for one night or weekend, as a few new rows may be.</summary>
    private static bool BridgeOneClosure(TimeColumn times, long step)
    {
        long[] keys = times.Keys;
        bool areOpeningHours = times.Precision == TimePrecision.Date && WeekSchedule.Allows(step);
        int breaks = keys.Zip(keys.Skip(1)).Count(pair => pair.Second - pair.First != step);
        return areOpeningHours && breaks == 1 && keys[^1] - keys[0] < DaysInWeek * Day;
    }

    private static string DescribeWidestGap(TimeColumn times, long[] keys)
    {
        int after = Enumerable.Range(1, keys.Length - 1).MaxBy(i => keys[i] - keys[i - 1]);
        return $"the widest gap is from {times.Label(times.Keys[after - 1])} to {times.Label(times.Keys[after])}";
    }

    private readonly record struct PlaceInMonth(int Day, int DaysLeft);
}
