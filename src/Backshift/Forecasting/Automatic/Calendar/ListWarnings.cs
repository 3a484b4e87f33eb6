using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The warnings for a forecast that outruns the given holidays.</summary>
internal static class ListWarnings
{
    private const string Advice =
        "Later periods are forecast as if there were no more. If there are, add them to the list.";

    /// <summary>The warning for a horizon that passes the last day of the list.</summary>
    public static Warning Ended(int listEnd) =>
        new(WarningCode.Biased, $"The given holidays end on {Date(listEnd)}, before the forecast does. {Advice}");

    /// <summary>The warning for a run of days that passes the end of the list, or an event's due day.</summary>
    public static Warning[] OfDays(DayEvent[] events, int listEnd, int first, int last)
    {
        if (last > listEnd)
        {
            return [Ended(listEnd)];
        }

        foreach (ListedDays listed in events.Select(found => found.Rule).OfType<ListedDays>())
        {
            int[] days = listed.Days;
            int longestWait = days.Zip(days.Skip(1), (day, next) => next - day).DefaultIfEmpty().Max();
            int due = days.LastOrDefault() + longestWait;
            if (longestWait > 1 && due >= first && due <= last)
            {
                string cause = $"The last given day of {Wording.Quote(listed.Name)} is {Date(days[^1])}";
                return [new(WarningCode.Biased, $"{cause}, and another is due. {Advice}")];
            }
        }

        return [];
    }

    private static string Date(int day) => Invariant($"{DateOnly.FromDayNumber(day):O}");
}
