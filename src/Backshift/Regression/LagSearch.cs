using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>Chooses lag lengths by a criterion. Every combination is fitted on the rows that the longest lags leave, and the winner is returned on those rows.</summary>
internal static class LagSearch
{
    private const int MostCandidates = 5000;

    public static RegressionFit Run(RegressionModel model, Table data, InformationCriterion criterion, CancellationToken cancellation)
    {
        Design longest = model.Build(data);
        Table common = data.WithSample(longest.FirstRow, longest.FirstRow + longest.Length);
        TermList terms = longest.Formula.Terms;
        string[][] choices = Array.ConvertAll(terms.Items, Shortenings);
        double count = choices.Aggregate(1.0, (product, choice) => product * choice.Length);
        if (count is 1 or > MostCandidates)
        {
            throw new InputException(count == 1
                ? "--criterion chooses the length of terms written lag(x,a:b) or pdl(x,lags,degree), and the formula has none that could be shorter."
                : Invariant($"The lags allow {Wording.Number(count)} combinations, past the limit of {MostCandidates}. Lower the longest lags."));
        }

        List<Candidate> candidates = [];
        (RegressionFit Fit, double Score)? best = null;
        InputException? firstRefusal = null;
        foreach (string right in choices.Skip(1).Aggregate(choices[0].AsEnumerable(), (heads, tails) => heads.SelectMany(_ => tails, (head, tail) => $"{head} + {tail}")))
        {
            cancellation.ThrowIfCancellationRequested();
            RegressionModel shorter = model with { Formula = longest.Formula.WithTerms(TermList.Parse(right) with { Constant = terms.Constant }), Criterion = null };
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

            double score = ModelSearch.Score(criterion, Likelihood(fit, best?.Fit), fit.Summary.ParameterCount, fit.ObservationCount);
            candidates.Add(new(right, score, null));
            best = best is null || score < best.Value.Score ? (fit, score) : best;
        }

        return (best ?? throw firstRefusal!).Fit.FoundBy(new ModelSearch(criterion, candidates));
    }

    private static double Likelihood(RegressionFit fit, RegressionFit? rival) => rival is not null && rival.ObservationCount != fit.ObservationCount
        ? throw new InputException($"Holes in the regressors give the lag lengths different samples under the method {fit.Method}. Choose the lags by least squares, or on a stretch with no holes.")
        : fit.LogLikelihood ?? throw new InputException($"--criterion compares likelihoods, and this {fit.Method} fit has none. Choose the lags by ols or ml.");

    /// <summary>The term at each length up to its own.</summary>
    private static string[] Shortenings(Expression term)
    {
        static string[] Between(int first, int last, Func<int, string> spell) => [.. Enumerable.Range(first, last - first + 1).Select(spell)];
        if (term is Call { Function: "lag", Arguments: [var argument, Call { Function: ":" } range] })
        {
            (int first, int last) = ((int)range.Number(0), (int)range.Number(1));
            return Between(Math.Clamp(0, first, last), last, lag => Invariant($"lag({argument.Text},{first}:{lag})"));
        }

        if (term is Call { Function: "pdl" } almon)
        {
            int lags = (int)almon.Number(1);
            string rest = string.Join(',', almon.Arguments.Skip(2).Select(argument => argument.Text));
            return Between(Math.Clamp((int)almon.Number(2), 1, lags), lags, lag => Invariant($"pdl({almon.Arguments[0].Text},{lag},{rest})"));
        }

        return [term.Text];
    }
}
