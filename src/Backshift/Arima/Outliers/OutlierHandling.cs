namespace Backshift.Arima;

/// <summary>Whether a model looks for outliers.</summary>
public enum OutlierHandling
{
    /// <summary>Every value is taken as it is.</summary>
    None,

    /// <summary>Spikes, level shifts and episodes are found, and kept from misleading the model.</summary>
    Auto,
}
