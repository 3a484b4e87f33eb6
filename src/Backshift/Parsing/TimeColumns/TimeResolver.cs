using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Turns the parsed times of a series into a time column, settling from all what no single cell can.</summary>
/// <param name="Name">The time column, for messages and for what it says about bare numbers.</param>
/// <param name="Order">The order of day and month that the user gave.</param>
/// <param name="KeepsLocalClock">
/// Whether times with offsets stay as they are written, as they must to be summed by day.
/// </param>
internal sealed record TimeResolver(string Name, DateOrder? Order, bool KeepsLocalClock)
{
    /// <summary>A column of at least this many rows can be seen to have a meaning despite a few typos.</summary>
    private const int FewestRowsToShowTypo = 20;

    /// <summary>The share of its rows that must fit that meaning.</summary>
    private const double LeastFittingShare = 0.9;

    // What the first rows of a batch's source showed.
    private NumericTime UsualMeaning { get; init; }

    private DateOrder? UsualOrder { get; init; }

    private bool UsuallyQuarters { get; init; }

    /// <summary>A resolver that reads even a short series of a batch as the source's first rows were read.</summary>
    public TimeResolver GuidedBy(TimeEvidence firstRows, DateOrder? order) =>
        this with
        {
            UsualMeaning = firstRows.Meaning,
            UsualOrder = order,
            UsuallyQuarters = AreQuarters(firstRows.Times),
        };

    /// <summary>The column of one or more times. The array is left as it is.</summary>
    public TimeColumn Resolve(ParsedTime[] times)
    {
        if (ArePairsOfYears(times))
        {
            long[] januaries = Array.ConvertAll(times, time => Months.Of(Months.Year(time.Key), month: 1));
            return new TimeColumn(TimePrecision.Year, januaries);
        }

        RequireOneForm(times);
        return times[0].Form switch
        {
            TimeForm.Number => FromNumbers(times),
            TimeForm.Unordered => FromCalendar(InOrder(times)),
            TimeForm.Month when UsuallyQuarters && MayBeQuarters(times) => FromQuarters(times),
            TimeForm.Month when AreQuarters(times) => FromQuarters(times),
            _ => FromCalendar(times),
        };
    }

    /// <summary>2003/04 alone is April, but 2003/04 and 2004/05 are years.</summary>
    private static bool ArePairsOfYears(ParsedTime[] times) =>
        times[0].Has(TimeHints.MaybeTwoYears)
        && Array.TrueForAll(times, time => time.Has(TimeHints.MaybeTwoYears))
        && Array.Exists(times, time => time.Key != times[0].Key);

    /// <summary>Whether months of one digit run only to 4 over several years, and so are quarters.</summary>
    private static bool AreQuarters(ParsedTime[] times) =>
        MayBeQuarters(times)
        && Array.Exists(times, time => Months.Year(time.Key) != Months.Year(times[0].Key))
        && Array.Exists(times, time => Months.MonthOfYear(time.Key) != Months.MonthOfYear(times[0].Key));

    private static bool MayBeQuarters(ParsedTime[] times) =>
        Array.TrueForAll(times, time => time.Has(TimeHints.MaybeQuarter) && Months.MonthOfYear(time.Key) <= 4);

    /// <summary>Takes what were read as the months 1 to 4 for quarters.</summary>
    private static TimeColumn FromQuarters(ParsedTime[] times)
    {
        static long FirstMonth(ParsedTime time) =>
            Months.Of(Months.Year(time.Key), Months.FirstOfQuarter(Months.MonthOfYear(time.Key)));

        return new TimeColumn(TimePrecision.Quarter, Array.ConvertAll(times, FirstMonth));
    }

    /// <summary>Null if a number is not whole, or is too large.</summary>
    private static TimeColumn? FromCounts(ParsedTime[] numbers)
    {
        var keys = new long[numbers.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            double number = numbers[i].Number;
            keys[i] = (long)number;
            if (keys[i] != number || Math.Abs(number) >= NumericTimes.CountLimit)
            {
                return null;
            }
        }

        return new TimeColumn(TimePrecision.Count, keys);
    }

