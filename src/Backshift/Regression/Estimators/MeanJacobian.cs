using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The derivatives of the regression part by its coefficients, in every period. A linear term's is its own column. For
/// a rational term N(L) / D(L) x, they are the lags of x / D(L) and of N(L) x / D(L)^2.
/// </summary>
internal sealed class MeanJacobian(Design design, Estimation estimation)
{
    /// <summary>A column for each coefficient that was estimated.</summary>
    public double[][] FreeColumns()
    {
        List<Derivative> derivatives = [];
        if (design.HasConstant)
        {
            derivatives.Add(new Derivative(Place: 0, Vectors.Filled(design.Length, 1)));
        }

        foreach (IGrouping<string, Regressor> term in design.Regressors.GroupBy(column => column.Term.Text))
        {
            derivatives.AddRange(OfTerm(term.Key, [.. term]));
        }

        return [.. derivatives.Where(column => !estimation.IsFixed(column.Place)).Select(column => column.Values)];
    }

    /// <summary>
    /// The input divided by D(L), from rest, as the filter started in the fit. The level at rest is taken out before
    /// the filter, and put back divided by D(1).
    /// </summary>
    /// <param name="input">The input; a missing value counts as the level at rest.</param>
    /// <param name="denominator">D(L).</param>
    /// <param name="presample">The level of the input before the sample.</param>
    private static double[] FilterFromRest(double[] input, double[] denominator, double presample)
    {
        double[] deviations = Array.ConvertAll(input, value => double.IsNaN(value) ? 0 : value - presample);
        double[] output = Polynomials.Divide(deviations, denominator, input.Length);
        if (presample != 0)
        {
            Vectors.AddScaled(output, Vectors.Filled(input.Length, presample), 1 / denominator.Sum());
        }

        return output;
    }

    /// <summary>The derivatives by the coefficients of the numerator, and then by those of any denominator.</summary>
    private IEnumerable<Derivative> OfTerm(string term, Regressor[] columns)
    {
        int denominatorOrder = columns[0].DenominatorOrder;
        int[] numeratorPlaces = Array.ConvertAll(columns, column => Place(column.Name));
        int[] denominatorPlaces =
        [
            .. Enumerable.Range(1, denominatorOrder).Select(lag => Place(Invariant($"{term}[den{lag}]"))),
        ];
        double[] numerator = estimation.Values.At(numeratorPlaces);
        double[] denominator = Polynomials.Factor(estimation.Values.At(denominatorPlaces), sign: -1);
        double inputAtRest = denominatorOrder == 0 ? 0 : RationalLag.PresampleOf(columns[^1], differenced: false);

        var output = new double[design.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            double[] filtered = FilterFromRest(columns[i].Values, denominator, inputAtRest);
            Vectors.AddScaled(output, filtered, numerator[i]);
            yield return new Derivative(numeratorPlaces[i], filtered);
        }

        double outputAtRest = inputAtRest == 0 ? 0 : inputAtRest * numerator.Sum() / denominator.Sum();
        for (int lag = 1; lag <= denominatorOrder; lag++)
        {
            double[] lagged = [.. Vectors.Filled(lag, outputAtRest), .. output[..^lag]];
            yield return new Derivative(denominatorPlaces[lag - 1], FilterFromRest(lagged, denominator, outputAtRest));
        }
    }

    private int Place(string name) => CoefficientTable.Find(estimation.Names, name);

    /// <summary>The derivative by the coefficient at a place.</summary>
    private readonly record struct Derivative(int Place, double[] Values);
}
