using Backshift.Data;

namespace Backshift.Parsing;

/// <summary>Turns the stamps of a series into times, settling from all of them what no single cell can.</summary>
/// <param name="Name">The time column, for messages and for what it says about bare numbers.</param>
/// <param name="Order">The order of day and month that the user gave.</param>
/// <param name="KeepsLocalClock">Whether times with offsets stay as they are written, as they must to be summed by day.</param>
internal sealed record TimeResolver(string Name, DateOrder? Order, bool KeepsLocalClock)
{
    /// <summary>What the file's first rows showed, so that a short series of a batch is read as the others are.</summary>
    public NumericTime UsualMeaning { get; init; }

    /// <inheritdoc cref="UsualMeaning"/>
    public DateOrder? UsualOrder { get; init; }

    /// <inheritdoc cref="UsualMeaning"/>
    public bool UsuallyQuarters { get; init; }

    /// <summary>Whether months of one digit run only to 4 over several years, and so are quarters.</summary>
    public static bool AreQuarters(Stamp[] stamps) =>
        MayBeQuarters(stamps)
        && Array.Exists(stamps, stamp => stamp.Key / 12 != stamps[0].Key / 12)
        && Array.Exists(stamps, stamp => stamp.Key % 12 != stamps[0].Key % 12);

    /// <summary>The times of one or more stamps, which are left as they are.</summary>
    public TimeColumn Resolve(Stamp[] stamps)
    {
        if (
            stamps[0].Has(StampHints.MaybeTwoYears)
            && stamps.Length > 1
            && Array.TrueForAll(stamps, stamp => stamp.Has(StampHints.MaybeTwoYears))
            && Array.Exists(stamps, stamp => stamp.Key != stamps[0].Key)
        )
        {
            return new TimeColumn(TimePrecision.Year, Array.ConvertAll(stamps, stamp => stamp.Key / 12 * 12));
        }

        StampForm form = stamps[0].Form;
        foreach (Stamp stamp in stamps)
        {
            if (stamp.Form != form)
            {
                throw new InputException(
                    $"Column {Wording.Quote(Name)} spells its times in two ways, as {Spell(stamps[0])} and as {Spell(stamp)}. Write them all alike."
                );
            }
        }

        return form switch
        {
            StampForm.Number => FromNumbers(stamps),
            StampForm.Unordered => FromCalendar(InOrder(stamps)),
            StampForm.Month when (UsuallyQuarters ? MayBeQuarters(stamps) : AreQuarters(stamps)) => new TimeColumn(
                TimePrecision.Quarter,
                Array.ConvertAll(stamps, stamp => stamp.Key + (2 * (stamp.Key % 12)))
            ),
            _ => FromCalendar(stamps),
        };
    }

    private static bool MayBeQuarters(Stamp[] stamps) =>
        Array.TrueForAll(stamps, stamp => stamp.Has(StampHints.MaybeQuarter) && stamp.Key % 12 < 4);

    private static TimePrecision Precision(StampForm form) =>
        form switch
        {
            StampForm.Year => TimePrecision.Year,
            StampForm.Quarter => TimePrecision.Quarter,
            StampForm.Month => TimePrecision.Month,
            _ => TimePrecision.Date,
        };

    private static string Spell(Stamp stamp) =>
        stamp.Form switch
        {
            StampForm.Number => Wording.Number(stamp.Number, 15),
            StampForm.Unordered => Invariant(
                $"{stamp.Digits / 1_000_000:00}/{stamp.Digits / 10_000 % 100:00}/{stamp.Digits % 10_000:00}"
            ),
            _ => new TimeColumn(
                Precision(stamp.Form),
                [],
                stamp.Has(StampHints.HasOffset) ? TimeSpan.FromMinutes(stamp.Offset) : null
            ).Label(stamp.Key),
        };

    private static TimeColumn? Counts(Stamp[] stamps)
    {
        var keys = new long[stamps.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            double number = stamps[i].Number;
            keys[i] = (long)number;
            if (keys[i] != number || Math.Abs(number) >= 1e15)
            {
                return null;
            }
        }

        return new TimeColumn(TimePrecision.Count, keys);
    }

    private TimeColumn FromNumbers(Stamp[] stamps)
    {
        if (Under(UsualMeaning, stamps) is { } usual)
        {
            return usual;
        }

        NumericTime meaning = NumericTimes.Choose(
            Array.ConvertAll(stamps, stamp => stamp.Number),
            TimeNames.Within(Name)
        );

        // One slip among months such as 192613 must not turn them all into a count with holes.
        NumericTime intended = meaning is NumericTime.Count or NumericTime.None ? NearlyAll(stamps) : meaning;
        if (Under(intended, stamps) is { } times)
        {
            return times;
        }

        Stamp odd = Array.Find(stamps, stamp =>
            intended == NumericTime.Count || intended == NumericTime.None
                ? !double.IsInteger(stamp.Number)
                : !NumericTimes.Read(stamp.Number, intended).IsTime
        );
        throw new InputException(
            $"Column {Wording.Quote(Name)} has {Spell(odd.IsTime ? odd : stamps[0])}, which cannot be read as a time. Correct it, or take the rows as consecutive with --time none."
        );
    }

