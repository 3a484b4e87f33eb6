using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// A future value that is a mixture on the scale of the formula's left side, perhaps cut off at zero.
/// </summary>
internal readonly ref struct MixturePrediction : IPredictiveDistribution
{
    private readonly NormalMixture mixture;
    private readonly ResponseTransform transform;
    private readonly double floor;

    public MixturePrediction(NormalMixture mixture, ResponseTransform transform, bool neverNegative)
    {
        this.mixture = mixture;
        this.transform = transform;
        floor = neverNegative ? 0 : double.NegativeInfinity;
        ModelledMean = neverNegative ? mixture.MeanAboveZero() : mixture.Mean(ResponseTransform.None);
    }

    public double Mean => transform == ResponseTransform.None ? ModelledMean : mixture.Mean(transform);

    public double ModelledMean { get; }

    public double ModelledStandardError => mixture.Spread(ModelledMean);

    public double Quantile(QuantileLevel level) => transform.Undo(Math.Max(floor, mixture.Quantile(level.NormalScore)));
}
