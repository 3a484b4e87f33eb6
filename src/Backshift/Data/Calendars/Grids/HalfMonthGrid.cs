using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>Two dates in every month, such as the 1st and the 15th, or the 15th and the last.</summary>
/// <param name="Origin">The ordinal of position 0: twice its month's number, and one more for the second date.</param>
/// <param name="FirstDay">The day of the month of the first date.</param>
/// <param name="SecondDay">That of the second. A month that lacks it takes its last.</param>
internal sealed record HalfMonthGrid(int Origin, int FirstDay, int SecondDay) : TimeGrid
{
    public const string SavedKind = "half-months";

    private const int InYear = 2 * Months.InYear;

    /// <summary>A weekend or a holiday moves a date by at most this many days.</summary>
    private const int LongestShift = 3;

    /// <summary>The two dates lie so far apart that no shift takes one for the other.</summary>
    private const int LeastDistance = (2 * LongestShift) + 1;

    /// <summary>Weekends move two dates in seven, so at least this share fall on their own day.</summary>
    private const double LeastExactShare = 0.6;

    /// <summary>Dates that fill less than this share of the calendar are irregular.</summary>
    private const double LeastFilledShare = 0.75;

    private const int DaysInFebruary = 28;

    public override Frequency Frequency => Frequency.TwiceMonthly;

    public override double[] Cycles => [InYear];

    public override string Spacing => "twice a month";

    /// <summary>The calendar of rising day numbers, and the position of each; null if they lie on none.</summary>
    public static (TimeGrid Grid, int[] Positions)? Through(long[] days)
    {
        DateOnly[] dates = Array.ConvertAll(days, day => DateOnly.FromDayNumber((int)day));
        int DatesOn(int day) => dates.Count(date => date.Day == DayIn(date.Year, date.Month, day));

        // From the last day back, so that dates which are all the ends of their months stay so.
        int[] commonest = [.. Enumerable.Range(1, MonthGrid.LastDay).Reverse().OrderByDescending(DatesOn)];
        int one = commonest[0];
        int other = commonest.First(day => AreApart(Math.Min(one, day), Math.Max(one, day)));
        var fromYearZero = new HalfMonthGrid(Origin: 0, Math.Min(one, other), Math.Max(one, other));
        Placement[] places = Array.ConvertAll(days, day => fromYearZero.Nearest(day * TimeSpan.TicksPerDay));
        long[] ordinals = Array.ConvertAll(places, place => place.Position);

        bool areNear = Array.TrueForAll(places, place => place.IsOnCalendar);
        bool areMostlyExact = DatesOn(one) + DatesOn(other) >= LeastExactShare * days.Length;
        bool fillIt = days.Length >= LeastFilledShare * (ordinals[^1] - ordinals[0] + 1);
        if (!areNear || !areMostlyExact || !fillIt || CalendarInference.SmallestGap(ordinals) == 0)
        {
            return null;
        }

        int[] positions = Array.ConvertAll(ordinals, ordinal => (int)(ordinal - ordinals[0]));
        return (fromYearZero with { Origin = (int)ordinals[0] }, positions);
    }

    public static HalfMonthGrid Load(DocumentNode saved)
    {
        int origin = saved.Integer("origin", 0, InYear * (Months.LastYear + 1));
        if (saved.Integers("days", 1, MonthGrid.LastDay) is not [int first, int second] || !AreApart(first, second))
        {
            throw DocumentNode.Damaged("days");
        }

        return new HalfMonthGrid(origin, first, second);
    }

    public override DocumentNode Save() =>
        new()
        {
            { "kind", SavedKind },
            { "origin", Origin },
            { "days", new double[] { FirstDay, SecondDay } },
        };

    public override long Key(long position)
    {
        if (!HasDate(Ordinal(position)))
        {
            throw OutsideDates();
        }

        (long number, long half) = Math.DivRem(Ordinal(position), 2);
        int year = Months.Year(number);
        int month = Months.MonthOfYear(number);
        return new DateTime(year, month, DayIn(year, month, half == 0 ? FirstDay : SecondDay)).Ticks;
    }

    public override string Label(long position) => Format(Key(position), DatePattern);

    public override long Ordinal(long position) => Origin + position;

    public override Placement? Locate(TimeGrid source, long position) =>
        source.Frequency == Frequency.Count ? null : Nearest(KeyOf(source, position));

    private static bool HasDate(long ordinal) => ordinal / InYear is >= 1 and <= Months.LastYear;

    private static int DayIn(int year, int month, int day) => Math.Min(day, DateTime.DaysInMonth(year, month));

    /// <summary>Whether two days are far enough apart both ways round, even in February.</summary>
    private static bool AreApart(int first, int second)
    {
        int within = Math.Min(second, DaysInFebruary) - first;
        return within >= LeastDistance && DaysInFebruary - within >= LeastDistance;
    }

    private Placement Nearest(long ticks)
    {
        long Distance(long position) => Math.Abs(Key(position) - ticks);

        // The month's own two dates, and one on either side.
        long first = (2 * Months.At(ticks)) - Origin;
        long[] candidates = [first - 1, first, first + 1, first + 2];
        long nearest = candidates.Where(position => HasDate(Ordinal(position))).MinBy(Distance);
        return new Placement(nearest, Distance(nearest) <= LongestShift * TimeSpan.TicksPerDay);
    }
}