    private static NumericTime NearlyAll(Stamp[] stamps)
    {
        bool Fit(NumericTime meaning, double least, double most) =>
            stamps.Length >= 20
            && stamps.Count(stamp =>
                stamp.Number > least && stamp.Number < most && NumericTimes.Read(stamp.Number, meaning).IsTime
            )
                >= 0.9 * stamps.Length;
        return stamps[stamps.Length / 2].Number < 160_000 ? NumericTime.Count
            : Fit(NumericTime.YearMonth, 160_000, 220_000) ? NumericTime.YearMonth
            : Fit(NumericTime.CompactDate, 1e7, 1e14) ? NumericTime.CompactDate
            : NumericTime.Count;
    }

    private TimeColumn? Under(NumericTime meaning, Stamp[] numbers)
    {
        if (meaning is NumericTime.None or NumericTime.Count)
        {
            return meaning == NumericTime.Count ? Counts(numbers) : null;
        }

        var stamps = new Stamp[numbers.Length];
        for (int i = 0; i < stamps.Length; i++)
        {
            stamps[i] = NumericTimes.Read(numbers[i].Number, meaning);
            if (!stamps[i].IsTime)
            {
                return null;
            }
        }

        return FromCalendar(stamps);
    }

    private Stamp[] InOrder(Stamp[] stamps)
    {
        DateOrder order = Order ?? UsualOrder ?? DateOrders.Settle(stamps) ?? throw Ambiguous(stamps);
        return Array.ConvertAll(stamps, stamp =>
            DateOrders.Apply(stamp, order) is { IsTime: true } date
                ? date
                : throw new InputException(
                    $"Column {Wording.Quote(Name)} has {Spell(stamp)}, which is no date with the {Wording.Kebab(order).Replace('-', ' ')}. Correct it, or give the order with --date-order."
                )
        );
    }

    private InputException Ambiguous(Stamp[] stamps)
    {
        // A mistyped year leaves no reading regular, and is then the fault to name.
        long[] dayFirst = Array.ConvertAll(stamps, stamp => DateOrders.Apply(stamp, DateOrder.DayFirst).Key);
        if (!stamps[0].Has(StampHints.ShortYear))
        {
            FarOffTimes.Check(new TimeColumn(TimePrecision.Date, dayFirst));
        }

        return new InputException(
            $"The dates in column {Wording.Quote(Name)}, such as {Spell(Array.Find(stamps, DateOrders.DependsOnOrder))}, can be read with the day first or the month first. Say which with --date-order dmy or --date-order mdy."
        );
    }

    private TimeColumn FromCalendar(Stamp[] stamps)
    {
        var keys = new long[stamps.Length];
        StampHints any = StampHints.None;
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = stamps[i].Key;
            any |= stamps[i].Hints;
        }

        if ((any & StampHints.ShortYear) != 0)
        {
            if (stamps[0].Form == StampForm.Month && MayBeDays(keys))
            {
                throw new InputException(
                    $"In column {Wording.Quote(Name)} the number after the month's name can be a day or a year. Write the years in full, or take the rows as consecutive with --time none."
                );
            }

            DateOrders.JoinCenturies(keys, stamps[0].Form == StampForm.Date);
        }

        return (any & StampHints.HasOffset) == 0 || KeepsLocalClock
            ? new TimeColumn(Precision(stamps[0].Form), keys)
            : OnOneClock(stamps, keys);
    }

    /// <summary>Jan 01, Jan 02 and so on are more likely days than the Januaries of successive years.</summary>
    private static bool MayBeDays(long[] months) =>
        Array.TrueForAll(months, month => month / 12 is > 2000 and <= 2031)
        && 2
            * Enumerable
                .Range(1, months.Length - 1)
                .Count(i => months[i] != months[i - 1] && months[i] % 12 == months[i - 1] % 12)
            >= months.Length;

    /// <summary>Puts times on the clock of the latest, unless they are all at one local time of day and so only name their days.</summary>
    private TimeColumn OnOneClock(Stamp[] stamps, long[] keys)
    {
        if (Array.Find(stamps, stamp => !stamp.Has(StampHints.HasOffset)) is { IsTime: true } bare)
        {
            throw new InputException(
                $"Column {Wording.Quote(Name)} has offsets from UTC, but none at {Spell(bare)}. Give all its times an offset, or none."
            );
        }

        short offset = stamps.MaxBy(stamp => stamp.Key - (stamp.Offset * TimeSpan.TicksPerMinute)).Offset;
        if (Array.Exists(keys, key => (key - keys[0]) % TimeSpan.TicksPerDay != 0))
        {
            for (int i = 0; i < keys.Length; i++)
            {
                keys[i] = Math.Clamp(
                    keys[i] + ((offset - stamps[i].Offset) * TimeSpan.TicksPerMinute),
                    0,
                    DateTime.MaxValue.Ticks
                );
            }
        }

        return new TimeColumn(TimePrecision.Date, keys, TimeSpan.FromMinutes(offset));
    }
}
