using Backshift.Arima;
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
/// The fits of a plan's structures, all with a drift or all without. Each is made when it is first asked for, by one
/// local search that starts from what is already known.
/// </summary>
/// <param name="plan">The plan.</param>
/// <param name="largest">The model in which all are nested.</param>
/// <param name="problem">The data.</param>
/// <param name="searched">The data to search on: the same, or its latest rows with the regressors taken out.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class CandidateFits(
    GroupPlan plan,
    ArimaSpecification largest,
    ArimaProblem problem,
    ArimaProblem searched,
    CancellationToken cancellation
)
{
    /// <summary>A log-likelihood this far from its maximum changes an Akaike weight by two per cent.</summary>
    private const double Tolerance = 0.02;

    /// <summary>AICc divides by the observations less the parameters less one, which must be positive.</summary>
    private const int SpareObservations = 2;

    private readonly ArmaOptimizer optimizer = new(searched, largest.Structure, cancellation);
    private readonly GroupCandidate?[] fits = new GroupCandidate?[plan.Structures.Length];
    private readonly bool[] wasTried = new bool[plan.Structures.Length];

    /// <summary>The fits so far that are fit to forecast with.</summary>
    public List<GroupCandidate> Usable { get; } = [];

    private ConcentratedLikelihood Likelihood =>
        field ??= searched == problem ? optimizer.Likelihood : problem.Likelihood(largest.Structure);

    /// <summary>The maximum of the plan's structure at an index; null where it has none yet.</summary>
    public ArmaOptimum? Optimum(int index) => fits[index]?.Optimum;

    public bool IsUsable(int index) => fits[index] is { } fit && Usable.Contains(fit);

    /// <summary>The AICc of a structure, usable or not; infinite where it has none yet.</summary>
    public double Aicc(int index) => fits[index]?.Aicc ?? double.PositiveInfinity;

    /// <summary>
    /// Fits a structure, from the best of the given starts; with none, from the best fit that has one term fewer, or
    /// else from moment estimates.
    /// </summary>
    public void Fit(int index, double[][] starts)
    {
        ArmaStructure structure = plan.Structures[index];
        int parameters = structure.Count + problem.Rank + 1;
        if (wasTried[index] || !HasEnoughData(structure, parameters, problem.Observations))
        {
            return;
        }

        wasTried[index] = true;
        if (starts.Length == 0)
        {
            starts = NestedStarts(structure) is [_, ..] nested ? nested : MomentStarts(structure);
        }

        if (optimizer.MaximizeOnce(structure, starts, Tolerance) is not { } found)
        {
            return;
        }

        double logLikelihood = searched.LogLikelihood(found.Value, largest.Structure);
        double aicc = ModelSearch.Score(InformationCriterion.Aicc, logLikelihood, parameters, searched.Observations);
        var fit = new GroupCandidate(largest with { Structure = structure }, problem, Likelihood, found, aicc);
        fits[index] = fit;
        if (plan.EqualWeights || !IsAtBoundary(found))
        {
            Usable.Add(fit);
        }
    }

    /// <summary>The maximum of each model so far that is the structure less one term.</summary>
    public double[][] NestedStarts(ArmaStructure structure)
    {
        List<double[]> starts = [];
        foreach (GroupCandidate? fit in fits)
        {
            if (fit is not null && LacksOneTermOf(fit.Optimum.Structure, structure))
            {
                starts.Add(structure.Embed(fit.Optimum.Structure, fit.Optimum.Coefficients));
            }
        }

        return [.. starts];
    }

    /// <summary>Moment estimates of a structure's coefficients.</summary>
    public double[][] MomentStarts(ArmaStructure structure) => ArmaStarts.FromMoments(structure, searched.Standardized);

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
}
