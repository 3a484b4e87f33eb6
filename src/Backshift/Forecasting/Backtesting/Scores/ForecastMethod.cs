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
