using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The sums over forecasts from which an <see cref="Accuracy"/> is made.</summary>
internal sealed class ErrorSums(int levelCount)
{
    public long Count { get; private set; }

    /// <summary>The number of forecasts that have a scale, and so enter <see cref="Scaled"/>.</summary>
    public long ScaledCount { get; private set; }

    public double Absolute { get; private set; }

    public double Squared { get; private set; }

    public double SymmetricPercent { get; private set; }

    public double Scaled { get; private set; }

    /// <summary>The sum of the forecasts' means less the values.</summary>
    public double Excess { get; private set; }

    /// <summary>The sum of the values' sizes.</summary>
    public double Volume { get; private set; }

    /// <summary>The sum of each forecast's mean quantile loss.</summary>
    public double QuantileLoss { get; private set; }

    /// <summary>The sum over origins of the size of the error of the sum over the horizon.</summary>
    public double PathError { get; private set; }

    /// <summary>The sum over origins of the sizes of the values in those sums.</summary>
    public double PathVolume { get; private set; }

    /// <summary>How many of the forecasts could be laid end to end without overlap. It need not be whole.</summary>
    public double IndependentCount { get; set; }

    /// <summary>For each level, the number of values inside their intervals; NaN if a forecast had no limits.</summary>
    public double[] Covered { get; } = new double[levelCount];

    /// <summary>For each level, the sum of the interval score of Gneiting and Raftery (2007).</summary>
    public double[] IntervalScores { get; } = new double[levelCount];

    public void Add(BacktestPoint point, ForecastMethod method)
    {
        ForecastPoint forecast = point.ForecastBy(method);
        double error = Math.Abs(point.Actual - forecast.Value);
        Count++;
        Absolute += error;
        Squared += error * error;
        if (error != 0)
        {
            SymmetricPercent += 200 * error / (Math.Abs(point.Actual) + Math.Abs(forecast.Value));
        }

        if (point.Scale > 0)
        {
            ScaledCount++;
            Scaled += error / point.Scale;
        }

        Excess += ExcessOf(point, method);
        Volume += Math.Abs(point.Actual);
        QuantileLoss += point.QuantileLoss(method);
        for (int k = 0; k < levelCount; k++)
        {
            AddInterval(k, forecast.Intervals[k], point.Actual);
        }
    }

    /// <summary>Adds the sum over the horizon of one origin's forecasts.</summary>
    public void AddPath(IEnumerable<BacktestPoint> path, ForecastMethod method)
    {
        PathError += Math.Abs(path.Sum(point => ExcessOf(point, method)));
        PathVolume += path.Sum(point => Math.Abs(point.Actual));
    }

    /// <summary>Means add up, as medians do not. A forecast that has no mean is taken at its median.</summary>
    private static double ExcessOf(BacktestPoint point, ForecastMethod method)
    {
        ForecastPoint forecast = point.ForecastBy(method);
        return (double.IsFinite(forecast.Mean) ? forecast.Mean : forecast.Value) - point.Actual;
    }

    private void AddInterval(int k, Interval interval, double actual)
    {
        double distanceOutside = Math.Max(0, Math.Max(interval.Lower - actual, actual - interval.Upper));
        if (double.IsNaN(distanceOutside))
        {
            Covered[k] = double.NaN;
        }
        else if (distanceOutside == 0)
        {
            Covered[k]++;
        }

        double penalty = distanceOutside * 200 / (100 - interval.Level);
        IntervalScores[k] += interval.Upper - interval.Lower + penalty;
    }
}
