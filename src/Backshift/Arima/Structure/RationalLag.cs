using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A term (num0 + num1 L + ...) / (1 - den1 L - ...) x. Once each lag of x is divided by the denominator, the model is
/// linear in the numerator.
/// </summary>
/// <param name="Term">The term as it was typed.</param>
/// <param name="Columns">The places of the numerator's lags among the regressors.</param>
/// <param name="Denominator">The place of the denominator among the parameters.</param>
/// <param name="Presample">The value at which x is taken to have stood before the first row.</param>
internal sealed record RationalLag(string Term, int[] Columns, ArmaFactor Denominator, double Presample)
{
    /// <summary>The names of the denominator's coefficients.</summary>
    public IEnumerable<string> Names =>
        Enumerable.Range(1, Denominator.Order).Select(j => Invariant($"{Term}[den{j}]"));

    /// <summary>
    /// The rational terms among regressors. Their denominators follow the ARMA and linear coefficients.
    /// </summary>
    public static RationalLag[] Of(ArimaSpecification specification, Regressor[] regressors)
    {
        if (!Array.Exists(regressors, column => column.DenominatorOrder > 0))
        {
            return [];
        }

        var terms = Enumerable
            .Range(0, regressors.Length)
            .Where(j => regressors[j].DenominatorOrder > 0)
            .GroupBy(j => regressors[j].Term.Text);
        bool differenced = specification.Differences.Length > 0;
        int offset = specification.Structure.Count + specification.DeterministicCount + regressors.Length;

        List<RationalLag> lags = [];
        foreach (IGrouping<string, int> term in terms)
        {
            int[] columns = [.. term];
            Regressor oldest = regressors[columns[^1]];
            var denominator = new ArmaFactor(IsAr: true, oldest.DenominatorOrder, Period: 1, offset);
            lags.Add(new RationalLag(term.Key, columns, denominator, PresampleOf(oldest, differenced)));
            offset = denominator.End;
        }

        return [.. lags];
    }

    /// <summary>
    /// Where x stood before the first row: at zero, or for a series of levels at its first value. From zero such a
    /// series would enter with a huge step, and the estimate of the denominator would mostly fit that.
    /// </summary>
    /// <param name="oldest">The term's longest lag of x.</param>
    /// <param name="differenced">Whether the model is differenced.</param>
    public static double PresampleOf(Regressor oldest, bool differenced)
    {
        bool isLevel = differenced || oldest.Values.All(x => x > 0) || oldest.Values.All(x => x < 0);
        return isLevel ? oldest.Values.FirstOrDefault() : 0;
    }

    /// <summary>The filters of every column of the terms, before the first row.</summary>
    public static RationalFilter[] Starts(RationalLag[] lags, double[] parameters) =>
        [.. lags.SelectMany(lag => lag.Columns.Select(column => lag.Start(column, parameters)))];

    /// <summary>
    /// The filter of one column before the first row: at rest, with the input at <see cref="Presample"/>.
    /// </summary>
    public RationalFilter Start(int column, double[] parameters)
    {
        double[] denominator = Denominator.Polynomial(parameters);

        // A zero input rests at zero even where the denominator has a unit root.
        double atRest = Presample == 0 ? 0 : Presample / denominator.Sum();
        return new RationalFilter(column, denominator, Vectors.Filled(Denominator.Order, atRest));
    }
}
