namespace Backshift.Volatility;

/// <summary>
/// The recursion of the conditional variance h, for shocks e and standardised shocks z. Every term but omega is lagged.
/// </summary>
public enum VarianceFamily
{
    /// <summary>h = omega + alpha e^2 + beta h; with no beta, Engle's ARCH.</summary>
    Garch,

    /// <summary>Glosten, Jagannathan and Runkle: h = omega + alpha e^2 + gamma e^2 [e &lt; 0] + beta h.</summary>
    Gjr,

    /// <summary>Nelson: log h = omega + alpha (|z| - E|z|) + gamma z + beta log h.</summary>
    Egarch,

    /// <summary>Integrated GARCH: beta1 is one less the other alphas and betas.</summary>
    Igarch,
}
