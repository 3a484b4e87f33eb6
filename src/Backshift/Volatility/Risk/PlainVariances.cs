namespace Backshift.Volatility;

/// <summary>
/// Two forecasts of the next shock's variance that need no model of it. They are made of a fit's own shocks, so that
/// they differ from it in the variance alone.
/// </summary>
/// <param name="Constant">The mean square of the shocks in the sample.</param>
/// <param name="Smoothed">The exponentially weighted average of all squared shocks, started at that mean.</param>
internal readonly record struct PlainVariances(double Constant, double Smoothed)
{
    /// <summary>The weight that RiskMetrics gives the last average, for daily returns.</summary>
    public const double Decay = 0.94;

    /// <summary>The forecasts after a sample, in which NaN is missing.</summary>
    public static PlainVariances Of(double[] shocks)
    {
        double[] observed = Array.FindAll(shocks, shock => !double.IsNaN(shock));
        double meanSquare = observed.Sum(shock => shock * shock) / observed.Length;
        return observed.Aggregate(new PlainVariances(meanSquare, meanSquare), (before, shock) => before.After(shock));
    }

    /// <summary>The forecasts after one more shock. Like a coefficient, the constant waits for the next fit.</summary>
    public PlainVariances After(double shock) =>
        this with
        {
            Smoothed = (Decay * Smoothed) + ((1 - Decay) * shock * shock),
        };
}
