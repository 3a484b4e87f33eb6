using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>Makes the forecast of a period from its distribution: the median, the mean and central intervals.</summary>
internal sealed class ForecastPointBuilder
{
    private readonly Coverage[] coverages;

    /// <param name="percents">The coverage of each interval, in per cent.</param>
    public ForecastPointBuilder(double[] percents)
    {
        coverages = new Coverage[percents.Length];
        for (int k = 0; k < coverages.Length; k++)
        {
            double halfShare = percents[k] / 200;
            double score = Tails.NormalQuantile(0.5 + halfShare);
            var lower = new QuantileLevel(0.5 - halfShare, -score);
            var upper = new QuantileLevel(0.5 + halfShare, score);
            coverages[k] = new Coverage(percents[k], lower, upper);
        }
    }

    /// <summary>The forecast of a period that is closed.</summary>
    public ForecastPoint Zero(string time) =>
        new()
        {
            Time = time,
            Intervals = Array.ConvertAll(coverages, coverage => new Interval(coverage.Percent, 0, 0)),
        };

    /// <param name="time">The label of the period.</param>
    /// <param name="distribution">The distribution of its value.</param>
    /// <param name="conditionalVariance">The forecast of the conditional variance, where a model has one.</param>
    public ForecastPoint Build<T>(string time, T distribution, double? conditionalVariance = null)
        where T : IPredictiveDistribution
    {
        var intervals = new Interval[coverages.Length];
        for (int k = 0; k < intervals.Length; k++)
        {
            (double percent, QuantileLevel lower, QuantileLevel upper) = coverages[k];
            intervals[k] = new Interval(percent, distribution.Quantile(lower), distribution.Quantile(upper));
        }

        return new ForecastPoint
        {
            Time = time,
            Value = distribution.Quantile(QuantileLevel.Median),
            Mean = distribution.Mean,
            Intervals = intervals,
            ModelledMean = distribution.ModelledMean,
            ModelledStandardError = distribution.ModelledStandardError,
            ConditionalVariance = conditionalVariance,
        };
    }

    private sealed record Coverage(double Percent, QuantileLevel Lower, QuantileLevel Upper);
}
