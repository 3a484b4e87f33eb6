using System.Globalization;
using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// A calendar: an endless sequence of times. Position 0 is the first period of the data that it was inferred from.
/// </summary>
internal abstract record TimeGrid
{
    protected const string DatePattern = "yyyy-MM-dd";

    /// <summary>No search goes further from position 0, which keeps its arithmetic from overflowing.</summary>
    private const long FurthestPosition = 1L << 60;

    public abstract Frequency Frequency { get; }

    /// <summary>The lengths in periods of the calendar's cycles, shortest first.</summary>
    public abstract double[] Cycles { get; }

    /// <summary>The spacing in words.</summary>
    public abstract string Spacing { get; }

    /// <summary>The step between numbered periods; null where the periods have dates.</summary>
    public virtual long? CountStep => null;

    /// <summary>The step between periods that are whole months apart; otherwise null.</summary>
    public virtual int? MonthStep => null;

    /// <summary>The ticks between adjacent periods, where they are weeks, days or less; otherwise null.</summary>
    public virtual long? ClockStep => null;

    /// <summary>The number of periods in every open day; null where there is no such whole number.</summary>
    public virtual int? PeriodsInDay => null;

    /// <summary>The number of periods in a week that has no holiday; null where that is not whole.</summary>
    public virtual int? PeriodsInWeek => null;

    /// <summary>Whether the labels name whole years or quarters, and no month of them.</summary>
    public virtual bool NamesYearsOrQuarters => false;

    /// <summary>Whether keys are the times of a local clock, which may skip or repeat some of them.</summary>
    public virtual bool FollowsLocalClock => false;

    /// <summary>The offsets of the local clock, where periods are shorter than days and those are known.</summary>
    public ZoneOffsets? Zone { get; init; }

    /// <summary>
    /// The times of a few rows, by position, where they were days apart and so were read as dates. They may yet turn
    /// out to be later rows of data that has times of day.
    /// </summary>
    public IReadOnlyDictionary<long, Moment>? TimesOfDay { get; init; }

    /// <summary>
    /// The open times of the week, where those alone are periods and other rows must be moved onto them.
    /// </summary>
    public virtual WeekSchedule? Schedule => null;

    /// <summary>The periods that were left out for being always zero, if any were.</summary>
    public ZeroPeriods? Zeros { get; init; }

    public bool IsSchedule => Schedule is not null;

    public bool IsFinerThanDays => ClockStep < TimeSpan.TicksPerDay;

    /// <summary>
    /// The position after the last time that the calendar lists one by one; later ones follow a rule.
    /// </summary>
    public virtual long ListedEnd => 0;

    /// <summary>
    /// The time at a position, which rises with it: the number of a count, or else the ticks of the date on its label.
    /// </summary>
    public abstract long Key(long position);

    public abstract string Label(long position);

    /// <summary>
    /// The periods since a fixed epoch, so that January or Monday is the first season wherever the data starts.
    /// </summary>
    public abstract long Ordinal(long position);

    /// <summary>The time on a dated period's label.</summary>
    public virtual Moment MomentAt(long position) => new(Key(position));

    /// <summary>A dated period's time on the data's own local clock, which its label may not show.</summary>
    public Moment LocalAt(long position)
    {
        if (TimesOfDay is not null && TimesOfDay.TryGetValue(position, out Moment written))
        {
            return written;
        }

        Moment labelled = MomentAt(position);
        return Zone is null || FollowsLocalClock ? labelled : Zone.At(labelled.Universal!.Value);
    }

    /// <summary>The key of a time, which is put on this calendar's clock where both have an offset.</summary>
    public virtual long KeyOf(Moment moment) => moment.Local;

    /// <summary>The year that a period stands for, if it may be one; otherwise null.</summary>
    public virtual long? YearAt(long position) => null;

    /// <summary>Where a period of another calendar falls on this one; null if their times do not compare.</summary>
    public abstract Placement? Locate(TimeGrid source, long position);

    /// <summary>Whether a period of another calendar would be one of this, were it not at a closed time.</summary>
    public virtual bool IsClosed(TimeGrid source, long position) => false;

    /// <summary>This calendar with any changes of the clocks that rising times show after a known position.</summary>
    public virtual TimeGrid Learning(IEnumerable<Moment> later, long lastKnown) => this;

    /// <summary>The calendar in a saved model, with the "kind" by which <see cref="SavedCalendar"/> loads it.</summary>
    public abstract DocumentNode Save();

    /// <summary>The number (see <see cref="Months"/>) of the month in which a dated period lies.</summary>
    public virtual long MonthAt(long position) => Months.At(Key(position));

    /// <summary>A calendar that agrees with this one on a run of periods, and is small enough to save.</summary>
    public virtual TimeGrid Excerpt(int start, int length) => this;

    /// <summary>The first position whose key is at least the given one. It may lie before or after the data.</summary>
    public long PositionFrom(long key)
    {
        // The bracket is doubled until it holds the position, and then halved.
        long before = -1;
        long from = 0;
        while (from < FurthestPosition && IsBefore(from, key))
        {
            before = from;
            from = (2 * from) + 1;
        }

        while (before > -FurthestPosition && !IsBefore(before, key))
        {
            from = before;
            before *= 2;
        }

        while (from - before > 1)
        {
            long middle = before + ((from - before) / 2);
            if (IsBefore(middle, key))
            {
                before = middle;
            }
            else
            {
                from = middle;
            }
        }

        return from;
    }

    /// <summary>A spacing such as "every 2 weeks", or the <paramref name="adjective"/> for a step of one.</summary>
    protected static string Every(long step, string unit, string adjective) =>
        step == 1 ? adjective : $"every {Wording.Count(step, unit)}";

    /// <summary>The same ticks, which must be those of a date.</summary>
    protected static long RequireDate(Int128 ticks)
    {
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            throw OutsideDates();
        }

        return (long)ticks;
    }

    protected static InputException OutsideDates() =>
        new("A time falls outside the years 1 to 9999. Shorten the horizon.");

    protected static string Format(long ticks, string pattern) =>
        new DateTime(ticks).ToString(pattern, CultureInfo.InvariantCulture);

    protected static ZoneOffsets? LoadZone(DocumentNode saved) =>
        saved.Has("zone") ? ZoneOffsets.Load(saved.Child("zone")) : null;

    protected void SaveZone(DocumentNode saved)
    {
        if (Zone is not null)
        {
            saved.Add("zone", Zone.From(Key(0)).Save());
        }
    }

    /// <summary>The key on this calendar of a dated period of another.</summary>
    protected long KeyOf(TimeGrid source, long position) =>
        KeyOf(IsFinerThanDays && source.TimesOfDay is not null ? source.LocalAt(position) : source.MomentAt(position));

    private bool IsBefore(long position, long key)
    {
        if (CountStep is { } step)
        {
            return Key(0) + ((Int128)position * step) < key;
        }

        try
        {
            return Key(position) < key;
        }
        catch (InputException)
        {
            // A period with no date lies before the year 1 or after 9999.
            return position < 0;
        }
    }
}
