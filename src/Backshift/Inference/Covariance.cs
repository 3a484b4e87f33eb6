namespace Backshift.Inference;

/// <summary>The ways to estimate the covariance of a fit's coefficients. A family refuses a kind that does not suit it, and lists those that do.</summary>
public enum CovarianceKind
{
    /// <summary>s^2 (X'X)^-1, after least squares.</summary>
    Classical,

    /// <summary>The inverse of minus the Hessian of the log-likelihood.</summary>
    Hessian,

    /// <summary>The inverse of the outer product of the scores.</summary>
    Opg,

    /// <summary>The outer product of the scores between two inverse Hessians: right where the shocks are not normal.</summary>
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

    /// <summary>Any correlation within a panel's units.</summary>
    Cluster,

    /// <summary>Correlation across a panel's units as well as over time.</summary>
    DriscollKraay,
}

/// <summary>The weights that a HAC covariance gives to autocovariances.</summary>
public enum HacKernel
{
    /// <summary>Newey and West's weights, 1 - l / (L + 1).</summary>
    Bartlett,

    /// <summary>Parzen's weights.</summary>
    Parzen,

    /// <summary>Andrews' quadratic-spectral weights.</summary>
    QuadraticSpectral,
}

/// <summary>A choice of covariance estimator. A <see cref="CovarianceKind"/> converts to one implicitly.</summary>
/// <param name="Kind">The estimator.</param>
public sealed record Covariance(CovarianceKind Kind)
{
    /// <summary>The number of lags of a HAC or Driscoll-Kraay covariance; the bandwidth is one more. Null takes floor(4 (n / 100)^(2/9)).</summary>
    public int? Lags { get; init; }

    /// <summary>Whether the bandwidth comes from Andrews' AR(1) plug-in rule, in place of <see cref="Lags"/>.</summary>
    public bool AndrewsBandwidth { get; init; }

    /// <summary>The weights of the lags.</summary>
    public HacKernel Kernel { get; init; }

    /// <summary>Whether the scores are prewhitened by a first-order vector autoregression.</summary>
    public bool Prewhiten { get; init; }

    /// <summary>The estimator with its default settings.</summary>
    public static implicit operator Covariance(CovarianceKind kind) => new(kind);

    /// <summary>The HAC covariance with Bartlett's weights, no prewhitening and no small-sample factor.</summary>
    public static Covariance NeweyWest(int? lags = null) => new(CovarianceKind.Hac) { Lags = lags };
}
