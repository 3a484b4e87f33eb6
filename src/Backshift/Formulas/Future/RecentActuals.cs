using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.Formulas;

/// <summary>What the response added up to on one day.</summary>
/// <param name="Day">The number of the day.</param>
/// <param name="Sum">The sum of the values that are dated on it.</param>
/// <param name="Missing">How many more are missing.</param>
internal readonly record struct DayTotal(int Day, double Sum, int Missing);

/// <summary>
/// The response over the year up to the forecast origin, in the units of forecasts, from which a sum takes what has
/// happened so far. It is kept by day, so that it is small and needs no calendar.
/// </summary>
/// <param name="Days">The days that have a period, oldest first; never none.</param>
/// <param name="DayBefore">The day of the period before the first of them.</param>
/// <param name="IsWholeSeries">Whether the series has no earlier values.</param>
internal sealed record RecentActuals(DayTotal[] Days, int DayBefore, bool IsWholeSeries)
{
    public const string SavedName = "actuals";

    /// <summary>No sum is longer than a leap year.</summary>
    private const int DaysKept = 366;

    /// <summary>The values of the first periods of an index; null where they have no dates.</summary>
    public static RecentActuals? Of(TimeIndex time, ReadOnlySpan<double> values, bool isWholeSeries)
    {
        if (values.IsEmpty || DayOf(time, values.Length - 1) is not { } lastDay)
        {
            return null;
        }

        int first = isWholeSeries ? Math.Max(0, values.IndexOfAnyExcept(double.NaN)) : 0;
        List<DayTotal> days = [];
        int row = values.Length - 1;
        for (; row >= first && DayOf(time, row) is { } day && day > lastDay - DaysKept; row--)
        {
            if (days.Count == 0 || days[^1].Day != day)
            {
                days.Add(new DayTotal(day, Sum: 0, Missing: 0));
            }

            (_, double sum, int missing) = days[^1];
            bool isKnown = double.IsFinite(values[row]);
            int lacking = Math.Max(0, Passes(time, row) - (isKnown ? 1 : 0));
            days[^1] = new DayTotal(day, isKnown ? sum + values[row] : sum, missing + lacking);
        }

        days.Reverse();
        return new RecentActuals([.. days], DayOf(time, row) ?? -1, isWholeSeries && row < first);
    }

    /// <summary>The number of a period's day on the data's own clock; null where it has no date.</summary>
    public static int? DayOf(TimeIndex time, int index)
    {
        try
        {
            bool followsZone = time.Grid is { IsFinerThanDays: true, Zone: not null };
            return followsZone ? time.LocalAt(index).Date.DayNumber : time.DateOnlyAt(index)?.DayNumber;
        }
        catch (InputException)
        {
            // The period lies before the year 1 or after 9999.
            return null;
        }
    }

    /// <summary>Those of a saved model; null where it has none, as in format version 1.</summary>
    public static RecentActuals? Load(DocumentNode model)
    {
        if (!model.Has(SavedName))
        {
            return null;
        }

        DocumentNode saved = model.Child(SavedName);
        int lastDay = DateOnly.MaxValue.DayNumber;
        int[] days = saved.Integers("days", 0, lastDay);
        double[] sums = saved.Numbers("sums", days.Length);
        int[] missing = saved.Integers("missing", 0, Limits.Periods);
        if (days.Length == 0 || missing.Length != days.Length || missing.Sum(count => (long)count) > Limits.Periods)
        {
            throw DocumentNode.Damaged(SavedName);
        }

        DayTotal[] totals = [.. days.Select((day, i) => new DayTotal(day, sums[i], missing[i]))];
        return new RecentActuals(totals, saved.Integer("day_before", -1, lastDay), saved.Flag("whole_series"));
    }

    public DocumentNode Save() =>
        new()
        {
            { "days", Days.Select(day => (double)day.Day) },
            { "sums", Days.Select(day => day.Sum) },
            { "missing", Days.Select(day => (double)day.Missing) },
            { "day_before", DayBefore },
            { "whole_series", IsWholeSeries },
        };

    /// <summary>Whether it has every value that the series has from a day on.</summary>
    public bool Reaches(int day) => DayBefore < day || IsWholeSeries;

    /// <summary>The total from a day on.</summary>
    public DayTotal Since(int day)
    {
        DayTotal[] within = Array.FindAll(Days, total => total.Day >= day);
        return new DayTotal(day, within.Sum(total => total.Sum), within.Sum(total => total.Missing));
    }

    /// <summary>These and the values that directly follow them. A day that both share is listed twice.</summary>
    public RecentActuals Then(RecentActuals later)
    {
        int tooOld = later.Days[^1].Day - DaysKept;
        int dropped = Array.FindLastIndex(Days, total => total.Day <= tooOld) + 1;
        if (dropped == Days.Length)
        {
            return later;
        }

        DayTotal[] days = [.. Days.AsSpan(dropped), .. later.Days];
        return dropped == 0 ? this with { Days = days } : new(days, Days[dropped - 1].Day, IsWholeSeries: false);
    }

    /// <summary>How often a period came. A local clock skips an hour, and repeats one that has one row.</summary>
    private static int Passes(TimeIndex time, int row) =>
        time.Grid is { FollowsLocalClock: true, Zone: { } zone } ? zone.Showing(time.KeyAt(row)).Length : 1;
}
