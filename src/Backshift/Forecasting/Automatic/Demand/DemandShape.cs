namespace Backshift.Forecasting;

/// <summary>How a period's demand is distributed about its mean.</summary>
internal enum DemandShape
{
    /// <summary>A negative binomial.</summary>
    Counts,

    /// <summary>Nothing, or a sale of one unit plus a negative binomial.</summary>
    Lots,

    /// <summary>Nothing, or a sale whose size has a gamma distribution.</summary>
    Amounts,
}
