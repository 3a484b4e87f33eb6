namespace Backshift.Regression;

/// <summary>The estimators of a regression.</summary>
public enum RegressionMethod
{
    /// <summary>Ordinary least squares, or two-stage least squares where the formula has instruments.</summary>
    Ols,

    /// <summary>
    /// Feasible GLS for AR errors that keeps the first rows by their exact transform. It iterates unless told not to.
    /// </summary>
    PraisWinsten,

    /// <summary>
    /// Feasible GLS for AR errors that drops the rows with no predecessors. It iterates unless told not to.
    /// </summary>
    CochraneOrcutt,

    /// <summary>Two-step feasible GLS for AR or ARMA errors, with exact first rows.</summary>
    Fgls,

    /// <summary>Exact Gaussian maximum likelihood.</summary>
    Ml,

    /// <summary>Nonlinear least squares, conditional on the first rows.</summary>
    Nls,

    /// <summary>Hatanaka's two-step estimator for a lagged response with AR(1) errors.</summary>
    Hatanaka,

    /// <summary>Two-step GMM, weighted by the HAC matrix of the two-stage least squares moments.</summary>
    Gmm,
}
