using System.Globalization;

namespace Backshift.Forecasting;

/// <summary>A rule that is worked out year by year.</summary>
internal abstract record YearlyRule : DayRule
{
    public sealed override IEnumerable<int> Between(int first, int last)
    {
        List<int> days = [];
        int lastYear = YearOf(last);
        for (int year = YearOf(first); year <= lastYear; year++)
        {
            AddDays(year, days);
        }

        days.RemoveAll(day => day < first || day > last);
        return days;
    }

    protected static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    protected static int DayNumber(int year, int month, int day) => new DateOnly(year, month, day).DayNumber;

    /// <summary>Adds the event's days in a year, in order.</summary>
    protected abstract void AddDays(int year, List<int> days);

    private static int YearOf(int day) => DateOnly.FromDayNumber(Math.Clamp(day, 0, LastDay)).Year;
}
