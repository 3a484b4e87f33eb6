using Backshift.Inference;

namespace Backshift.Multivariate;

/// <summary>The choice of a lag order. Every order is fitted in levels, on the rows that the highest leaves.</summary>
/// <param name="Best">The order with the lowest criterion.</param>
/// <param name="Highest">The highest order that was tried.</param>
/// <param name="Observations">The number of observations in the common sample.</param>
/// <param name="Table">The candidates.</param>
internal sealed record LagOrderSearch(int Best, int Highest, int Observations, ModelSearch Table)
{
    /// <summary>Two years of quarters.</summary>
    private const int UsualLags = 8;

    /// <summary>A longer season, such as the weeks of a year, is left to exogenous terms.</summary>
    private const int LongestSeason = 24;

    /// <summary>With fewer observations to each coefficient, AIC falls for ever as the residuals run out.</summary>
    private const int ObservationsPerCoefficient = 3;

    /// <summary>How the order was chosen, in a sentence or two.</summary>
    public Message Note
    {
        get
        {
            string criterion = ModelSearch.Label(Table.Criterion);
            Message note = Invariant(
                $"{criterion} chose {Wording.Count(Best, "lag")} from 1 to {Highest}, on {Observations} observations."
            );
            return Best == Highest
                ? Message.Of($"{note} That is the most that it tried; see {Setting.MaxLags}.")
                : note;
        }
    }

    public static LagOrderSearch Run(
        VarDesign whole,
        int? maxLags,
        InformationCriterion criterion,
        CancellationToken cancellation
    )
    {
        VarDesign common = whole.WithLags(maxLags ?? DefaultHighest(whole));
        var regression = new LevelsRegression(common, cancellation);
        int width = common.SeriesNames.Length;
        int observations = common.Rows.Length;
        List<Candidate> candidates = [];
        for (int lags = 1; lags <= common.Lags; lags++)
        {
            string name = VarEstimate.NameOf(lags, rank: null);
            try
            {
                regression.Reach(lags);
            }
            catch (InputException) when (lags > 1)
            {
                candidates.Add(new Candidate(name, Criterion: null, PassedOver: "its lags are collinear"));
                continue;
            }

            double logLikelihood = VarLikelihood.Of(regression.Residuals);
            int parameters = (width * common.RegressorsAt(lags)) + VarEstimate.CovarianceCount(width);
            double score = ModelSearch.Score(criterion, logLikelihood, parameters, observations, width);
            candidates.Add(new Candidate(name, score, PassedOver: null));
        }

        var table = new ModelSearch(criterion, candidates);
        int best = candidates.IndexOf(table.Candidates[0]) + 1;
        return new LagOrderSearch(best, common.Lags, observations, table);
    }

    private static int DefaultHighest(VarDesign design)
    {
        bool IsAffordable(int lags) =>
            design.ObservationsAt(lags) >= ObservationsPerCoefficient * design.RegressorsAt(lags)
            && design.SeriesNames.Length * design.RegressorsAt(lags) <= VarDesign.MostCoefficients;

        int period = design.Rows.Time.Period;
        int highest = period <= LongestSeason ? Math.Max(UsualLags, period + 1) : UsualLags;
        while (highest > 1 && !IsAffordable(highest))
        {
            highest--;
        }

        return highest;
    }
}