    /// <summary>The months or compact dates that nearly all the numbers are; otherwise a count.</summary>
    private static NumericTime MeaningOfMost(ParsedTime[] numbers)
    {
        bool MostFit(NumericTime meaning, double above, double below)
        {
            bool Fits(double value) => value > above && value < below && NumericTimes.Read(value, meaning).IsTime;
            return numbers.Count(time => Fits(time.Number)) >= LeastFittingShare * numbers.Length;
        }

        if (numbers.Length < FewestRowsToShowTypo || numbers[numbers.Length / 2].Number < NumericTimes.LeastYearMonth)
        {
            return NumericTime.Count;
        }

        if (MostFit(NumericTime.YearMonth, NumericTimes.LeastYearMonth, NumericTimes.MostYearMonth))
        {
            return NumericTime.YearMonth;
        }

        bool areDates = MostFit(NumericTime.CompactDate, NumericTimes.LeastCompactDate, NumericTimes.MostCompactDate);
        return areDates ? NumericTime.CompactDate : NumericTime.Count;
    }

    /// <summary>Jan 01, Jan 02 and so on are more likely days than the Januaries of successive years.</summary>
    private static bool MayBeDays(long[] months)
    {
        bool MovesByYears(int i) => months[i] != months[i - 1] && (months[i] - months[i - 1]) % Months.InYear == 0;

        // The days 01 to 31 were read as these years.
        return Array.TrueForAll(months, month => Months.Year(month) is >= 2001 and <= 2031)
            && 2 * Enumerable.Range(1, months.Length - 1).Count(MovesByYears) >= months.Length;
    }

    private static TimePrecision PrecisionOf(TimeForm form) =>
        form switch
        {
            TimeForm.Year => TimePrecision.Year,
            TimeForm.Quarter => TimePrecision.Quarter,
            TimeForm.Month => TimePrecision.Month,
            _ => TimePrecision.Date,
        };

    private static string Spell(ParsedTime time)
    {
        if (time.Form == TimeForm.Number)
        {
            return Wording.Number(time.Number, digits: 15);
        }

        if (time.Form == TimeForm.Unordered)
        {
            (int first, int second, int third) = time.Unordered;
            return Invariant($"{first:00}/{second:00}/{third:00}");
        }

        TimeSpan? offset = time.Has(TimeHints.HasOffset) ? TimeSpan.FromMinutes(time.Offset) : null;
        return new TimeColumn(PrecisionOf(time.Form), Keys: [], offset).Label(time.Key);
    }

    private void RequireOneForm(ParsedTime[] times)
    {
        TimeForm form = times[0].Form;
        foreach (ParsedTime time in times)
        {
            if (time.Form != form)
            {
                throw Refusal(
                    $"spells its times in two ways, as {Spell(times[0])} and as {Spell(time)}. Write them all alike."
                );
            }
        }
    }

    private TimeColumn FromNumbers(ParsedTime[] numbers)
    {
        TimeColumn? usual = ReadAs(UsualMeaning, numbers);
        if (usual is not null)
        {
            return usual;
        }

        double[] values = Array.ConvertAll(numbers, time => time.Number);
        NumericTime meaning = NumericTimeChooser.Choose(values, TimeNames.Within(Name));
        if (meaning is NumericTime.Count or NumericTime.None)
        {
            // One typo among months, such as 192613, must not turn them all into a count with missing values.
            meaning = MeaningOfMost(numbers);
        }

        return ReadAs(meaning, numbers) ?? throw Unreadable(meaning, numbers);
    }

    /// <summary>Null if some number does not fit the meaning.</summary>
    private TimeColumn? ReadAs(NumericTime meaning, ParsedTime[] numbers)
    {
        if (meaning is NumericTime.None or NumericTime.Count)
        {
            return meaning == NumericTime.Count ? FromCounts(numbers) : null;
        }

        var times = new ParsedTime[numbers.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = NumericTimes.Read(numbers[i].Number, meaning);
            if (!times[i].IsTime)
            {
                return null;
            }
        }

        return FromCalendar(times);
    }

    private InputException Unreadable(NumericTime meaning, ParsedTime[] numbers)
    {
        bool Fits(double value) =>
            meaning == NumericTime.Count ? double.IsInteger(value) : NumericTimes.Read(value, meaning).IsTime;

        int misfit = Math.Max(0, Array.FindIndex(numbers, time => !Fits(time.Number)));
        return Refusal(
            $"has {Spell(numbers[misfit])}, which cannot be read as a time. "
                + Message.Of($"Correct it, or take the rows as consecutive with {TimeAdvice.NoTime}.")
        );
    }

