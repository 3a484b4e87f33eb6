namespace Backshift.Volatility;

/// <summary>The estimators of a volatility model.</summary>
public enum GarchMethod
{
    /// <summary>Maximum likelihood.</summary>
    Ml,

    /// <summary>
    /// For ARCH: least squares for the mean, then least squares of the squared residuals on their lags.
    /// </summary>
    TwoStep,

    /// <summary>For ARCH: one step of the method of scoring from the two-step estimate.</summary>
    OneStep,
}
