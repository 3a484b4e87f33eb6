using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>Compares variance recursions and distributions on one sample, each with its orders.</summary>
internal static class GarchVariantSearch
{
    /// <param name="variants">An estimator for each pair of a recursion and a distribution.</param>
    /// <param name="criterion">What they are compared by.</param>
    public static GarchFit Fit(IEnumerable<GarchEstimator> variants, InformationCriterion criterion)
    {
        List<(GarchEstimator Estimator, GarchTrial Trial)> tried = [];
        foreach (GarchEstimator estimator in variants)
        {
            tried.AddRange(estimator.Trials(criterion).Select(trial => (estimator, trial)));
        }

        // Every recursion nests the same constant variance.
        GarchTrial[] trials = [.. tried.Select(pair => pair.Trial).DistinctBy(trial => trial.Model.Name)];
        ChosenOrders chosen = GarchOrderSearch.Best(trials, criterion);
        return tried.First(pair => ReferenceEquals(pair.Trial.Model, chosen.Model)).Estimator.Fit(chosen);
    }
}
