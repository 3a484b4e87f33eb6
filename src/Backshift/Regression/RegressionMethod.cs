namespace Backshift.Regression;

/// <summary>The estimators of a regression.</summary>
public enum RegressionMethod
{
    /// <summary>Ordinary least squares, or two-stage least squares where the formula has instruments.</summary>
    Ols,

    /// <summary>Feasible GLS for AR errors that keeps the first rows by their exact transform. It iterates unless told not to.</summary>
    PraisWinsten,

    /// <summary>Feasible GLS for AR errors that drops the rows with no predecessors. It iterates unless told not to.</summary>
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

/// <summary>How feasible GLS estimates the rho of AR(1) errors.</summary>
public enum RhoEstimator
{
    /// <summary>The slope of e(t) on e(t - 1).</summary>
    Residual,

    /// <summary>The first autocorrelation of the residuals times (n - k) / (n - 1).</summary>
    Theil,

    /// <summary>The coefficient of y(t - 1) in the regression of y(t) on it, x(t) and x(t - 1). It uses no residuals, so there is nothing to iterate.</summary>
    Durbin,
}

/// <summary>The orders of a regression's errors: (1 - ar1 L - ...) u = (1 + ma1 L + ...) e.</summary>
/// <param name="Ar">The number of AR coefficients.</param>
/// <param name="Ma">The number of MA coefficients.</param>
public readonly record struct ArmaErrors(int Ar, int Ma = 0)
{
    internal int Count => Ar + Ma;

    internal Arima.ArmaStructure Structure => new([Ar, Ma], [1]);

    /// <summary>Such as AR(1) or ARMA(1,1).</summary>
    public override string ToString() => Ma == 0 ? Invariant($"AR({Ar})") : Ar == 0 ? Invariant($"MA({Ma})") : Invariant($"ARMA({Ar},{Ma})");
}
