using Backshift.Data;

namespace Backshift.Forecasting;

/// <summary>
/// The events that are looked for. They come in families, and an event's price rises with the logarithm of the size of
/// its family, so that each family raises as few false alarms as any other.
/// </summary>
internal sealed class DayCatalog(DayTable table, double[] levels)
{
    /// <summary>The price of an event that had no rivals: noise gains this much about once in ten.</summary>
    public const double BasePrice = 1.5;

    /// <summary>An event must have been seen twice, or it could be any outlier.</summary>
    public const int FewestOccurrences = 2;

    /// <summary>Four of a day of the month are as rare a coincidence among its few rivals as two of a date.</summary>
    private const int FewestMonths = 4;

    /// <summary>The price of a day next to an event, or in lieu of one, of which there are a few.</summary>
    private static readonly double FollowerPrice = BasePrice + Math.Log(4);

    private static readonly MovableFeast Easter = new(Feast.Easter);

    /// <summary>The month of the fast, whose length is taken for its shortest.</summary>
    public static DayStretch Ramadan { get; } = new("Ramadan", new MovableFeast(Feast.Ramadan), Length: 29);

    public static bool Recurs(DayCandidate candidate) => DayCandidate.Runs(candidate.Days) >= FewestOccurrences;

    /// <summary>The events that the data alone may show.</summary>
    public IEnumerable<DayCandidate> Learnable() =>
        [
            .. Family(Widespread()),
            .. Family(Dates()),
            .. Family(NthWeekdays([DayOfWeek.Monday])),
            .. Family(NthWeekdays([.. Enum.GetValues<DayOfWeek>().Where(day => day != DayOfWeek.Monday)])),
            .. Family(AroundFeasts()),
            .. Family(DaysOfMonth()).Where(candidate => candidate.Days.Length >= FewestMonths),
        ];

    /// <summary>The candidate of one rule.</summary>
    public DayCandidate Of(DayRule rule, double price)
    {
        List<int> days = [];
        foreach (int day in rule.Between(table.FirstDay, table.LastDay))
        {
            if (!double.IsNaN(levels[day - table.FirstDay]))
            {
                days.Add(day - table.FirstDay);
            }
        }

        return new DayCandidate(rule, [.. days], price);
    }

    /// <summary>
    /// The days on either side of an event. One occurrence will do, or a slump that is under way for the second time
    /// would be taken out of the last days and not put back into the next.
    /// </summary>
    public IEnumerable<DayCandidate> Neighbors(DayRule rule) => Adjacent(rule).Select(Follower).Where(WasSeen);

    /// <summary>
    /// The ways in which a date may be observed. One occurrence will do, since the date itself recurs.
    /// </summary>
    public IEnumerable<DayCandidate> DaysInLieu(DayCandidate holiday) =>
        holiday is { Rule: FixedDate date, IsFollower: false }
            ? Enum.GetValues<Observance>()
                .Select(observance => Follower(new DayInLieu(date, observance)))
                .Where(WasSeen)
            : [];

    public DayCandidate Follower(DayRule rule) => Of(rule, FollowerPrice) with { IsFollower = true };

    private static bool WasSeen(DayCandidate candidate) => candidate.Days.Length > 0;

    private static DayRule[] Adjacent(DayRule rule)
    {
        FixedDate Moved(FixedDate date, int days)
        {
            // In a year that is no leap year, 28 February is next to 1 March.
            int year = date is { Month: 2, Day: 29 } ? FixedDate.LeapYear : FixedDate.LeapYear + 1;
            DateOnly moved = new DateOnly(year, date.Month, date.Day).AddDays(days);
            return new FixedDate(moved.Month, moved.Day);
        }

        return rule switch
        {
            FixedDate date => [Moved(date, -1), Moved(date, 1)],
            OffsetDay offset => [offset.Anchor.Plus(offset.Days - 1), offset.Anchor.Plus(offset.Days + 1)],
            DayOfMonth { Day: 1 } day => [day with { Day = -1 }, day with { Day = 2 }],
            DayOfMonth { Day: -1 } day => [day with { Day = -2 }, day with { Day = 1 }],
            DayOfMonth { Day: > -DayOfMonth.LongestMonth and < DayOfMonth.LongestMonth } day =>
            [
                new DayOfMonth(day.Day - 1, day.Move),
                new DayOfMonth(day.Day + 1, day.Move),
            ],
            NthWeekday or MovableFeast or ListedDays => [rule.Plus(-1), rule.Plus(1)],
            _ => [],
        };
    }

