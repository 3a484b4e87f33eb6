using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Terms that are tested together.</summary>
/// <param name="Family">What they belong to. Once one of a family has an effect, the others are likely to.</param>
/// <param name="Terms">One term, or the counts of all seven days of the week.</param>
/// <param name="Price">The likelihood-ratio statistic that the first of a family must pass.</param>
internal sealed record PeriodCandidate(string Family, PeriodTerm[] Terms, double Price)
{
    /// <summary>The 5% point of chi-square: the price of a term that was given, or whose family is in.</summary>
    public const double ExpectedPrice = 3.84;

    private const string DayCounts = "day counts";
    private const string Easter = "Easter";
    private const string NewYear = "lunar new year";
    private const string Ramadan = "Ramadan";
    private const string Thanksgiving = "Thanksgiving";
    private const string Christmas = "Christmas";
    private const string MonthDays = "days of the month";

    /// <summary>The chance that a series with no calendar effects gets one. The candidates share it.</summary>
    private const double FalseAlarmRate = 0.04;

    /// <summary>Most monthly totals have trading days, so each way to count them gets this much of it.</summary>
    private const double TradingDayShare = 0.25;

    private const int DaysOfRamadan = 30;
    private const int Week = DayRule.DaysInWeek;

    /// <summary>What is tried in months and quarters. Their season holds whatever has a fixed date.</summary>
    public static PeriodCandidate[] ForMonths { get; } =
    [.. TradingDays(), .. Sharing(FalseAlarmRate * (1 - (2 * TradingDayShare)), [.. MonthWindows()])];

    /// <summary>What is tried in weeks, twice over: with their dates as their first days, and as their last.</summary>
    public static PeriodCandidate[] ForWeeks { get; } = Sharing(FalseAlarmRate / 2, [.. WeekWindows()]);

    /// <summary>Whether the user named it, so that one occurrence is enough to go by.</summary>
    public bool IsGiven => Terms is [EventWindow { Event: ListedDays }];

    /// <summary>
    /// The occurrences that show an effect to be its own. A window as long as Ramadan moves by a third of its length
    /// a year, and cannot be told from the season until it has left its first place.
    /// </summary>
    public int LeastOccurrences => Terms is [EventWindow { Length: DaysOfRamadan }] ? 4 : 2;

    /// <summary>The counts of the seven days sum to zero, and so have six.</summary>
    public int DegreesOfFreedom => Math.Max(1, Terms.Length - 1);

    /// <summary>A candidate for each name among some holidays, which counts its days in each period.</summary>
    public static IEnumerable<PeriodCandidate> Given(IEnumerable<Holiday> holidays) =>
        ListedDays
            .Of(holidays)
            .Select(days => new PeriodCandidate("", [new EventWindow(days.Name, days)], ExpectedPrice));

    /// <summary>Whether both count the days of the week, which is done in one way only.</summary>
    public bool Excludes(PeriodCandidate other) => Terms[0] is WeekdayCount && other.Terms[0] is WeekdayCount;

    private static PeriodCandidate[] TradingDays()
    {
        DayOfWeek[] week = [.. Enumerable.Range(0, Week).Select(DayRule.WeekdayOf)];
        var working = new WeekdayCount("weekday in place of a weekend day", week[..^2]);
        PeriodTerm[] each = [.. week.Select(day => new WeekdayCount($"extra {day}", [day]))];
        const double Level = FalseAlarmRate * TradingDayShare;
        return [new(DayCounts, [working], Critical(Level, 1)), new(DayCounts, each, Critical(Level, Week - 1))];
    }

    private static IEnumerable<(string Family, EventWindow Window)> MonthWindows()
    {
        yield return (DayCounts, new("leap day", new FixedDate(Month: 2, Day: 29)));

        var easter = new MovableFeast(Feast.Easter);
        yield return (Easter, new("week before Easter", easter, -Week, Week));
        yield return (Easter, new("Easter weekend", easter, Offset: -2, Length: 4));
        yield return (Easter, new("Easter Sunday", easter));
        yield return (Easter, new("week after Easter", easter, Offset: 1, Week));
        yield return (Easter, new("three weeks before Easter", easter, -3 * Week, 3 * Week));

        var newYear = new MovableFeast(Feast.LunarNewYear);
        yield return (NewYear, new("two weeks before the lunar new year", newYear, -2 * Week, 2 * Week));
        yield return (NewYear, new("two weeks from the lunar new year", newYear, Offset: 0, 2 * Week));

        var eid = new MovableFeast(Feast.EidAlFitr);
        yield return (Ramadan, new("Ramadan", eid, -DaysOfRamadan, DaysOfRamadan));
        yield return (Ramadan, new("week from Eid al-Fitr", eid, Offset: 0, Week));
    }

    private static IEnumerable<(string Family, EventWindow Window)> WeekWindows()
    {
        // A window of one day marks the week that holds it. For Easter that is the Saturday.
        var easter = new MovableFeast(Feast.Easter);
        yield return (Easter, new("week of Easter", easter, Offset: -1));
        yield return (Easter, new("week before Easter", easter, -1 - Week));
        yield return (Easter, new("second week before Easter", easter, -1 - (2 * Week)));
        yield return (Easter, new("third week before Easter", easter, -1 - (3 * Week)));
        yield return (Easter, new("week after Easter", easter, -1 + Week));

        var thanksgiving = new NthWeekday(Month: 11, DayOfWeek.Thursday, Nth: 4);
        yield return (Thanksgiving, new("week of Thanksgiving", thanksgiving));
        yield return (Thanksgiving, new("week after Thanksgiving", thanksgiving, Week));

        var christmas = new FixedDate(Month: 12, Day: 25);
        yield return (Christmas, new("week of Christmas", christmas));
        yield return (Christmas, new("seven days before Christmas", christmas, -Week, Week));
        yield return (Christmas, new("8 to 14 days before Christmas", christmas, -2 * Week, Week));
        yield return (Christmas, new("15 to 21 days before Christmas", christmas, -3 * Week, Week));
        yield return (Christmas, new("Christmas to New Year's Day", christmas, Offset: 0, Week + 1));

        var newYear = new MovableFeast(Feast.LunarNewYear);
        yield return (NewYear, new("seven days before the lunar new year", newYear, -Week, Week));
        yield return (NewYear, new("seven days from the lunar new year", newYear, Offset: 0, Week));

        var eid = new MovableFeast(Feast.EidAlFitr);
        yield return (Ramadan, new("Ramadan", eid, -DaysOfRamadan, DaysOfRamadan));
        yield return (Ramadan, new("seven days before Eid al-Fitr", eid, -Week, Week));
        yield return (Ramadan, new("week of Eid al-Fitr", eid));

        var first = new DayOfMonth(1);
        yield return (MonthDays, new("week of the 1st of the month", first));
        yield return (MonthDays, new("first seven days of the month", first, Offset: 0, Week));
        yield return (MonthDays, new("first 14 days of the month", first, Offset: 0, 2 * Week));
        yield return (MonthDays, new("last seven days of the month", first, -Week, Week));
        yield return (MonthDays, new("week of the 15th of the month", new DayOfMonth(15)));
    }

    /// <summary>Candidates of one term each, with Bonferroni's bound on the chance that any passes.</summary>
    private static PeriodCandidate[] Sharing(double rate, (string Family, EventWindow Window)[] windows)
    {
        double price = Critical(rate / windows.Length, degrees: 1);
        return Array.ConvertAll(windows, each => new PeriodCandidate(each.Family, [each.Window], price));
    }

    private static double Critical(double level, int degrees) => Tails.Invert(x => Tails.ChiSquare(x, degrees), level);
}
