namespace Backshift.Inference;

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
