namespace Backshift.Forecasting;

/// <summary>A benchmark's forecast of one period; both parts are NaN where it has none.</summary>
internal readonly record struct WalkForecast(double Value, double StandardError);

/// <summary>
/// The benchmark y(t) = y(t - lag) + e(t): the naive forecast at lag 1, and the seasonal naive one at the season's.
/// </summary>
internal sealed class RandomWalk(double[] values, int start, int end, int lag, StepSums sums)
{
    private readonly double stepVariance = sums.Squared / sums.Count;

    /// <summary>NaN where no step was observed.</summary>
    public double MeanAbsoluteStep { get; } = sums.Absolute / sums.Count;

    /// <summary>
    /// The last observed value a whole number of lags before the row, and the standard error of that many steps.
    /// </summary>
    public WalkForecast Predict(int row)
    {
        int steps = 1 + ((row - end) / lag);
        for (int source = row - (steps * lag); source >= start; source -= lag)
        {
            if (!double.IsNaN(values[source]))
            {
                return new WalkForecast(values[source], Math.Sqrt(steps * stepVariance));
            }

            steps++;
        }

        return new WalkForecast(double.NaN, double.NaN);
    }
}
