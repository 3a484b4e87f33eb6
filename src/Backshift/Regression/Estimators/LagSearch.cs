using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Chooses lag lengths by a criterion. Every combination is fitted on the rows that the longest lags leave, and the
/// winner is returned on those rows.
/// </summary>
internal static class LagSearch
{
    private const int MostCandidates = 5000;

    private static Message CriterionSetting => Setting.Criterion.Worded("A Criterion");

    public static RegressionFit Run(
        RegressionModel model,
        Table data,
        InformationCriterion criterion,
        CancellationToken cancellation
    )
    {
        Design longest = model.BuildDesign(data);
        Table common = data.WithSample(longest.FirstRow, longest.FirstRow + longest.Length);
        List<Candidate> candidates = [];
        RegressionFit? best = null;
        double bestScore = double.NaN;
        List<InputException> refusals = [];
        foreach (Expression[] terms in Combinations(longest.Formula.Terms))
        {
            cancellation.ThrowIfCancellationRequested();
            string name = new TermList(terms, Constant: null).ToString();
            RegressionFit fit;
            try
            {
                fit = FitShorter(model, terms, longest, common, cancellation);
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
                candidates.Add(new Candidate(name, Criterion: null, PassedOver: refusal.Message));
                continue;
            }

            double score = Score(fit, criterion, commonObservations: (best ?? fit).ObservationCount);
            candidates.Add(new Candidate(name, score, PassedOver: null));
            if (best is null || score < bestScore)
            {
                best = fit;
                bestScore = score;
            }
        }

        if (best is null)
        {
            throw refusals[0];
        }

        Message[] reasons = [.. refusals.Select(refusal => refusal.Explanation).Distinct()];
        return best.FoundBy(new ModelSearch(criterion, candidates) { Refusals = reasons });
    }

    /// <summary>Fits the model with other terms, on the rows that are complete in the longest design.</summary>
    private static RegressionFit FitShorter(
        RegressionModel model,
        Expression[] terms,
        Design longest,
        Table common,
        CancellationToken cancellation
    )
    {
        Formula formula = longest.Formula.WithTerms(longest.Formula.Terms with { Items = terms });
        RegressionModel shorter = model with { Formula = formula, Criterion = null };
        return shorter.Fit(new RegressionData(shorter.BuildDesign(common), longest, model.Weights), cancellation);
    }

    private static double Score(RegressionFit fit, InformationCriterion criterion, int commonObservations)
    {
        if (fit.ObservationCount != commonObservations)
        {
            throw new InputException(
                $"Holes in the regressors give the lag lengths different samples under the method {fit.Method}. "
                    + "Choose the lags by least squares, or on a stretch with no holes."
            );
        }

        if (fit.LogLikelihood is null)
        {
            throw new InputException(
                CriterionSetting
                    + $" compares likelihoods, and this {fit.Method} fit has none. Choose the lags by ols or ml."
            );
        }

        return ModelSearch.Score(criterion, fit.LogLikelihood.Value, fit.Summary.ParameterCount, fit.ObservationCount);
    }

    /// <summary>Every way to take one length for each term, with the last term's changing fastest.</summary>
    private static IEnumerable<Expression[]> Combinations(TermList longest)
    {
        Expression[][] choices = Array.ConvertAll(longest.Items, term => term.Shortenings.ToArray());
        RequireSearchable(combinations: choices.Aggregate(1.0, (product, lengths) => product * lengths.Length));

        IEnumerable<Expression[]> combinations = [Array.Empty<Expression>()];
        foreach (Expression[] lengths in choices)
        {
            combinations = combinations.SelectMany(_ => lengths, (earlier, term) => earlier.Append(term).ToArray());
        }

        return combinations;
    }

    private static void RequireSearchable(double combinations)
    {
        if (combinations == 1)
        {
            throw new InputException(
                CriterionSetting
                    + " chooses the length of terms written lag(x,a:b) or pdl(x,lags,degree), "
                    + "and the formula has none that could be shorter."
            );
        }

        if (combinations > MostCandidates)
        {
            throw new InputException(
                $"The lags allow {Wording.Number(combinations)} combinations, "
                    + Invariant($"past the limit of {MostCandidates}. Lower the longest lags.")
            );
        }
    }
}
