namespace Backshift.Forecasting;

/// <summary>The number of a walk's observed steps, and the sums of their sizes and squares.</summary>
internal readonly record struct StepSums(int Count, double Absolute, double Squared)
{
    /// <summary>The sums with a further step; NaN is none.</summary>
    public StepSums With(double step) =>
        double.IsNaN(step) ? this : new(Count + 1, Absolute + Math.Abs(step), Squared + (step * step));
}

/// <summary>The random walks of one series at one lag. All windows that grow from one row share one pass.</summary>
internal sealed class RandomWalks
{
    private readonly double[] values;
    private readonly int lag;
    private readonly int firstRow;
    private readonly int firstEnd;

    /// <summary>The sums of the growing window, for each end from the first.</summary>
    private readonly StepSums[] growing;

    public RandomWalks(double[] values, int lag, int firstRow, (int First, int Last) ends)
    {
        this.values = values;
        this.lag = lag;
        this.firstRow = firstRow;
        firstEnd = ends.First;
        growing = new StepSums[ends.Last - ends.First + 1];
        growing[0] = Sum(firstRow, firstEnd);
        for (int i = 1; i < growing.Length; i++)
        {
            int row = firstEnd + i - 1;
            growing[i] = growing[i - 1].With(row - lag < firstRow ? double.NaN : values[row] - values[row - lag]);
        }
    }

    /// <summary>The walk on the rows from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public RandomWalk On(int start, int end)
    {
        // A sliding window is summed afresh, since taking a huge step out of a sum would leave only its rounding.
        StepSums sums = start == firstRow ? growing[end - firstEnd] : Sum(start, end);
        return new RandomWalk(values, start, end, lag, sums);
    }

    private StepSums Sum(int start, int end)
    {
        StepSums sums = default;
        for (int row = start + lag; row < end; row++)
        {
            sums = sums.With(values[row] - values[row - lag]);
        }

        return sums;
    }
}