    private ParsedTime[] InOrder(ParsedTime[] unordered)
    {
        DateOrder order = Order ?? UsualOrder ?? DateOrders.Settle(unordered) ?? throw Ambiguous(unordered);
        var dates = new ParsedTime[unordered.Length];
        for (int i = 0; i < dates.Length; i++)
        {
            dates[i] = DateOrders.Apply(unordered[i], order);
            if (!dates[i].IsTime)
            {
                throw Refusal(
                    $"has {Spell(unordered[i])}, which is no date with the {Wording.Kebab(order).Replace('-', ' ')}. "
                        + Message.Of($"Correct it, or give the order with {Setting.DateOrder}.")
                );
            }
        }

        return dates;
    }

    private InputException Ambiguous(ParsedTime[] unordered)
    {
        // A mistyped year leaves no reading regular, and is then the fault to name.
        if (!unordered[0].Has(TimeHints.ShortYear))
        {
            long[] keys = Array.ConvertAll(unordered, date => DateOrders.Apply(date, DateOrder.DayFirst).Key);
            FarOffTimes.Check(new TimeColumn(TimePrecision.Date, keys));
        }

        ParsedTime example = Array.Find(unordered, DateOrders.DependsOnOrder);
        Message dayFirst = Setting.DateOrder.Worded("DateOrder.DayFirst", "dmy");
        Message monthFirst = Setting.DateOrder.Worded("DateOrder.MonthFirst", "mdy");
        return new InputException(
            $"The dates in column {Wording.Quote(Name)}, such as {Spell(example)}, can be read with the day first or "
                + Message.Of($"the month first. Say which with {dayFirst} or {monthFirst}.")
        );
    }

    private TimeColumn FromCalendar(ParsedTime[] times)
    {
        var keys = new long[times.Length];
        TimeHints hintsOfAny = TimeHints.None;
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = times[i].Key;
            hintsOfAny |= times[i].Hints;
        }

        TimeForm form = times[0].Form;
        if ((hintsOfAny & TimeHints.ShortYear) != 0)
        {
            SettleCenturies(keys, form);
        }

        bool needsOneClock = (hintsOfAny & TimeHints.HasOffset) != 0 && !KeepsLocalClock;
        return needsOneClock ? OnOneClock(times, keys) : new TimeColumn(PrecisionOf(form), keys);
    }

    private void SettleCenturies(long[] keys, TimeForm form)
    {
        if (form == TimeForm.Month && MayBeDays(keys))
        {
            throw new InputException(
                $"In column {Wording.Quote(Name)} the number after the month's name can be a day or a year. "
                    + Message.Of($"Write the years in full, or take the rows as consecutive with {TimeAdvice.NoTime}.")
            );
        }

        TwoDigitYears.JoinCenturies(keys, areDates: form == TimeForm.Date);
    }

    /// <summary>
    /// Puts times on the clock of the latest, unless they are all at one local time of day and so only name their days.
    /// </summary>
    private TimeColumn OnOneClock(ParsedTime[] times, long[] keys)
    {
        ParsedTime bare = Array.Find(times, time => !time.Has(TimeHints.HasOffset));
        if (bare.IsTime)
        {
            throw Refusal($"has offsets from UTC, but none at {Spell(bare)}. Give all its times an offset, or none.");
        }

        ParsedTime latest = times.MaxBy(time => time.Key - time.OffsetTicks);
        bool differInTimeOfDay = Array.Exists(keys, key => (key - keys[0]) % TimeSpan.TicksPerDay != 0);
        if (differInTimeOfDay)
        {
            for (int i = 0; i < keys.Length; i++)
            {
                long moved = keys[i] + latest.OffsetTicks - times[i].OffsetTicks;
                keys[i] = Math.Clamp(moved, 0, DateTime.MaxValue.Ticks);
            }
        }

        return new TimeColumn(TimePrecision.Date, keys, TimeSpan.FromMinutes(latest.Offset));
    }

    private InputException Refusal(Message fault) => new($"Column {Wording.Quote(Name)} " + fault);
}
