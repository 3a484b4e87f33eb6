using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Processes;

namespace Backshift.Forecasting;

/// <summary>One model of a group at the maximum of its likelihood.</summary>
internal sealed record GroupCandidate(
    ArimaSpecification Specification,
    ArimaProblem Problem,
    ConcentratedLikelihood Likelihood,
    ArmaOptimum Optimum,
    double Aicc
);

/// <summary>
/// Maximises the likelihood of each model of a plan, first with no drift and then with one. Each model gets one local
/// search, started from what the earlier ones found.
/// </summary>
internal sealed class GroupSearch
{
    /// <summary>A log-likelihood this far from its maximum changes an Akaike weight by half of one per cent.</summary>
    private const double Tolerance = 5e-3;

    /// <summary>AICc divides by the observations less the parameters less one, which must be positive.</summary>
    private const int SpareObservations = 2;

    private readonly GroupPlan plan;
    private readonly CancellationToken cancellation;
    private readonly List<GroupCandidate> candidates = [];

    private GroupSearch(GroupPlan plan, CancellationToken cancellation)
    {
        this.plan = plan;
        this.cancellation = cancellation;
    }

    /// <summary>The models that can be fitted and are fit to forecast with.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="largest">The structure in which all of the plan's are nested.</param>
    /// <param name="design">The times and the regressors.</param>
    /// <param name="adjusted">The response on the group's scale, less the plan's patterns.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<GroupCandidate> Run(
        GroupPlan plan,
        ArmaStructure largest,
        Design design,
        double[] adjusted,
        CancellationToken cancellation
    )
    {
        ArimaProblem ProblemOf(ArimaSpecification model) =>
            new(adjusted, model.LinearColumns(design.Time, design.Regressors), plan.Differences, cancellation);

        var search = new GroupSearch(plan, cancellation);
        bool hasConstant = plan.Differences.Length == 0 && design.HasConstant;
        var plain = new ArimaSpecification(largest, plan.Differences, hasConstant, HasDrift: false);
        ArimaProblem plainProblem = ProblemOf(plain);
        ArmaOptimum?[] withoutDrift = plainProblem.IsExact ? [] : search.MaximizeEach(plain, plainProblem, earlier: []);
        if (plan.TriesDrift)
        {
            ArimaSpecification drifting = plain with { HasDrift = true };
            ArimaProblem driftingProblem = ProblemOf(drifting);

            // Beside a trend among the regressors, a drift adds nothing.
            if (driftingProblem.Rank > plainProblem.Rank && !driftingProblem.IsExact)
            {
                search.MaximizeEach(drifting, driftingProblem, withoutDrift);
            }
        }

        return search.candidates;
    }

    private static bool HasEnoughData(ArmaStructure structure, int parameters, int observations)
    {
        foreach (ArmaFactor factor in structure.Factors)
        {
            if (factor.Order * factor.Period >= observations)
            {
                return false;
            }
        }

        return observations >= parameters + SpareObservations;
    }

    /// <summary>Adds to the starts the optimum of each model that is the structure less one term.</summary>
    private static void AddNestedOptima(
        List<double[]> starts,
        ArmaStructure structure,
        ReadOnlySpan<ArmaOptimum?> optima
    )
    {
        foreach (ArmaOptimum? optimum in optima)
        {
            if (optimum is not null && LacksOneTermOf(optimum.Structure, structure))
            {
                starts.Add(structure.Embed(optimum.Structure, optimum.Coefficients));
            }
        }
    }

    private static bool LacksOneTermOf(ArmaStructure inner, ArmaStructure outer)
    {
        if (inner.Count != outer.Count - 1)
        {
            return false;
        }

        for (int factor = 0; factor < inner.Orders.Length; factor++)
        {
            if (inner.Orders[factor] > outer.Orders[factor])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether a root is on the unit circle, which makes for brittle forecasts. A seasonal MA root there is only a
    /// season that does not change, and does not count.
    /// </summary>
    private static bool IsAtBoundary(ArmaOptimum optimum)
    {
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            bool isSeasonalMa = !factor.IsAr && factor.Period > 1;
            if (!isSeasonalMa && ArmaStructure.LargestPartial(factor, optimum.Coefficients) > RootCheck.Boundary)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Fits each of the plan's structures, and gives their optima. One starts from its own <paramref name="earlier"/>
    /// optimum, or else from the best that is nested in it, or else from moment estimates.
    /// </summary>
    private ArmaOptimum?[] MaximizeEach(ArimaSpecification largest, ArimaProblem problem, ArmaOptimum?[] earlier)
    {
        var optimizer = new ArmaOptimizer(problem, largest.Structure, cancellation);
        var optima = new ArmaOptimum?[plan.Structures.Length];
        List<double[]> starts = [];
        for (int i = 0; i < optima.Length; i++)
        {
            ArmaStructure structure = plan.Structures[i];
            int parameters = structure.Count + problem.Rank + 1;
            if (!HasEnoughData(structure, parameters, problem.Observations))
            {
                continue;
            }

            starts.Clear();
            if (i < earlier.Length && earlier[i] is { } same)
            {
                starts.Add(same.Coefficients);
            }
            else
            {
                AddNestedOptima(starts, structure, optima.AsSpan(0, i));
            }

            if (starts.Count == 0)
            {
                starts.AddRange(ArmaStarts.FromMoments(structure, problem.Standardized));
            }

            optima[i] = optimizer.MaximizeOnce(structure, starts, Tolerance);
            if (optima[i] is { } optimum && (plan.EqualWeights || !IsAtBoundary(optimum)))
            {
                double logLikelihood = problem.LogLikelihood(optimum.Value, largest.Structure);
                double aicc = ModelSearch.Score(
                    InformationCriterion.Aicc,
                    logLikelihood,
                    parameters,
                    problem.Observations
                );
                candidates.Add(
                    new(largest with { Structure = structure }, problem, optimizer.Likelihood, optimum, aicc)
                );
            }
        }

        return optima;
    }
}
