namespace Backshift.Forecasting;

/// <summary>The values near enough to a past for a regression on that past to speak of them.</summary>
internal readonly record struct FamiliarRange(double Least, double Most)
{
    /// <summary>A value may pass the past range by this share of it, as a trend does over the reach.</summary>
    private const double Margin = 0.25;

    public static FamiliarRange Of(double[] past)
    {
        double least = past.Min();
        double most = past.Max();
        double margin = Margin * (most - least);
        return new FamiliarRange(least - margin, most + margin);
    }

    /// <summary>A missing value is not held to be strange.</summary>
    public bool Holds(double value) => !(value < Least || value > Most);
}
