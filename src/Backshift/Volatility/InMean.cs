namespace Backshift.Volatility;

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
