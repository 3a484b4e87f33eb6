namespace Backshift.Data;

/// <summary>
/// Weekdays laid out with a period for every holiday among them, so that five periods are always a week and a
/// position's remainder by five is its day of the week.
/// </summary>
internal sealed class WholeWeeks
{
    /// <summary>The place in <see cref="Time"/> of each open day.</summary>
    private readonly RowIndex openDays;

    private WholeWeeks(TimeIndex open, long firstOrdinal)
    {
        var places = new int[open.Length];
        for (int t = 0; t < places.Length; t++)
        {
            places[t] = (int)(open.OrdinalAt(t) - firstOrdinal);
        }

        openDays = new RowIndex(places);
        Time = new TimeIndex(WeekdayGrid.WithoutHolidays, (int)firstOrdinal, places[^1] + 1);
    }

    /// <summary>Every weekday up to the last open one.</summary>
    public TimeIndex Time { get; }

    public int Holidays => Time.Length - openDays.Count;

    /// <summary>The weeks of one or more open days, from the first of them.</summary>
    public static WholeWeeks Of(TimeIndex open) => new(open, open.OrdinalAt(0));

    /// <summary>The weeks of open days that follow others, with any holidays just before the first of them.</summary>
    public static WholeWeeks Following(TimeIndex open) => new(open, open.OrdinalAt(-1) + 1);

    /// <summary>The place of an open day.</summary>
    public int PlaceOf(int openDay) => openDays.Periods[openDay];

    /// <summary>The values of the open days in their places, with <paramref name="holiday"/> in the others.</summary>
    public double[] Spread(double[] values, double holiday = double.NaN) =>
        openDays.Spread(values, Time.Length, holiday);

    /// <summary>The values of the open days alone.</summary>
    public double[] Gather(double[] values) => Array.ConvertAll(openDays.Periods, place => values[place]);
}
