using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The same date in every year that has it.</summary>
internal sealed record FixedDate(int Month, int Day) : YearlyRule
{
    public const string SavedKind = "date";

    /// <summary>A year that has every date.</summary>
    public const int LeapYear = 2000;

    public override string Name => Invariant($"{Day} {MonthName(Month)}");

    public static FixedDate Read(DocumentNode saved)
    {
        int month = saved.Integer("month", 1, Months.InYear);
        return new FixedDate(month, saved.Integer("day", 1, DateTime.DaysInMonth(LeapYear, month)));
    }

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "month", Month },
            { "day", Day },
        };

    protected override void AddDays(int year, List<int> days)
    {
        if (Day <= DateTime.DaysInMonth(year, Month))
        {
            days.Add(DayNumber(year, Month, Day));
        }
    }
}
