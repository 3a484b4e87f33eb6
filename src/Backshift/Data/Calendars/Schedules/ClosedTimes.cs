namespace Backshift.Data;

/// <summary>
/// Finds the times of the week at which a source is always absent: days of the week, times of day, and times on one
/// day of the week. Each must have been absent too often for chance, given how often the other times are.
/// </summary>
internal static class ClosedTimes
{
    private const int DaysInWeek = WeekSchedule.DaysInWeek;

    /// <summary>The chance that values which are missing at random pass for a closed time of one kind.</summary>
    private const double Significance = 0.05;

    /// <summary>One absence is no habit.</summary>
    private const int FewestAbsences = 2;

    /// <summary>An hour of one weekday needs more, since an outage lasts many periods and two may overlap.</summary>
    private const int FewestAbsentWeeks = 3;

    /// <summary>The schedule of one or more local times, which rise and are whole steps apart.</summary>
    public static WeekSchedule Find(long[] times, long step)
    {
        int slotsInDay = (int)(TimeSpan.TicksPerDay / step);
        long[] periods = Array.ConvertAll(times, time => time / step);
        long[] days = [.. periods.Select(period => period / slotsInDay).Distinct()];
        var byDay = new Attendance(DaysInWeek, Between(days[0], days[^1]), days);

        // A day that is absent whole says nothing about its hours.
        IEnumerable<long> PeriodsOf(long day) =>
            Between(Math.Max(periods[0], day * slotsInDay), Math.Min(periods[^1], ((day + 1) * slotsInDay) - 1));

        var byTime = new Attendance(slotsInDay, days.SelectMany(PeriodsOf), periods);
        var bySlot = new Attendance(DaysInWeek * slotsInDay, days.SelectMany(PeriodsOf), periods);
        bool[] closedDays = byDay.Closed(FewestAbsences);
        bool[] closedTimes = byTime.Closed(FewestAbsences);
        bool[] closedSlots = bySlot.Closed(FewestAbsentWeeks);

        // Where the nights are closed, one absent weekend is no outage.
        const int Saturday = WeekdayGrid.WeekdaysInWeek;
        if (closedTimes.Contains(true) && byDay.WasAbsent(Saturday) && byDay.WasAbsent(Saturday + 1))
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

    /// <summary>How often each place in a cycle has come round, and how often it had a value.</summary>
    private sealed class Attendance(int cycle, IEnumerable<long> possible, IEnumerable<long> observed)
    {
        private readonly int[] chances = Count(cycle, possible);
        private readonly int[] values = Count(cycle, observed);

        public bool WasAbsent(int place) => chances[place] > 0 && values[place] == 0;

        /// <summary>
        /// Places that ever have a value lack one with probability q, by Laplace's rule. One that lacked it on all its
        /// n chances is closed if q^n, times the number of places, is below the significance level.
        /// </summary>
        public bool[] Closed(int fewestAbsences)
        {
            double inUse = chances.Where((_, place) => values[place] > 0).Sum();
            double absence = (inUse - values.Sum() + 1) / (inUse + 2);
            double needed = Math.Max(fewestAbsences, Math.Log(Significance / values.Length, absence));
            return [.. chances.Select((count, place) => values[place] == 0 && count >= needed)];
        }

        private static int[] Count(int cycle, IEnumerable<long> numbers)
        {
            var counts = new int[cycle];
            foreach (long number in numbers)
            {
                counts[number % cycle]++;
            }

            return counts;
        }
    }
}
