using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>
/// The listed <paramref name="Days"/> (as day numbers) from position <paramref name="First"/> on, then every Monday
/// to Friday. A weekday that the list passes over is a holiday, which is no period at all.
/// </summary>
internal sealed record WeekdayGrid(int[] Days, int First) : TimeGrid
{
    public const string SavedKind = "weekdays";

    public const int WeekdaysInWeek = 5;

    /// <summary>More absent weekdays in a row than this are a closure, whose days are missing values.</summary>
    public const int LongestHoliday = 10;

    /// <summary>
    /// A saved calendar keeps the holidays that it knows for this many periods past its data: a year.
    /// </summary>
    private const int PeriodsSavedAhead = 260;

    /// <summary>The calendar with no holidays, on which a day's position is its ordinal.</summary>
    public static WeekdayGrid WithoutHolidays { get; } = new([0], First: 0);

    public override Frequency Frequency => Frequency.Weekday;

    public override double[] Cycles => [WeekdaysInWeek];

    public override string Spacing => "weekdays";

    public override long? ClockStep => TimeSpan.TicksPerDay;

    public override int? PeriodsInDay => 1;

    public override int? PeriodsInWeek => WeekdaysInWeek;

    public override long ListedEnd => (long)First + Days.Length;

    /// <summary>The calendar of rising weekdays, with the days of any closure, and the position of each.</summary>
    public static (WeekdayGrid Grid, int[] Positions) Through(long[] days)
    {
        List<int> listed = new(days.Length);
        var positions = new int[days.Length];
        for (int i = 0; i < days.Length; i++)
        {
            positions[i] = Extend(listed, days[i]);
        }

        return (new WeekdayGrid([.. listed], First: 0), positions);
    }

    /// <summary>
    /// Adds a later weekday to a list, after the days of any closure before it, and returns its place.
    /// </summary>
    public static int Extend(List<int> days, long day)
    {
        long ordinal = OrdinalOf(day);
        long firstAbsent = days.Count == 0 ? ordinal : OrdinalOf(days[^1]) + 1;
        if (ordinal - firstAbsent > LongestHoliday)
        {
            for (long absent = firstAbsent; absent < ordinal; absent++)
            {
                days.Add((int)DayOf(absent));
            }
        }

        days.Add((int)day);
        return days.Count - 1;
    }

    /// <summary>Day 0, 1 January of the year 1, is a Monday.</summary>
    public static bool IsWeekend(long day) => day % 7 >= WeekdaysInWeek;

    /// <summary>The number of weekdays before a day.</summary>
    public static long OrdinalOf(long day) => (day / 7 * WeekdaysInWeek) + Math.Min(day % 7, WeekdaysInWeek - 1);

    public static WeekdayGrid Load(DocumentNode saved)
    {
        int[] days = saved.Integers("days", 0, DateOnly.MaxValue.DayNumber);
        if (days.Length == 0)
        {
            throw DocumentNode.Damaged("days");
        }

        return new WeekdayGrid(days, saved.Integer("first", 0, int.MaxValue));
    }

    public override DocumentNode Save() =>
        new()
        {
            { "kind", SavedKind },
            { "days", Days.Select(day => (double)day) },
            { "first", First },
        };

    public override long Key(long position)
    {
        long index = position - First;
        if (index >= 0 && index < Days.Length)
        {
            return Days[index] * TimeSpan.TicksPerDay;
        }

        // Outside the list, every weekday counts from its nearer end.
        int nearestListed = index < 0 ? 0 : Days.Length - 1;
        long ordinal = OrdinalOf(Days[nearestListed]) + index - nearestListed;
        return RequireDate((Int128)DayOf(ordinal) * TimeSpan.TicksPerDay);
    }

    public override string Label(long position) => Format(Key(position), DatePattern);

    public override long Ordinal(long position) => OrdinalOf(Key(position) / TimeSpan.TicksPerDay);

    /// <summary>A day before the list has no place, since the holidays between are not known.</summary>
    public override Placement? Locate(TimeGrid source, long position)
    {
        if (source.Frequency == Frequency.Count)
        {
            return null;
        }

        long key = KeyOf(source, position);
        long found = PositionFrom(key + 1) - 1;
        return new Placement(found, found >= First && Key(found) == key);
    }

    public override TimeGrid Excerpt(int start, int length)
    {
        int known = (int)Math.Clamp(ListedEnd - start, length, length + PeriodsSavedAhead);
        var days = new int[Math.Max(1, known)];
        for (int i = 0; i < days.Length; i++)
        {
            days[i] = (int)(Key((long)start + i) / TimeSpan.TicksPerDay);
        }

        return new WeekdayGrid(days, start);
    }

    private static long DayOf(long ordinal) => (ordinal / WeekdaysInWeek * 7) + (ordinal % WeekdaysInWeek);
}
