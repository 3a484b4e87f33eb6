namespace Backshift.Forecasting;

/// <summary>
/// A member's predictive distribution in each period ahead, on its own scale. It is normal, unless a derived record
/// says more than these moments.
/// </summary>
internal record MemberForecast(double[] Means, double[] Variances)
{
    /// <summary>A model that differences over a season that was never observed has nothing to say about it.</summary>
    public bool IsKnown(int period) => double.IsFinite(Means[period] + Variances[period]);
}
