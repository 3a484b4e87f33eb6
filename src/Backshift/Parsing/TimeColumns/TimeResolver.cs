using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Turns the parsed times of a series into a time column, settling from all what no single cell can.</summary>
/// <param name="Name">The time column, for messages and for what it says about bare numbers.</param>
/// <param name="Order">The order of day and month that the user gave.</param>
/// <param name="KeepsLocalClock">
/// Whether times with offsets stay as they are written, as they must to be summed by day.
/// </param>
internal sealed partial record TimeResolver(string Name, DateOrder? Order, bool KeepsLocalClock)
{
    /// <summary>What read the cells, where that was more than the usual spellings of one column.</summary>
    public TimeReader? Reader { get; init; }

    /// <summary>The zone that the user named, which gives the numbered periods of a day their times.</summary>
    public ZoneOffsets? Zone { get; init; }

    // What the first rows of a batch's source showed.
    private NumericTime UsualMeaning { get; init; }

    private DateOrder? UsualOrder { get; init; }

    private bool UsuallyQuarters { get; init; }

    private bool NumbersPeriodsOfDay =>
        Reader is not null && Reader.Has(PartUnit.Interval) && !Reader.Has(PartUnit.Hour);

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
        TimeColumn column = FromAnyForm(times);
        bool mayBeFiscal =
            Reader is { Parts: [{ Unit: PartUnit.Month or PartUnit.Quarter }, ..] } or { Spelling: TimePattern };
        if (mayBeFiscal)
        {
            column = FiscalYears.Settle(column, Name, times[0].Has(TimeHints.FirstOfTwoYears));
        }

        return Reader?.Spelling?.Assumption is { } assumption ? column.Noting(Name, assumption) : column;
    }

    private TimeColumn FromAnyForm(ParsedTime[] times)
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
        TimeHints hintsOfAll = times[0].Hints;
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = times[i].Key;
            hintsOfAny |= times[i].Hints;
            hintsOfAll &= times[i].Hints;
        }

        if ((hintsOfAll & TimeHints.NumberedWeek) != 0 && Reader?.Parts is not [.., { DividesDay: true }])
        {
            return NumberedWeeks.Settle(times, Reader?.Parts is [var week] ? week.Name : Name);
        }

        TimeForm form = times[0].Form;
        if ((hintsOfAny & TimeHints.ShortYear) != 0)
        {
            SettleCenturies(keys, form);
        }

        var column = new TimeColumn(PrecisionOf(form), keys);
        if (form != TimeForm.Date)
        {
            return column;
        }

        if ((hintsOfAny & TimeHints.HasOffset) != 0 && !KeepsLocalClock && !AreLocalTimes(times, hintsOfAll))
        {
            column = OnOneClock(times, keys);
        }
        else if ((hintsOfAny & (TimeHints.EndOfDay | TimeHints.ExtraHour)) != 0 || NumbersPeriodsOfDay)
        {
            column = FromPeriodsOfDay(new PeriodsOfDay(column, times)) ?? column;
        }

        return KeepsLocalClock ? column : Jitter.Snap(column, Name);
    }

    private TimeColumn? FromPeriodsOfDay(PeriodsOfDay periods)
    {
        if (!periods.AreEnds && !NumbersPeriodsOfDay)
        {
            return null;
        }

        if (Zone is not null)
        {
            return periods.InZone(Zone, countElapsed: NumbersPeriodsOfDay);
        }

        return KeepsLocalClock ? periods.StartsWithinDays() : periods.OnOneClock(Name);
    }

    /// <summary>
    /// Whether the names of zones settle no offsets: they are all in doubt, or only some rows have one.
    /// </summary>
    private static bool AreLocalTimes(ParsedTime[] times, TimeHints hintsOfAll)
    {
        if ((hintsOfAll & TimeHints.HasOffset) != 0)
        {
            return (hintsOfAll & TimeHints.AmbiguousZone) != 0;
        }

        return Array.TrueForAll(times, time => time.Has(TimeHints.NamedZone) || !time.Has(TimeHints.HasOffset));
    }

    private void SettleCenturies(long[] keys, TimeForm form)
    {
        if (form == TimeForm.Month && Reader?.Spelling is not TimePattern && MayBeDays(keys))
        {
            throw new InputException(
                $"In column {Wording.Quote(Name)} the number beside the month's name can be a day or a year. "
                    + Message.Of($"If it is a year, give the pattern with {Setting.TimeFormat}; ")
                    + Message.Of($"if not, take the rows as consecutive with {TimeAdvice.NoTime}.")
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
