namespace Backshift.Panel;

/// <summary>How the rho of a panel's AR(1) errors is estimated.</summary>
public enum PanelRhoEstimator
{
    /// <summary>
    /// The mean of e(t) e(t - 1) over the mean of e^2, in the within residuals. It is biased downwards in a short
    /// panel.
    /// </summary>
    Residual,

    /// <summary>
    /// One plus twice the slope of the first-difference residuals on their lag, which is consistent however short the
    /// panel.
    /// </summary>
    Differences,
}
