using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The first to fourth, or the last, of one day of the week in a month.</summary>
internal sealed record NthWeekday(int Month, DayOfWeek Weekday, int Nth) : YearlyRule
{
    public const string SavedKind = "weekday";

    /// <summary>The <see cref="Nth"/> that stands for the last, be it the fourth or the fifth.</summary>
    public const int Last = 5;

    private static readonly string[] Ordinals = ["first", "second", "third", "fourth", "last"];

    public override string Name => $"{Ordinals[Nth - 1]} {Weekday} of {MonthName(Month)}";

    public static NthWeekday Read(DocumentNode saved) =>
        new(
            saved.Integer("month", 1, Months.InYear),
            saved.Choice<DayOfWeek>("weekday"),
            saved.Integer("nth", 1, Last)
        );

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "month", Month },
            { "weekday", Wording.Kebab(Weekday) },
            { "nth", Nth },
        };

    protected override void AddDays(int year, List<int> days)
    {
        int daysBefore = Nth == Last ? DateTime.DaysInMonth(year, Month) - DaysInWeek : (Nth - 1) * DaysInWeek;
        int earliest = DayNumber(year, Month, daysBefore + 1);
        days.Add(earliest + ((Weekday - WeekdayOf(earliest) + DaysInWeek) % DaysInWeek));
    }
}
