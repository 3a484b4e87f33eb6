namespace Backshift.Forecasting;

/// <summary>What comes back at the same place in the season is part of the season, however odd it looks.</summary>
internal static class Recurrence
{
    /// <summary>An effect is matched by one of the same sign and at least this share of its size.</summary>
    private const double LeastShare = 0.5;

    /// <summary>A run longer than this share of a cycle overlaps another by chance.</summary>
    private const double LongestRunShare = 0.25;

    /// <summary>
    /// The rows a cycle before and after. Where a cycle is not whole, as a year of weeks is not, their neighbours too.
    /// </summary>
    /// <param name="row">The row.</param>
    /// <param name="cycles">The lengths of the seasons.</param>
    /// <param name="run">The length of the run that the row is in.</param>
    public static IEnumerable<int> SamePlaces(int row, double[] cycles, int run = 1)
    {
        foreach (double cycle in cycles.Where(cycle => run <= Math.Max(1, LongestRunShare * cycle)))
        {
            int lag = (int)Math.Round(cycle);
            int slack = double.IsInteger(cycle) ? 0 : 1;
            for (int offset = -slack; offset <= slack; offset++)
            {
                yield return row - lag + offset;
                yield return row + lag + offset;
            }
        }
    }

    public static bool Matches(double effect, double other) => other / effect >= LeastShare;

    /// <summary>Whether a row's place in the shortest season occurs once, and so may be the season's peak.</summary>
    public static bool IsSeenOnce(int row, int length, double[] cycles) =>
        cycles is [var cycle, ..] && row < Math.Round(cycle) && row + Math.Round(cycle) >= length;
}
