using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>An event whose days are given.</summary>
/// <param name="Title">Its name.</param>
/// <param name="Days">Its days, in order.</param>
internal sealed record ListedDays(string Title, int[] Days) : DayRule
{
    public const string SavedKind = "listed";

    public override string Name => Title;

    /// <summary>An event for each name among some holidays, in the order of their first days.</summary>
    public static ListedDays[] Of(IEnumerable<Holiday> holidays) =>
        [
            .. holidays
                .OrderBy(holiday => holiday.Date)
                .GroupBy(holiday => holiday.Name, holiday => holiday.Date.DayNumber, StringComparer.OrdinalIgnoreCase)
                .Select(named => new ListedDays(named.Key, [.. named.Distinct()])),
        ];

    public static ListedDays Read(DocumentNode saved) =>
        new(saved.Text("name"), [.. saved.Integers("days", 0, LastDay).Distinct().Order()]);

    public override IEnumerable<int> Between(int first, int last) =>
        new ArraySegment<int>(Days)[CountBefore(first)..CountBefore(Math.Max(first, last + 1))];

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "name", Title },
            { "days", Days.Select(day => (double)day) },
        };

    private int CountBefore(int day)
    {
        int place = Array.BinarySearch(Days, day);
        return place < 0 ? ~place : place;
    }
}
