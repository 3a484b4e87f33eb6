namespace Backshift.Forecasting;

/// <summary>
/// A member's predictive distribution in each period ahead, on its own scale. It is normal, unless a derived record
/// says more than these moments.
/// </summary>
internal record MemberForecast(double[] Means, double[] Variances)
{
    /// <summary>The means before a <see cref="GrowthCeiling"/> lowered them; null if it lowered none.</summary>
    public double[]? UnheldMeans { get; init; }

    /// <summary>A model that differences over a season that was never observed has nothing to say about it.</summary>
    public bool IsKnown(int period) => double.IsFinite(Means[period] + Variances[period]);

    /// <summary>Adds its distribution of one period to a mixture, as parts that share the given weight.</summary>
    public virtual void AddParts(List<MixturePart> parts, int period, double weight, bool inLogs) =>
        parts.Add(new MixturePart(weight, Means[period], Math.Sqrt(Variances[period]), inLogs));
}
