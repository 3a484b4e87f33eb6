namespace Backshift.Volatility;

/// <summary>The rule for the variances and squared shocks before the sample.</summary>
public enum Presample
{
    /// <summary>The mean squared residual at the current parameters.</summary>
    MeanSquare,

    /// <summary>The sample variance of the response, with divisor n.</summary>
    SampleVariance,

    /// <summary>
    /// The average of the first 75 squared least-squares residuals, with weights that fall by 0.94 a period.
    /// </summary>
    Backcast,

    /// <summary>
    /// The level that the recursion settles at under the current parameters, which keeps the persistence below 1.
    /// </summary>
    Unconditional,
}

/// <summary>
/// How a filter starts: by a rule, or where that is null, from a given variance. <paramref name="Value"/> is NaN where
/// it depends on the parameters.
/// </summary>
internal sealed record PresampleChoice(Presample? Rule, double Value);
