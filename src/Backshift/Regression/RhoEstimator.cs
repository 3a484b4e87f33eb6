namespace Backshift.Regression;

/// <summary>How feasible GLS estimates the rho of AR(1) errors.</summary>
public enum RhoEstimator
{
    /// <summary>The slope of e(t) on e(t - 1).</summary>
    Residual,

    /// <summary>The first autocorrelation of the residuals times (n - k) / (n - 1).</summary>
    Theil,

    /// <summary>
    /// The coefficient of y(t - 1) in the regression of y(t) on it, x(t) and x(t - 1). It uses no residuals, so there
    /// is nothing to iterate.
    /// </summary>
    Durbin,
}
