using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// The distribution of a sum from its members' standard deviations and their average correlation. Above a floor it is a
/// gamma distribution, by the cube of Wilson and Hilferty (1931), and otherwise a normal one.
/// </summary>
internal readonly struct SumPrediction : IPredictiveDistribution
{
    private readonly ValueRange range;

    public SumPrediction(double mean, double[] deviations, double correlation, ValueRange range)
    {
        this.range = range;
        Mean = mean;
        double ifIndependent = deviations.Sum(deviation => deviation * deviation);
        double ifAsOne = Math.Pow(deviations.Sum(), 2);
        ModelledStandardError = Math.Sqrt(((1 - correlation) * ifIndependent) + (correlation * ifAsOne));
    }

    public double Mean { get; }

    public double ModelledMean => Mean;

    public double ModelledStandardError { get; }

    public double Quantile(QuantileLevel level)
    {
        double height = Mean - range.Lower;
        if (!double.IsFinite(height) || height <= 0)
        {
            return range.Clamp(Mean + (level.NormalScore * ModelledStandardError));
        }

        double spread = ModelledStandardError / (3 * height);
        double cubeRoot = 1 - (spread * spread) + (level.NormalScore * spread);
        return range.Clamp(range.Lower + (height * Math.Pow(cubeRoot, 3)));
    }
}
