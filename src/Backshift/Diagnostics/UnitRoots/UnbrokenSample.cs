using Backshift.Data;

namespace Backshift.Diagnostics;

/// <summary>What the tests need whose distributions were tabulated for a run of periods with no hole in it.</summary>
internal static class UnbrokenSample
{
    /// <summary>The shortest sample for which the distributions were tabulated.</summary>
    public const int FewestObservations = 20;

    /// <summary>The residual degrees of freedom below which a ratio says nothing.</summary>
    public const int FewestDegrees = 5;

    /// <summary>Why the rows cannot be tested, as the end of a sentence; null where they can.</summary>
    /// <param name="rows">The observed periods.</param>
    /// <param name="time">The calendar of those periods.</param>
    /// <param name="needed">The observations that the test's regression needs.</param>
    public static string? Obstacle(RowIndex rows, TimeIndex time, int needed)
    {
        for (int row = 1; row < rows.Count; row++)
        {
            int expected = rows.Periods[row - 1] + 1;
            if (rows.Periods[row] != expected)
            {
                return $"it needs a sample with no holes, and a value is missing at {time.Label(expected)}";
            }
        }

        int fewest = Math.Max(needed, FewestObservations);
        return rows.Count < fewest
            ? Invariant($"it needs at least {fewest} observations, and there are {rows.Count}")
            : null;
    }
}
