namespace Backshift.Volatility;

/// <summary>The recursion of the conditional variance h, for shocks e and standardised shocks z. Every term but omega is lagged.</summary>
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

/// <summary>The distribution of the standardised shocks. Each has mean zero and variance one.</summary>
public enum Innovations
{
    /// <summary>Normal. With the default standard errors it is a quasi-likelihood, valid for other shocks too.</summary>
    Normal,

    /// <summary>Student's t, with nu degrees of freedom.</summary>
    StudentT,

    /// <summary>Hansen's skewed t, with nu degrees of freedom and a skew between -1 and 1.</summary>
    SkewedT,

    /// <summary>The generalised error distribution of shape nu: 2 is normal and 1 is Laplace.</summary>
    Ged,
}

/// <summary>What the coefficient delta multiplies in the mean.</summary>
public enum InMean
{
    /// <summary>Nothing: the mean does not depend on the variance.</summary>
    None,

    /// <summary>The conditional variance.</summary>
    Variance,

    /// <summary>The conditional standard deviation.</summary>
    StandardDeviation,
}

/// <summary>The rule for the variances and squared shocks before the sample.</summary>
public enum Presample
{
    /// <summary>The mean squared residual at the current parameters.</summary>
    MeanSquare,

    /// <summary>The sample variance of the response, with divisor n.</summary>
    SampleVariance,

    /// <summary>The average of the first 75 squared least-squares residuals, with weights that fall by 0.94 a period.</summary>
    Backcast,

    /// <summary>The level that the recursion settles at under the current parameters, which keeps the persistence below 1.</summary>
    Unconditional,
}

/// <summary>The estimators of a volatility model.</summary>
public enum GarchMethod
{
    /// <summary>Maximum likelihood.</summary>
    Ml,

    /// <summary>For ARCH: least squares for the mean, then least squares of the squared residuals on their lags.</summary>
    TwoStep,

    /// <summary>For ARCH: one step of the method of scoring from the two-step estimate.</summary>
    OneStep,
}
