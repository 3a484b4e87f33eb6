namespace Backshift.Forecasting;

/// <summary>An event that a search may accept.</summary>
/// <param name="Rule">When it occurs.</param>
/// <param name="Days">Its observed days, counted from the table's first.</param>
/// <param name="Price">The gain in log-likelihood that it must show.</param>
internal sealed record DayCandidate(DayRule Rule, int[] Days, double Price)
{
    /// <summary>Days this near are one occurrence, as are a Friday and the Monday after it.</summary>
    private const int LongestBreak = 3;

    /// <summary>Whether it was proposed by another event, and so is no evidence of its own for a calendar.</summary>
    public bool IsFollower { get; init; }

    public bool IsMonthly => Rule is DayOfMonth;

    /// <summary>The number of runs of days, each of which is one occurrence.</summary>
    public static int Runs(int[] days)
    {
        int runs = 0;
        for (int i = 0; i < days.Length; i++)
        {
            runs += i == 0 || days[i] - days[i - 1] > LongestBreak ? 1 : 0;
        }

        return runs;
    }
}
