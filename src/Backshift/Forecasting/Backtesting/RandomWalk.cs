namespace Backshift.Forecasting;

/// <summary>A benchmark's forecast of one period; both parts are NaN where it has none.</summary>
internal readonly record struct WalkForecast(double Value, double StandardError);

/// <summary>
/// The benchmark y(t) = y(t - lag) + e(t): the naive forecast at lag 1, and the seasonal naive one at the season's.
/// </summary>
internal sealed class RandomWalk
{
    private readonly double[] values;
    private readonly int start;
    private readonly int end;
    private readonly int lag;
    private readonly double stepVariance;

    /// <summary>Estimates the walk on the rows from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public RandomWalk(double[] values, int start, int end, int lag)
    {
        this.values = values;
        this.start = start;
        this.end = end;
        this.lag = lag;

        int count = 0;
        double absoluteSum = 0;
        double squaredSum = 0;
        for (int t = start + lag; t < end; t++)
        {
            double step = values[t] - values[t - lag];
            if (!double.IsNaN(step))
            {
                count++;
                absoluteSum += Math.Abs(step);
                squaredSum += step * step;
            }
        }

        MeanAbsoluteStep = absoluteSum / count;
        stepVariance = squaredSum / count;
    }

    /// <summary>NaN where no step was observed.</summary>
    public double MeanAbsoluteStep { get; }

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
