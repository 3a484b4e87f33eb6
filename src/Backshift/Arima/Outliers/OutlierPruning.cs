using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Backward elimination: drops the pulses and steps that are not worth their price beside the others, the weakest
/// first, and joins neighbouring pulses into episodes.
/// </summary>
internal static class OutlierPruning
{
    /// <summary>The outliers that remain, by first row.</summary>
    /// <param name="regression">The fit with every candidate that was added.</param>
    /// <param name="knownCount">How many of the first interventions stay in any case.</param>
    /// <param name="scales">The noise in each row.</param>
    /// <param name="price">The squared t statistic that a step or a lone pulse needs.</param>
    public static Shock[] Prune(InterventionRegression regression, int knownCount, double[] scales, double price)
    {
        List<Intervention> terms = regression.Interventions;
        (double[] estimates, double[][] covariance) = regression.Estimates();
        HashSet<Intervention> kept = [.. terms];
        double Worth(int i)
        {
            Intervention term = terms[i];
            bool hasNeighbor =
                kept.Contains(term with { Row = term.Row - 1 }) || kept.Contains(term with { Row = term.Row + 1 });
            double needed = hasNeighbor && !term.IsStep ? OutlierSearch.FurtherPeriodPrice : price;
            double standardized = estimates[i] / scales[term.Row];
            return standardized * standardized / covariance[i][i] / needed;
        }

        List<int> open = [.. Enumerable.Range(knownCount, terms.Count - knownCount)];
        while (open.Exists(i => Worth(i) < 1))
        {
            int weakest = open.MinBy(Worth);
            Eliminate(weakest, estimates, covariance);
            open.Remove(weakest);
            kept.Remove(terms[weakest]);
        }

        return Join([.. terms.Zip(estimates).Where(pair => kept.Contains(pair.First))]);
    }

    /// <summary>Conditions the other estimates on one of them being zero.</summary>
    private static void Eliminate(int dropped, double[] estimates, double[][] covariance)
    {
        double[] column = [.. covariance[dropped]];
        Vectors.AddScaled(estimates, column, -estimates[dropped] / column[dropped]);
        for (int i = 0; i < column.Length; i++)
        {
            Vectors.AddScaled(covariance[i], column, -column[i] / column[dropped]);
        }
    }

    private static Shock[] Join((Intervention Term, double Effect)[] found)
    {
        List<Shock> passing = [];
        List<Shock> shifts = [];
        foreach ((Intervention term, double effect) in found.OrderBy(pair => pair.Term.Row))
        {
            if (term.IsStep)
            {
                shifts.Add(new Shock(OutlierKind.Shift, term.Row, [effect]));
            }
            else if (passing is [.., var last] && last.Last == term.Row - 1)
            {
                passing[^1] = Shock.Passing(last.First, [.. last.Effects, effect]);
            }
            else
            {
                passing.Add(Shock.Passing(term.Row, [effect]));
            }
        }

        return [.. passing.Concat(shifts).OrderBy(shock => shock.First)];
    }
}
