using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The orders that a criterion chose, with their maximum and all that were compared.</summary>
internal sealed record ChosenOrders(GarchSpecification Model, GarchOptimum Optimum, ModelSearch Comparison);

/// <summary>Fits every pair of orders up to the largest, and a constant variance, on one sample.</summary>
/// <param name="largest">The likelihood of the largest model.</param>
/// <param name="held">Its fixed values, with NaN for the free ones.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class GarchOrderSearch(GarchLikelihood largest, double[] held, CancellationToken cancellation)
{
    /// <summary>The most pairs of ARCH and GARCH orders that a search may compare.</summary>
    private const int MostCandidates = 100;

    private readonly GarchSearch search = new(cancellation);

    /// <summary>The trial with the lowest score among those that have no fault.</summary>
    public static ChosenOrders Best(GarchTrial[] trials, InformationCriterion criterion)
    {
        GarchTrial best = trials.Where(trial => trial.Fault is null).MinBy(trial => trial.Score)
            ?? throw new EstimationException(
                "The search converged for none of the models. Fit one of them by name to see why."
            );
        Candidate[] candidates = Array.ConvertAll(trials, trial => new Candidate(
            trial.Model.Name,
            trial.Score,
            trial.Fault
        ));
        return new ChosenOrders(best.Model, best.Optimum!, new ModelSearch(criterion, candidates));
    }

    public GarchTrial[] TryAll(InformationCriterion criterion)
    {
        int pairs = largest.Model.Arch * (largest.Model.Garch + 1);
        Limits.Check("The number of orders to compare", pairs, 1, MostCandidates);
        return [.. Models(largest.Model).Select(model => Try(model, criterion))];
    }

    public GarchTrial TryLargest(InformationCriterion criterion) => Try(largest.Model, criterion);

    private static IEnumerable<GarchSpecification> Models(GarchSpecification largest)
    {
        if (largest is { InMean: InMean.None, VarianceTerms: [] })
        {
            yield return largest.WithoutDynamics();
        }

        for (int arch = 1; arch <= largest.Arch; arch++)
        {
            for (int garch = largest.IsIntegrated ? 1 : 0; garch <= largest.Garch; garch++)
            {
                yield return largest with
                {
                    Arch = arch,
                    Garch = garch,
                };
            }
        }
    }

    private GarchTrial Try(GarchSpecification model, InformationCriterion criterion)
    {
        double[] ownHeld = model.Take(largest.Model, held, absent: double.NaN);
        int fixedCount = Vectors.CountObserved(ownHeld);
        if (fixedCount < Vectors.CountObserved(held))
        {
            return new GarchTrial(model, Fault: "it lacks a fixed coefficient");
        }

        GarchOptimum? optimum = search.Maximize(largest.For(model), ownHeld);
        if (optimum is null)
        {
            return new GarchTrial(model, Fault: "no coefficients keep its variance positive");
        }

        double? score = ModelSearch.Score(
            criterion,
            optimum.LogLikelihood,
            ownHeld.Length - fixedCount,
            largest.Observations
        );
        return new GarchTrial(model, optimum.Converged ? null : "its search did not converge", optimum, score);
    }
}
