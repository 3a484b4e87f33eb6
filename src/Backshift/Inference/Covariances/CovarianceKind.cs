namespace Backshift.Inference;

/// <summary>
/// The ways to estimate the covariance of a fit's coefficients. A family refuses a kind that does not suit it, and
/// lists those that do.
/// </summary>
public enum CovarianceKind
{
    /// <summary>s^2 (X'X)^-1, after least squares.</summary>
    Classical,

    /// <summary>The inverse of minus the Hessian of the log-likelihood.</summary>
    Hessian,

    /// <summary>The inverse of the outer product of the scores.</summary>
    Opg,

    /// <summary>
    /// The outer product of the scores between two inverse Hessians: right where the shocks are not normal.
    /// </summary>
    Sandwich,

    /// <summary>The inverse of the expected information.</summary>
    Information,

    /// <summary>The outer product of the scores between two inverses of the expected information.</summary>
    BollerslevWooldridge,

    /// <summary>White's estimator.</summary>
    HC0,

    /// <summary>White's estimator times n / (n - k).</summary>
    HC1,

    /// <summary>White's estimator with each squared residual divided by one less its leverage.</summary>
    HC2,

    /// <summary>White's estimator with each squared residual divided by the square of one less its leverage.</summary>
    HC3,

    /// <summary>Consistent under heteroskedasticity and autocorrelation.</summary>
    Hac,

    /// <summary>Any correlation within clusters: a panel's units, or the rows that share a column's value.</summary>
    Cluster,

    /// <summary>Correlation across a panel's units as well as over time.</summary>
    DriscollKraay,
}
