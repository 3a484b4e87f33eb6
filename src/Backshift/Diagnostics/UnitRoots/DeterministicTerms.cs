namespace Backshift.Diagnostics;

/// <summary>What a unit-root or stationarity test allows the series to vary about.</summary>
public enum DeterministicTerms
{
    /// <summary>A constant level.</summary>
    Constant,

    /// <summary>A straight line.</summary>
    Trend,

    /// <summary>Zero.</summary>
    None,
}
