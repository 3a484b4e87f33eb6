using Backshift.Arima;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>
/// Turns a plan into a <see cref="MixtureGroup"/>: it searches the plan's models, weighs them, filters each to the end
/// of the data, and scores the best.
/// </summary>
internal sealed class GroupFitter(GroupPlan plan, Design design, ResponseScale scale, CancellationToken cancellation)
{
    /// <summary>A member with less than this share of the best one's weight would not move a quantile.</summary>
    private const double LeastWeight = 0.05;

    /// <summary>This many errors give a standard deviation to about 6%.</summary>
    private const int RecentErrors = 150;

    /// <summary>Recent errors whose variance is this many times below the overall one are none to speak of.</summary>
    private const double NegligibleRatio = 100;

    private readonly ArmaStructure largest = plan.LargestStructure();
    private readonly double patternParameters = plan.Patterns.Sum(pattern => pattern.Parameters);

    /// <summary>The fitted group; null where none of the plan's models can be fitted.</summary>
    public MixtureGroup? Fit()
    {
        double[] adjusted = SeasonalPattern.Remove(scale.Values, plan.Patterns, design.Time);
        List<GroupCandidate> candidates = GroupSearch.Run(plan, largest, design, adjusted, cancellation);
        if (candidates.Count == 0)
        {
            return null;
        }

        double bestAicc = candidates.Min(candidate => candidate.Aicc);
        IEnumerable<GroupCandidate> weighty = candidates.Where(candidate => Weight(candidate, bestAicc) >= LeastWeight);
        List<MixtureMember> members = [];
        double[]? logScores = null;
        foreach (GroupCandidate candidate in weighty.OrderBy(candidate => candidate.Aicc))
        {
            if (Filter(candidate) is { } model)
            {
                members.Add(ToMember(model, Weight(candidate, bestAicc)));
                logScores ??= OneStepLogScores(model);
            }
        }

        return logScores is null ? null : new MixtureGroup(MixtureMember.Normalize(members), logScores);
    }

    /// <summary>
    /// Volatility drifts, so in a long series the limits follow the latest errors. A stretch with none to speak of says
    /// nothing, and leaves the overall variance.
    /// </summary>
    private static double RecentVariance(FilteredModel model)
    {
        double[] errors = model.Filtered.Innovations;
        double[] relativeVariances = model.Filtered.Variances;
        double sum = 0;
        int count = 0;
        for (int t = errors.Length - 1; t >= 0 && count < RecentErrors; t--)
        {
            if (!double.IsNaN(errors[t]))
            {
                sum += errors[t] * errors[t] / relativeVariances[t];
                count++;
            }
        }

        double recent = sum / count;
        double overall = model.Estimate.Variance;
        return recent > overall / NegligibleRatio ? recent : overall;
    }

    /// <summary>The Akaike weight beside the best model's, exp(-(AICc - best) / 2), unless all weigh equally.</summary>
    private double Weight(GroupCandidate candidate, double bestAicc) =>
        plan.EqualWeights ? 1 : Math.Exp((bestAicc - candidate.Aicc) / 2);

    /// <summary>Runs a model over the data; null where it cannot be filtered, or leaves no error.</summary>
    private FilteredModel? Filter(GroupCandidate candidate)
    {
        ArimaProblem problem = candidate.Problem;
        ArimaEstimate estimate = ArimaEstimate.At(problem, largest, candidate.Likelihood, candidate.Optimum);
        var dynamics = new ArimaDynamics(candidate.Optimum.Structure, estimate.Arma, plan.Differences);
        FilterResult? filtered = dynamics.Filter(problem.Errors(estimate.Linear), cancellation);
        if (filtered is null || !(estimate.Variance > 0))
        {
            return null;
        }

        double parameters = estimate.Arma.Length + problem.Rank + patternParameters;
        return new FilteredModel(candidate.Specification, estimate, filtered, problem.Observations, parameters);
    }

    private ArimaMember ToMember(FilteredModel model, double weight)
    {
        double degreesOfFreedom = Math.Max(1, model.Observations - model.Parameters);
        double variance = RecentVariance(model) * model.Observations / degreesOfFreedom;
        var predictor = new ArimaPredictor(model.Specification, model.Estimate.Linear, variance, model.Filtered.State);
        return new ArimaMember(plan.Name, weight, plan.Patterns, predictor) { InLogs = scale.InLogs };
    }

    /// <summary>
    /// The normal log density of each one-step error, without its constant. The Jacobian brings a model of the
    /// logarithm to the scale of the data, and each period bears its share of AIC's penalty.
    /// </summary>
    private double[] OneStepLogScores(FilteredModel model)
    {
        double[] errors = model.Filtered.Innovations;
        double penalty = model.Parameters / model.Observations;
        var scores = new double[errors.Length];
        for (int t = 0; t < scores.Length; t++)
        {
            double variance = model.Filtered.Variances[t] * model.Estimate.Variance;
            double logDensity = -0.5 * (Math.Log(variance) + (errors[t] * errors[t] / variance));
            double logJacobian = scale.InLogs ? scale.Values[t] : 0;
            scores[t] = logDensity - logJacobian - penalty;
        }

        return scores;
    }

    /// <summary>A model that has been run over the data. Its parameters include those of the patterns.</summary>
    private sealed record FilteredModel(
        ArimaSpecification Specification,
        ArimaEstimate Estimate,
        FilterResult Filtered,
        int Observations,
        double Parameters
    );
}
