namespace Backshift.Volatility;

/// <summary>The distribution of the standardised shocks. Each has mean zero and variance one.</summary>
public enum Innovations
{
    /// <summary>
    /// Normal. With the default standard errors it is a quasi-likelihood, valid for other shocks too.
    /// </summary>
    Normal,

    /// <summary>Student's t, with nu degrees of freedom.</summary>
    StudentT,

    /// <summary>Hansen's skewed t, with nu degrees of freedom and a skew between -1 and 1.</summary>
    SkewedT,

    /// <summary>The generalised error distribution of shape nu: 2 is normal and 1 is Laplace.</summary>
    Ged,
}
