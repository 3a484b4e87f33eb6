using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>Chooses lag lengths by a criterion. Every combination is fitted on the rows that the longest lags leave, and the winner is returned on those rows.</summary>
internal static class LagSearch
{
    private const int MostCandidates = 5000;

    public static RegressionFit Run(
        RegressionModel model,
        Table data,
        InformationCriterion criterion,
        CancellationToken cancellation
    )
    {
        Design longest = model.Build(data);
        Table common = data.WithSample(longest.FirstRow, longest.FirstRow + longest.Length);
        TermList terms = longest.Formula.Terms;
        Expression[][] choices = Array.ConvertAll(terms.Items, term => term.Shortenings.ToArray());
        double count = choices.Aggregate(1.0, (product, choice) => product * choice.Length);
        if (count is 1 or > MostCandidates)
        {
            throw new InputException(
                count == 1
                    ? "--criterion chooses the length of terms written lag(x,a:b) or pdl(x,lags,degree), and the formula has none that could be shorter."
                    : Invariant(
                        $"The lags allow {Wording.Number(count)} combinations, past the limit of {MostCandidates}. Lower the longest lags."
                    )
            );
        }

        List<Candidate> candidates = [];
        (RegressionFit Fit, double Score)? best = null;
        InputException? firstRefusal = null;
        foreach (Expression[] items in Combinations(choices))
        {
            cancellation.ThrowIfCancellationRequested();
            string right = new TermList(items, Constant: null).ToString();
            RegressionModel shorter = model with
            {
                Formula = longest.Formula.WithTerms(terms with { Items = items }),
                Criterion = null,
            };
            RegressionFit fit;
            try
            {
                fit = shorter.Fit(new RegressionData(shorter.Build(common), longest), cancellation);
            }
            catch (InputException refusal)
            {
                firstRefusal ??= refusal;
                candidates.Add(new(right, null, refusal.Message));
                continue;
            }

            double score = ModelSearch.Score(
                criterion,
                Likelihood(fit, best?.Fit),
                fit.Summary.ParameterCount,
                fit.ObservationCount
            );
            candidates.Add(new(right, score, null));
            best = best is null || score < best.Value.Score ? (fit, score) : best;
        }

        return (best ?? throw firstRefusal!).Fit.FoundBy(new ModelSearch(criterion, candidates));
    }

    private static double Likelihood(RegressionFit fit, RegressionFit? rival) =>
        rival is not null && rival.ObservationCount != fit.ObservationCount
            ? throw new InputException(
                $"Holes in the regressors give the lag lengths different samples under the method {fit.Method}. Choose the lags by least squares, or on a stretch with no holes."
            )
            : fit.LogLikelihood
                ?? throw new InputException(
                    $"--criterion compares likelihoods, and this {fit.Method} fit has none. Choose the lags by ols or ml."
                );

    /// <summary>Every way to take one choice for each term, with the last term's changing fastest.</summary>
    private static IEnumerable<Expression[]> Combinations(Expression[][] choices)
    {
        IEnumerable<Expression[]> combinations =
        [
            [],
        ];
        foreach (Expression[] choice in choices)
        {
            combinations = combinations.SelectMany(_ => choice, (earlier, term) => earlier.Append(term).ToArray());
        }

        return combinations;
    }
}
