using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>A future value that is normal on the scale of the formula's left side.</summary>
internal readonly struct NormalPrediction(double mean, double variance, ResponseTransform transform)
    : IPredictiveDistribution
{
    public double Mean => transform.Mean(mean, variance);

    public double ModelledMean => mean;

    public double ModelledStandardError => Math.Sqrt(variance);

    public double Quantile(QuantileLevel level)
    {
        // The median stands even where the variance is infinite or unknown.
        if (level.NormalScore == 0)
        {
            return transform.Undo(mean);
        }

        return transform.Undo(mean + (level.NormalScore * ModelledStandardError));
    }
}
