using System.Globalization;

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
