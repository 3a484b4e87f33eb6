using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A future value that the count member has a share in, or of a product that has stopped. The quantiles of the count
/// member and of the other members' mixture are averaged by their weights; a stopped product is zero unless it returns.
/// </summary>
/// <param name="others">The mixture of the other members, which is not read if they have no weight.</param>
/// <param name="counts">The count member's distribution; null if it has no share.</param>
/// <param name="share">The count member's weight.</param>
/// <param name="selling">The probability that the product is on sale.</param>
/// <param name="range">The values that the forecast can take.</param>
internal readonly struct DemandPrediction(
    MixturePrediction others,
    DemandMixture? counts,
    double share,
    double selling,
    ValueRange range
) : IPredictiveDistribution
{
    public double Mean => range.Clamp(selling * MeanIfSelling);

    public double ModelledMean => Mean;

    public double ModelledStandardError
    {
        get
        {
            double deviation = Average(Math.Sqrt(counts?.Variance ?? 0), share < 1 ? others.ModelledStandardError : 0);
            return Math.Sqrt(selling) * double.Hypot(deviation, Math.Sqrt(1 - selling) * MeanIfSelling);
        }
    }

    /// <summary>Whether its values are whole numbers of some unit.</summary>
    public bool IsWhole => counts is { IsWhole: true };

    private double MeanIfSelling => Average(counts?.MeanWithin(range) ?? 0, share < 1 ? others.Mean : 0);

    public double Quantile(QuantileLevel level)
    {
        double probability = 1 - ((1 - level.Probability) / selling);
        if (probability <= 0)
        {
            return range.Clamp(0);
        }

        QuantileLevel ifSelling = selling < 1 ? new(probability, Tails.NormalQuantile(probability)) : level;
        double ofCounts = range.Clamp(counts?.Quantile(probability) ?? 0);
        double quantile = Average(ofCounts, share < 1 ? others.Quantile(ifSelling) : 0);
        return range.Clamp(counts?.Nearest(quantile) ?? quantile);
    }

    private double Average(double ofCounts, double ofOthers) => (share * ofCounts) + ((1 - share) * ofOthers);
}
