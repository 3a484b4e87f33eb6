using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The Monday before any of some holidays that falls on a Tuesday, and the Friday after a Thursday.</summary>
internal sealed record BridgeDay(DayRule[] Holidays) : DayRule
{
    public const string SavedKind = "bridge";

    public override string Name => "day between a holiday and the weekend";

    public static BridgeDay Read(DocumentNode saved) => new(Array.ConvertAll(saved.Children("holidays"), Load));

    public override IEnumerable<int> Between(int first, int last) =>
        Holidays
            .SelectMany(holiday => holiday.Between(first - 1, last + 1))
            .Where(day => WeekdayOf(day) is DayOfWeek.Tuesday or DayOfWeek.Thursday)
            .Select(day => WeekdayOf(day) == DayOfWeek.Tuesday ? day - 1 : day + 1)
            .Where(day => day >= first && day <= last)
            .Distinct()
            .Order();

    public override DocumentNode Save() =>
        new() { { "rule", SavedKind }, { "holidays", Holidays.Select(holiday => holiday.Save()) } };
}
