using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Keeps a model of a logarithm from compounding one burst of growth into a number that the history gives no ground
/// for. Its median stops at twice the largest value seen, grown at the series' average pace, and at ten times that
/// value. The effects of regressors come on top.
/// </summary>
/// <param name="Top">The largest logarithm seen, less the regressors' effects.</param>
/// <param name="Pace">The range of those logarithms over the number of periods.</param>
internal sealed record GrowthCeiling(double Top, double Pace)
{
    /// <summary>
    /// With this variance of its logarithm, a lognormal's 95% limits already differ fifty-fold. Past it, its upper tail
    /// would own the mixture's limits and mean.
    /// </summary>
    public const double LargestLogVariance = 1;

    /// <summary>The normal score of the upper 95% limit.</summary>
    private const double LimitScore = 1.96;

    /// <summary>Any series may double.</summary>
    private static readonly double LeastRise = Math.Log(2);

    /// <summary>No history speaks for another order of magnitude.</summary>
    private static readonly double MostRise = Math.Log(10);

    /// <summary>The ceiling of logarithms from which the regressors' effects are taken; NaN is missing.</summary>
    public static GrowthCeiling Of(double[] logarithms)
    {
        double top = double.NegativeInfinity;
        double bottom = double.PositiveInfinity;
        foreach (double value in logarithms)
        {
            top = double.MaxNumber(top, value);
            bottom = double.MinNumber(bottom, value);
        }

        return new GrowthCeiling(top, (top - bottom) / logarithms.Length);
    }

    public static GrowthCeiling Load(DocumentNode saved)
    {
        var ceiling = new GrowthCeiling(saved.Number("top"), saved.Number("pace"));
        if (ceiling.Pace < 0)
        {
            throw DocumentNode.Damaged("pace");
        }

        return ceiling;
    }

    public DocumentNode Save() => new() { { "top", Top }, { "pace", Pace } };

    /// <summary>The ceiling once later logarithms have been seen too.</summary>
    public GrowthCeiling Append(double[] logarithms) => this with { Top = Math.Max(Top, Of(logarithms).Top) };

    /// <summary>
    /// Lowers, in place, the means of logarithms that pass the ceiling. A variance above the usual largest is kept only
    /// as far as the mean, exp(m + v / 2), stays under the ceiling too; and none takes the upper 95% limit past twenty
    /// times the largest value.
    /// </summary>
    public void Hold(double[] means, double[] variances, double[] regressorEffects)
    {
        for (int h = 0; h < means.Length; h++)
        {
            double ceiling = Top + regressorEffects[h] + Math.Min(MostRise, LeastRise + ((h + 1) * Pace));
            means[h] = Math.Min(means[h], ceiling);
            variances[h] = Math.Min(variances[h], Math.Max(LargestLogVariance, 2 * (ceiling - means[h])));

            double farthest = Top + regressorEffects[h] + MostRise + LeastRise;
            variances[h] = Math.Min(variances[h], Math.Pow((farthest - means[h]) / LimitScore, 2));
        }
    }
}
