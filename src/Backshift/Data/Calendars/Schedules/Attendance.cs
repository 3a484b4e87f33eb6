namespace Backshift.Data;

/// <summary>How often each of some times or conditions has come round, and how often anything happened then.</summary>
internal sealed class Attendance(int places)
{
    private readonly int[] chances = new int[places];
    private readonly int[] hits = new int[places];

    /// <summary>
    /// The probability that nothing happens at a place where something ever does, by Laplace's rule of succession.
    /// </summary>
    public double Absence
    {
        get
        {
            double inUse = chances.Where((_, place) => hits[place] > 0).Sum();
            return (inUse - hits.Sum() + 1) / (inUse + 2);
        }
    }

    /// <summary>The record of the places in a cycle, from numbered periods and those of them that were hits.</summary>
    public static Attendance InCycle(int cycle, IEnumerable<long> possible, IEnumerable<long> observed)
    {
        var attendance = new Attendance(cycle);
        foreach (long period in possible)
        {
            attendance.chances[period % cycle]++;
        }

        foreach (long period in observed)
        {
            attendance.hits[period % cycle]++;
        }

        return attendance;
    }

    public void Add(int place, bool isHit)
    {
        chances[place]++;
        hits[place] += isHit ? 1 : 0;
    }

    public bool WasAttended(int place) => hits[place] > 0;

    public bool WasAbsent(int place) => chances[place] > 0 && hits[place] == 0;

    /// <summary>
    /// Whether each place is closed: nothing happened on any of its n chances, and the <see cref="Absence"/> to the
    /// power n, times the number of places, is below the significance level.
    /// </summary>
    public bool[] Closed(int fewestAbsences, double significance)
    {
        double needed = Math.Max(fewestAbsences, Math.Log(significance / hits.Length, Absence));
        return [.. chances.Select((count, place) => hits[place] == 0 && count >= needed)];
    }
}
