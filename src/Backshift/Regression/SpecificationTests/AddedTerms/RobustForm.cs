namespace Backshift.Regression;

/// <summary>What a robust covariance of added terms is estimated from. The classical one has a single form.</summary>
internal enum RobustForm
{
    /// <summary>The residuals of the regression that has the terms.</summary>
    Wald,

    /// <summary>
    /// The residuals without them (Wooldridge 1991). Terms of high leverage shrink their own residuals, and Wald's form
    /// then rejects far too often.
    /// </summary>
    Score,

    /// <summary>
    /// For a break in every coefficient: the fit's own scores over the whole sample, whose covariance a stationary
    /// regime shares (Andrews 1993). A short regime alone is too little for a long-run covariance.
    /// </summary>
    PooledScore,
}
