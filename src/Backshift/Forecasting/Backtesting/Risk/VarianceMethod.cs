namespace Backshift.Forecasting;

/// <summary>Whose forecasts of the variance a backtest scores.</summary>
public enum VarianceMethod
{
    /// <summary>The model that is tested.</summary>
    Model,

    /// <summary>The mean square of the model's shocks in the sample of its last fit.</summary>
    Constant,

    /// <summary>The exponentially weighted average of its squared shocks, with RiskMetrics' decay of 0.94.</summary>
    Ewma,
}
