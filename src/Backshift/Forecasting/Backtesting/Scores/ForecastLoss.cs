namespace Backshift.Forecasting;

/// <summary>The loss by which the Diebold-Mariano test compares forecasts.</summary>
public enum ForecastLoss
{
    /// <summary>The absolute error, which a median minimises.</summary>
    Absolute,

    /// <summary>The squared error.</summary>
    Squared,
}
