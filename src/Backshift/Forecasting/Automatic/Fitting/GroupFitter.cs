using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Turns a plan into a <see cref="MixtureGroup"/>: it searches the plan's models, weighs them, filters each to the end
/// of the data, and scores the best.
/// </summary>
internal sealed class GroupFitter(GroupPlan plan, Design design, ResponseScale scale, CancellationToken cancellation)
{
    /// <summary>A member with less than this share of the best one's weight would not move a quantile.</summary>
    private const double LeastWeight = 0.05;

    /// <summary>However calm a series has become, its variance is taken to be this share of the overall one.</summary>
    private const double LeastVarianceShare = 0.01;

    private readonly ArmaStructure largest = plan.LargestStructure();
    private readonly double patternParameters = plan.Patterns.Sum(pattern => pattern.Parameters);

    /// <summary>The fitted group; null where none of the plan's models can be fitted.</summary>
    public MixtureGroup? Fit()
    {
        double[] adjusted = SeasonalPattern.Remove(scale.Values, plan.Patterns, design.Time);
        var sample = new GroupSample(plan, design, adjusted, cancellation);
        List<GroupCandidate> candidates = GroupSearch.Run(plan, sample, cancellation);
        if (candidates.Count == 0)
        {
            return null;
        }

        double bestAicc = candidates.Min(candidate => candidate.Aicc);
        IEnumerable<GroupCandidate> weighty = candidates.Where(candidate => Weight(candidate, bestAicc) >= LeastWeight);
        List<MixtureMember> members = [];
        ErrorRecord? record = null;
        foreach (GroupCandidate candidate in weighty.OrderBy(candidate => candidate.Aicc))
        {
            if (Filter(candidate) is { } model)
            {
                record ??= RecordOf(model);
                members.Add(ToMember(model, Weight(candidate, bestAicc), record));
            }
        }

        return record is null ? null : new MixtureGroup(MixtureMember.Normalize(members), record.LogScores);
    }

    /// <summary>The Akaike weight beside the best model's, exp(-(AICc - best) / 2), unless all weigh equally.</summary>
    private double Weight(GroupCandidate candidate, double bestAicc) =>
        plan.EqualWeights ? 1 : Math.Exp((bestAicc - candidate.Aicc) / 2);

    /// <summary>Runs a model over the data; null where it cannot be filtered, or leaves no error.</summary>
    private FilteredModel? Filter(GroupCandidate candidate)
    {
        ArimaProblem problem = candidate.Problem;
        ArmaOptimum optimum = candidate.Optimum;
        double[] linear = [];
        if (problem.Regressors.Length > 0)
        {
            linear = ArimaEstimate.At(problem, largest, candidate.Likelihood, optimum).Linear;
        }

        var dynamics = new ArimaDynamics(optimum.Structure, optimum.Coefficients, plan.Differences);
        double[] errors = problem.Errors(linear);
        int filled = Vectors.CountObserved(errors) - Vectors.CountObserved(scale.Values);
        FilterResult? filtered =
            filled > 0
                ? GapFilter.Filter(dynamics, errors, scale.Values, cancellation)
                : dynamics.Filter(errors, cancellation);
        double variance = filtered?.MeanSquare() ?? 0;
        if (filtered is null || !(variance > 0))
        {
            return null;
        }

        int observations = Math.Max(problem.Observations - filled, Vectors.CountObserved(filtered.Innovations));
        double parameters = optimum.Coefficients.Length + problem.Rank + patternParameters;
        return new FilteredModel(candidate.Specification, linear, variance, filtered, observations, parameters);
    }

    private ErrorRecord RecordOf(FilteredModel best)
    {
        double[] squares = RecentErrors.SinceSettled(RecentErrors.Squares(best.Filtered, RecentErrors.Most));
        var spell = VolatilitySpell.Of(squares, design.Time.Period);
        return new ErrorRecord(OneStepLogScores(best), squares.Length, HeavyTails.Fit(squares), spell);
    }

    private ArimaMember ToMember(FilteredModel model, double weight, ErrorRecord record)
    {
        double recent = RecentErrors.Squares(model.Filtered, record.RecentCount).Average();
        double meanSquare = Math.Max(recent, LeastVarianceShare * model.Variance);
        double degreesOfFreedom = Math.Max(1, model.Observations - model.Parameters);
        double variance = meanSquare * model.Observations / degreesOfFreedom;
        var predictor = new ArimaPredictor(model.Specification, model.Linear, variance, model.Filtered.State);
        var member = new ArimaMember(plan.Name, weight, plan.Patterns, predictor)
        {
            InLogs = scale.InLogs,
            HeavyTails = record.HeavyTails,
            Spell = record.Spell,
        };
        if (!scale.IsLogarithm(design))
        {
            return member;
        }

        return member with
        {
            Ceiling = GrowthCeiling.Of(member.LessRegressors(scale.Values, design.Regressors)),
        };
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
            double variance = model.Filtered.Variances[t] * model.Variance;
            double logDensity = -0.5 * (Math.Log(variance) + (errors[t] * errors[t] / variance));
            double logJacobian = scale.InLogs ? scale.Values[t] : 0;
            scores[t] = logDensity - logJacobian - penalty;
        }

        return scores;
    }

    /// <summary>What the best model's one-step errors say for the whole group.</summary>
    private sealed record ErrorRecord(
        double[] LogScores,
        int RecentCount,
        HeavyTails? HeavyTails,
        VolatilitySpell Spell
    );

    /// <summary>A model that has been run over the data. Its parameters include those of the patterns.</summary>
    private sealed record FilteredModel(
        ArimaSpecification Specification,
        double[] Linear,
        double Variance,
        FilterResult Filtered,
        int Observations,
        double Parameters
    );
}
