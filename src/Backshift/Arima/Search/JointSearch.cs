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

        JointSearch result = Beside(OutlierTerms.None(design));
        for (int turn = 0; turn < MostTurns; turn++)
        {
            OutlierTerms terms = OutlierTerms.Find(design, result.Best, design.Regressors, cancellation);
            if (terms.Matches(result.Terms))
            {
                break;
            }

            result = Beside(terms);
        }

        return result;
    }
}
