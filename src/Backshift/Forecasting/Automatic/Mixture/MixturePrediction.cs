using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// A future value that is a mixture on the scale of the formula's left side, held within a range.
/// </summary>
internal readonly struct MixturePrediction : IPredictiveDistribution
{
    private readonly NormalMixture mixture;
    private readonly ResponseTransform transform;
    private readonly ValueRange range;

    public MixturePrediction(NormalMixture mixture, ResponseTransform transform, ValueRange range)
    {
        this.mixture = mixture;
        this.transform = transform;
        this.range = range;
        Mean = mixture.Mean(transform, range);
        bool isPlain = transform == ResponseTransform.None;
        ModelledMean = isPlain ? Mean : mixture.Mean(ResponseTransform.None, ValueRange.Unbounded);
    }

    public double Mean { get; }

    public double ModelledMean { get; }

    public double ModelledStandardError => mixture.Spread(ModelledMean);

    public double Quantile(QuantileLevel level) => range.Clamp(transform.Undo(mixture.Quantile(level.NormalScore)));

    /// <summary>Its <see cref="QuantileTable"/>.</summary>
    public double[] Quantiles()
    {
        double[] values = MixtureTable.Of(mixture);
        foreach (ref double value in values.AsSpan())
        {
            value = range.Clamp(transform.Undo(value));
        }

        return values;
    }
}
