namespace Backshift.Forecasting;

/// <summary>How far series move together, for the limits of a sum that has no forecast of its own.</summary>
internal static class AverageCorrelation
{
    /// <summary>Fewer shared periods cannot tell, and the series are then taken to move as one.</summary>
    private const int FewestPeriods = 8;

    /// <summary>
    /// The correlation of the members' changes over a season, averaged over all pairs with the products of their
    /// standard deviations as weights, and held from 0 to 1. Each member is paired with the running sum of those
    /// before it, so the cost is that of reading the values.
    /// </summary>
    public static double Of(MemberHistory[] members, int period)
    {
        int start = members.Min(member => member.Start);
        int length = members.Max(member => member.End) - start;
        int lag = length >= (2 * period) + FewestPeriods ? period : 1;
        var changes = new PairSums[length];
        var deviations = new PairSums[length];
        foreach (MemberHistory member in members)
        {
            double ChangeAt(int t) => member[t] - member[t - lag];
            int[] known =
            [
                .. Enumerable.Range(member.Start, member.Values.Length).Where(t => !double.IsNaN(ChangeAt(t))),
            ];
            if (known.Length < 2)
            {
                continue;
            }

            double mean = known.Average(ChangeAt);
            double deviation = Math.Sqrt(known.Average(t => Math.Pow(ChangeAt(t) - mean, 2)));
            foreach (int t in known)
            {
                changes[t - start].Add(ChangeAt(t) - mean);
                deviations[t - start].Add(deviation);
            }
        }

        if (deviations.Count(sums => sums.OverPairs > 0) < FewestPeriods)
        {
            return 1;
        }

        return Math.Clamp(changes.Sum(sums => sums.OverPairs) / deviations.Sum(sums => sums.OverPairs), 0, 1);
    }

    /// <summary>The sum of the products of all pairs of the numbers that it is given.</summary>
    private struct PairSums
    {
        private double sum;

        public double OverPairs { get; private set; }

        public void Add(double value)
        {
            OverPairs += sum * value;
            sum += value;
        }
    }
}