    /// <summary>The days that are kept in many countries, or in the largest.</summary>
    private static DayRule[] Widespread() =>
        [
            new FixedDate(1, 1),
            new FixedDate(5, 1),
            new FixedDate(7, 4),
            new FixedDate(12, 24),
            new FixedDate(12, 25),
            new FixedDate(12, 26),
            new FixedDate(12, 31),
            new DayStretch("27 to 30 December", new FixedDate(12, 27), Length: 4),
            new NthWeekday(5, DayOfWeek.Monday, NthWeekday.Last),
            new NthWeekday(9, DayOfWeek.Monday, 1),
            new NthWeekday(11, DayOfWeek.Thursday, 4),
            Easter.Plus(-2),
            Easter,
            Easter.Plus(1),
            Easter.Plus(39),
            Easter.Plus(50),
            new MovableFeast(Feast.LunarNewYear),
            new MovableFeast(Feast.EidAlFitr),
            new MovableFeast(Feast.EidAlAdha),
        ];

    private static IEnumerable<DayRule> Dates() =>
        from month in Enumerable.Range(1, Months.InYear)
        from day in Enumerable.Range(1, DateTime.DaysInMonth(FixedDate.LeapYear, month))
        select new FixedDate(month, day);

    private static IEnumerable<DayRule> NthWeekdays(DayOfWeek[] weekdays) =>
        from month in Enumerable.Range(1, Months.InYear)
        from weekday in weekdays
        from nth in Enumerable.Range(1, NthWeekday.Last)
        select new NthWeekday(month, weekday, nth);

    /// <summary>
    /// The feasts, and the days around them that may stand out alone: those that Easter dates, and the neighbours of a
    /// feast that begins when the moon is sighted.
    /// </summary>
    private static IEnumerable<DayRule> AroundFeasts()
    {
        int[] fromEaster = [-48, -47, -46, -7, -3, -1, 2, 49, 60];
        int[] fromOrthodoxEaster = [-48, -2, 1, 50];
        Feast[] sighted = [Feast.Ramadan, Feast.EidAlFitr, Feast.EidAlAdha];
        return
        [
            .. Enum.GetValues<Feast>().Select(feast => new MovableFeast(feast)),
            .. sighted.SelectMany(feast => Adjacent(new MovableFeast(feast))),
            .. fromEaster.Select(Easter.Plus),
            .. fromOrthodoxEaster.Select(new MovableFeast(Feast.OrthodoxEaster).Plus),
            new DayStretch("week before Easter", Easter.Plus(-6), Length: 4),
            new DayStretch("week after Easter", Easter.Plus(2), Length: 4),
            new DayStretch("week after the lunar new year", new MovableFeast(Feast.LunarNewYear).Plus(1), Length: 6),
        ];
    }

    /// <summary>Each day of the month and its last three; and the usual paydays, moved off a weekend.</summary>
    private static IEnumerable<DayRule> DaysOfMonth()
    {
        int[] paydays = [1, 5, 10, 15, 20, 25, -1];
        return
        [
            .. Enumerable
                .Range(-3, DayOfMonth.LongestMonth + 3)
                .Where(day => day != 0)
                .Select(day => new DayOfMonth(day)),
            .. paydays.Select(day => new DayOfMonth(day, WeekendMove.Back)),
            .. paydays.Select(day => new DayOfMonth(day, WeekendMove.Forward)),
        ];
    }

    private IEnumerable<DayCandidate> Family(IEnumerable<DayRule> family)
    {
        DayRule[] rules = [.. family];
        double price = BasePrice + Math.Log(rules.Length);
        return rules.Select(rule => Of(rule, price)).Where(Recurs);
    }
}
