using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The forecasts that a backtest sets side by side.</summary>
public enum ForecastMethod
{
    /// <summary>The model under test.</summary>
    Model,

    /// <summary>The last value.</summary>
    Naive,

    /// <summary>The last value of the same season.</summary>
    SeasonalNaive,
}

/// <summary>How the intervals of one level did.</summary>
/// <param name="Level">The coverage that was promised, in per cent.</param>
/// <param name="Coverage">The per cent of values that fell inside.</param>
/// <param name="Score">The mean interval score: the width, plus 2 / (1 - level / 100) times the distance of a value outside. Lower is better.</param>
public readonly record struct IntervalAccuracy(double Level, double Coverage, double Score);

/// <summary>The errors of one method, at one horizon or over all. Each measure is a mean over forecasts, and NaN where there are none.</summary>
public sealed class Accuracy
{
    internal Accuracy(ForecastMethod method, int? horizon, ErrorSums sums, double[] levels, TestResult? test)
    {
        (Method, Horizon, Count, DieboldMariano) = (method, horizon, sums.Count, test);
        (Mae, Rmse, Smape, Mase) = (sums.Absolute / Count, Math.Sqrt(sums.Squared / Count), sums.Symmetric / Count, sums.Scaled / sums.ScaledCount);
        Intervals = [.. levels.Select((level, k) => new IntervalAccuracy(level, 100 * sums.Covered[k] / Count, sums.Scores[k] / Count))];
    }

    /// <summary>Whose errors these are.</summary>
    public ForecastMethod Method { get; }

    /// <summary>The number of periods ahead; null for all horizons together.</summary>
    public int? Horizon { get; }

    /// <summary>The number of forecasts that were scored.</summary>
    public long Count { get; }

    /// <summary>The mean absolute error.</summary>
    public double Mae { get; }

    /// <summary>The root mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The mean of 200 |error| / (|actual| + |forecast|), in which 0 / 0 is 0.</summary>
    public double Smape { get; }

    /// <summary>The mean of |error| over the mean absolute seasonal difference in its estimation window. Windows in which that is zero are left out.</summary>
    public double Mase { get; }

    /// <summary>The coverage and score of each level.</summary>
    public IReadOnlyList<IntervalAccuracy> Intervals { get; }

    /// <summary>For a benchmark, the test that the model is just as accurate; a negative statistic favours the model. Null for the model itself.</summary>
    public TestResult? DieboldMariano { get; }
}

/// <summary>The sums from which an <see cref="Accuracy"/> is made.</summary>
internal sealed class ErrorSums(int levels)
{
    public long Count { get; private set; }

    public long ScaledCount { get; private set; }

    public double Absolute { get; private set; }

    public double Squared { get; private set; }

    public double Symmetric { get; private set; }

    public double Scaled { get; private set; }

    public double[] Covered { get; } = new double[levels];

    public double[] Scores { get; } = new double[levels];

    public void Add(BacktestPoint point, ForecastMethod method)
    {
        ForecastPoint forecast = point.Forecasts[(int)method];
        double actual = point.Actual, error = Math.Abs(actual - forecast.Value);
        (Count, Absolute, Squared) = (Count + 1, Absolute + error, Squared + (error * error));
        Symmetric += error == 0 ? 0 : 200 * error / (Math.Abs(actual) + Math.Abs(forecast.Value));
        (ScaledCount, Scaled) = point.Scale > 0 ? (ScaledCount + 1, Scaled + (error / point.Scale)) : (ScaledCount, Scaled);
        for (int k = 0; k < levels; k++)
        {
            (double level, double lower, double upper) = forecast.Intervals[k];
            double outside = Math.Max(0, Math.Max(lower - actual, actual - upper));
            Covered[k] += double.IsNaN(outside) ? double.NaN : outside == 0 ? 1 : 0;
            Scores[k] += upper - lower + (outside * 200 / (100 - level));
        }
    }
}
