using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Fitted models of one kind, whose weights sum to 1.</summary>
/// <param name="Members">The models, best first.</param>
/// <param name="LogScores">
/// For each period, the log density that the best model gave the observation one step ahead, on the scale of the data
/// and less its share of the parameters; NaN where there is none.
/// </param>
internal sealed record MixtureGroup(MixtureMember[] Members, double[] LogScores)
{
    /// <summary>A deficit in the log score of this much a period is about 10% in the size of the errors.</summary>
    private const double DecisiveDeficit = 0.1;

    private const double DecisiveStandardErrors = 4;

    /// <summary>Fewer periods than this give no standard error to trust.</summary>
    private const int FewestPeriods = 20;

    /// <summary>Its weight beside the other groups, which is less than 1 where several bases share a plan's.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The kind of group and its scale, for people.</summary>
    public string Label => Members[0].Group + (Members[0].InLogs ? " in logs" : " on the data");

    /// <summary>
    /// Whether the mean log score is lower than another group's both by a large amount and beyond doubt. One-step fit
    /// is a poor guide to long horizons, so nothing less counts.
    /// </summary>
    public bool IsDecisivelyWorseThan(MixtureGroup other)
    {
        double[] deficits = [.. other.LogScores];
        Vectors.AddScaled(deficits, LogScores, -1);
        int periods = Vectors.CountObserved(deficits);
        double mean = Vectors.Mean(deficits);
        double[] centered = Vectors.Centered(deficits);
        double standardError = Math.Sqrt(Vectors.Dot(centered, centered)) / periods;
        return periods >= FewestPeriods && mean > DecisiveDeficit && mean > DecisiveStandardErrors * standardError;
    }
}
