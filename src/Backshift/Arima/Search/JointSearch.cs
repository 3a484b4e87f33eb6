using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// The orders and the outliers of an <see cref="ArimaSearch"/>. Each misleads the search for the other, so they are
/// found in turns (Chen and Liu 1993). The orders are always the best for the formula that comes with them.
/// </summary>
/// <param name="Terms">The outliers.</param>
/// <param name="Best">The best orders beside them.</param>
/// <param name="Ranking">All the orders that were tried beside them.</param>
internal sealed record JointSearch(OutlierTerms Terms, ArimaSpecification Best, ModelSearch Ranking)
{
    /// <summary>The first turn has the orders that the outliers distorted, and the second has sound ones.</summary>
    private const int MostTurns = 2;

    public static JointSearch Run(ArimaSearch options, Design design, CancellationToken cancellation)
    {
        JointSearch Beside(OutlierTerms terms)
        {
            (ArimaSpecification best, ModelSearch ranking) = new OrderSearch(options, terms.Design, cancellation).Run();
            return new JointSearch(terms, best, ranking);
        }

        OutlierTerms Under(ArimaSpecification orders) =>
            OutlierTerms.Find(design, orders, design.Regressors, cancellation);

        JointSearch result = Beside(OutlierTerms.None(design));
        for (int turn = 0; turn < MostTurns; turn++)
        {
            OutlierTerms terms = Under(result.Best);
            if (terms.Matches(result.Terms))
            {
                break;
            }

            result = Beside(terms);
        }

        // A shift passes for a unit root (Perron 1989), and the difference that follows all but hides it. So shifts are
        // also sought in levels, and are kept if the tests then find the difference needless.
        int differences = result.Best.Part(0).Differences;
        if (options.Differences is null && differences > 0)
        {
            OutlierTerms terms = Under(WithRootEstimated(result.Best, design));
            bool hasNewShift = Array.Exists(terms.Shocks, shock => shock.IsShift) && !terms.Matches(result.Terms);
            if (hasNewShift && Beside(terms) is { } rival && rival.Best.Part(0).Differences < differences)
            {
                return rival;
            }
        }

        return result;
    }

    /// <summary>The same seasons, with an AR(1) in place of one difference and of the non-seasonal terms.</summary>
    private static ArimaSpecification WithRootEstimated(ArimaSpecification orders, Design design)
    {
        Season[] seasons = [.. Enumerable.Range(1, orders.Structure.Periods.Length - 1).Select(orders.Part)];
        int differences = orders.Part(0).Differences - 1;

        // Two differences take out a slope, as one does with a drift.
        bool hasSlope = orders.HasDrift || orders.Differences.Length == 2;
        return ArimaSpecification.Create(ar: 1, differences, ma: 0, seasons, hasSlope, design);
    }
}
