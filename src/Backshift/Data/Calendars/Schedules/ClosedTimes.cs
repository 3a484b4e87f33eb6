namespace Backshift.Data;

/// <summary>
/// Finds the times of the week at which a source is always absent: days of the week, times of day, and times on one
/// day of the week. Each must have been absent too often for chance, given how often the other times are.
/// </summary>
internal static class ClosedTimes
{
    /// <summary>
    /// The chance that random zeros pass for a closed time. It is small, since such a forecast has no range.
    /// </summary>
    public const double ZeroSignificance = 0.01;

    private const int DaysInWeek = WeekSchedule.DaysInWeek;

    /// <summary>The chance that values which are missing at random pass for a closed time of one kind.</summary>
    private const double Significance = 0.05;

    /// <summary>One absence is no habit.</summary>
    private const int FewestAbsences = 2;

    /// <summary>Round the clock, an hour of one weekday needs more, since two outages may overlap.</summary>
    private const int FewestAbsentWeeks = 3;

    /// <summary>
    /// Where more of the other periods than this are zero, one weekday's hour may be only a quiet one.
    /// </summary>
    private const double RareZeros = 0.02;

    /// <summary>The schedule of one or more local times, which rise and are whole steps apart.</summary>
    public static WeekSchedule Find(long[] times, long step) => Find(times, step, Significance, mostAbsence: 1);

    /// <summary>The same for the times of the values that are not zero.</summary>
    public static WeekSchedule OfSales(long[] times, long step) => Find(times, step, ZeroSignificance, RareZeros);

    private static WeekSchedule Find(long[] times, long step, double significance, double mostAbsence)
    {
        int slotsInDay = (int)(TimeSpan.TicksPerDay / step);
        long[] periods = Array.ConvertAll(times, time => time / step);
        long[] days = [.. periods.Select(period => period / slotsInDay).Distinct()];
        Attendance byDay = Attendance.InCycle(DaysInWeek, Between(days[0], days[^1]), days);

        // A day that is absent whole says nothing about its hours.
        IEnumerable<long> PeriodsOf(long day) =>
            Between(Math.Max(periods[0], day * slotsInDay), Math.Min(periods[^1], ((day + 1) * slotsInDay) - 1));

        Attendance byTime = Attendance.InCycle(slotsInDay, days.SelectMany(PeriodsOf), periods);
        Attendance bySlot = Attendance.InCycle(DaysInWeek * slotsInDay, days.SelectMany(PeriodsOf), periods);
        bool[] closedDays = byDay.Closed(FewestAbsences, significance);
        bool[] closedTimes = byTime.Closed(FewestAbsences, significance);
        bool hasOpeningHours = closedTimes.Contains(true);
        bool[] closedSlots = bySlot.Closed(hasOpeningHours ? FewestAbsences : FewestAbsentWeeks, significance);
        if (bySlot.Absence > mostAbsence)
        {
            Array.Clear(closedSlots);
        }

        // Where the nights are closed, one absent weekend is no outage.
        const int Saturday = WeekdayGrid.WeekdaysInWeek;
        if (hasOpeningHours && byDay.WasAbsent(Saturday) && byDay.WasAbsent(Saturday + 1))
        {
            closedDays.AsSpan(Saturday).Fill(true);
        }

        bool IsOpen(int slot) =>
            !(closedDays[slot / slotsInDay] || closedTimes[slot % slotsInDay] || closedSlots[slot]);

        return new WeekSchedule(step, times[0] % step, [.. Enumerable.Range(0, closedSlots.Length).Where(IsOpen)]);
    }

    private static IEnumerable<long> Between(long first, long last)
    {
        for (long number = first; number <= last; number++)
        {
            yield return number;
        }
    }
}
