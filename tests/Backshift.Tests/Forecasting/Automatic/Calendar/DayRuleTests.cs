using System.Globalization;
using Backshift.Forecasting;

namespace Backshift.Tests.Forecasting;

/// <summary>The rules against dates from almanacs.</summary>
public sealed class DayRuleTests
{
    private static readonly FixedDate Christmas = new(12, 25);

    private static readonly (DayRule Rule, string Dates)[] Known =
    [
        (new MovableFeast(Feast.Easter), "2024-03-31"),
        (new MovableFeast(Feast.Easter), "2038-04-25"),
        (new MovableFeast(Feast.Easter), "1981-04-19"),
        (new MovableFeast(Feast.Easter), "1954-04-18"),
        (new MovableFeast(Feast.Easter).Plus(39), "2023-05-18"),
        (new MovableFeast(Feast.OrthodoxEaster), "2024-05-05"),
        (new MovableFeast(Feast.LunarNewYear), "2023-01-22"),
        (new MovableFeast(Feast.MidAutumn), "2023-09-29"),
        (new MovableFeast(Feast.Ramadan), "2024-03-11"),
        (new MovableFeast(Feast.EidAlFitr), "2000-01-08 2000-12-27"),
        (new NthWeekday(11, DayOfWeek.Thursday, 4), "2023-11-23"),
        (new NthWeekday(5, DayOfWeek.Monday, NthWeekday.Last), "2021-05-31"),
        (new DayInLieu(Christmas, Observance.NearestWeekday), "2021-12-24"),
        (new DayInLieu(Christmas, Observance.TwoDaysLater), "2022-12-27"),
        (new DayInLieu(new FixedDate(1, 1), Observance.NearestWeekday), "2021-12-31"),
        (new BridgeDay([new FixedDate(5, 1), Christmas]), "2018-04-30 2018-12-24"),
        (new DayStretch("between the years", Christmas.Plus(6), 2), "2020-01-01 2020-12-31"),
    ];

    [Fact]
    public void Rules_give_the_known_dates_and_keep_them_when_saved()
    {
        foreach ((DayRule rule, string dates) in Known)
        {
            int year = int.Parse(dates[..4], CultureInfo.InvariantCulture);
            Assert.Equal(dates, InYear(rule, year));
            Assert.Equal(dates, InYear(DayRule.Load(rule.Save()), year));
        }
    }

    [Fact]
    public void A_payday_leaves_a_weekend_even_for_another_month()
    {
        var payday = new DayOfMonth(1, WeekendMove.Back);

        Assert.Contains("2024-05-31 2024-07-01 2024-08-01 2024-08-30", InYear(payday, 2024), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_feast_can_be_asked_for_in_any_year()
    {
        foreach (Feast feast in Enum.GetValues<Feast>())
        {
            Assert.Distinct(new MovableFeast(feast).Between(-5, DayRule.LastDay + 5));
        }

        Assert.Empty(InYear(new MovableFeast(Feast.LunarNewYear), 2200));
        Assert.NotEmpty(InYear(new MovableFeast(Feast.Ramadan), 2200));
    }

    private static string InYear(DayRule rule, int year)
    {
        IEnumerable<int> days = rule.Between(new DateOnly(year, 1, 1).DayNumber, new DateOnly(year, 12, 31).DayNumber);
        return string.Join(' ', days.Select(day => Invariant($"{DateOnly.FromDayNumber(day):O}")));
    }
}
