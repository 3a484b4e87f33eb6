using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>One forecast of a backtest, with the value that followed and the two benchmarks.</summary>
public sealed class BacktestPoint
{
    internal BacktestPoint(string origin, int horizon, double actual, ForecastPoint[] forecasts) => (Origin, Horizon, Actual, Forecasts) = (origin, horizon, actual, forecasts);

    /// <summary>The time of the last value that the model saw.</summary>
    public string Origin { get; }

    /// <summary>The number of periods ahead, from 1.</summary>
    public int Horizon { get; }

    /// <summary>The value that was observed.</summary>
    public double Actual { get; }

    /// <summary>The model's forecast.</summary>
    public ForecastPoint Forecast => Forecasts[(int)ForecastMethod.Model];

    /// <summary>The last value, with the intervals of a random walk.</summary>
    public ForecastPoint Naive => Forecasts[(int)ForecastMethod.Naive];

    /// <summary>The last value of the same season, with the intervals of a seasonal random walk. Without a season it is the naive forecast.</summary>
    public ForecastPoint SeasonalNaive => Forecasts[(int)ForecastMethod.SeasonalNaive];

    /// <summary>The forecasts by <see cref="ForecastMethod"/>.</summary>
    internal ForecastPoint[] Forecasts { get; }

    /// <summary>The row of the data that is forecast.</summary>
    internal int Row { get; init; }

    /// <summary>The mean absolute seasonal difference in the estimation window, by which MASE divides.</summary>
    internal double Scale { get; init; }

    /// <summary>The model's loss less a benchmark's, with errors measured in a <paramref name="unit"/>.</summary>
    internal double Differential(ForecastMethod benchmark, ForecastLoss loss, double unit)
    {
        double ours = Math.Abs(Actual - Forecast.Value) / unit, theirs = Math.Abs(Actual - Forecasts[(int)benchmark].Value) / unit;

        // Forecasts that differ only by rounding are the same forecast.
        return Math.Abs(Forecast.Value - Forecasts[(int)benchmark].Value) <= 1e-12 * Math.Abs(Forecast.Value) ? 0
            : loss == ForecastLoss.Absolute ? ours - theirs : (ours * ours) - (theirs * theirs);
    }
}
