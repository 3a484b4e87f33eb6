namespace Backshift.LongMemory;

/// <summary>The estimators of an ARFIMA model.</summary>
public enum ArfimaMethod
{
    /// <summary>The exact Gaussian likelihood, for at most 30,000 periods.</summary>
    Ml,

    /// <summary>Whittle's approximation in the frequency domain, which cannot take missing values.</summary>
    Whittle,
}
