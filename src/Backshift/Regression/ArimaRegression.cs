using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>Maximum likelihood and nonlinear least squares, which are the ARIMA family's estimators with no differences, read as a regression.</summary>
internal static class ArimaRegression
{
    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        ArmaErrors order = model.ErrorOrder;
        ArimaFit engine = new ArimaModel(order.Ar, 0, order.Ma)
        {
            Formula = data.Design.Formula,
            Method = model.Estimator == RegressionMethod.Nls ? ArimaMethod.Css : ArimaMethod.Ml,
            Fixed = model.Fixed,
            Covariance = model.Covariance,
        }.Fit(data.Design.Table, cancellation);
        Estimation estimation = new Rotation(engine.Coefficients.Count, order.Count).Of(engine.Estimation);
        if (engine.InnovationVariance == 0)
        {
            throw new InputException("The regressors fit the response exactly, which leaves no errors to model. Use least squares.");
        }

        double[] standardized = engine.StandardizedResiduals.Array;
        var rows = RowIndex.Observed(standardized);
        double[] whitened = Vectors.Scaled(RegressionData.Pick(standardized, rows.Periods), Math.Sqrt(engine.InnovationVariance));
        int k = estimation.Names.Length - order.Count;
        var filter = new ErrorFilter(order, estimation.Values[k..(k + order.Count)], rows, exact: true);
        bool IsFixed(int i) => estimation.IsFixed(k + i);
        double[][] Slopes() =>
        [
            .. MeanSlopes(data.Design, estimation).Where(slope => !estimation.IsFixed(slope.Place))
                .Select(slope => RegressionData.Pick(slope.Values, rows.Periods)).Select(column => order.Count == 0 ? column : filter.Apply(column)),
            .. filter.Slopes(whitened, rows, IsFixed),
        ];
        return new RegressionEstimate(model.Estimator.ToEstimationMethod(), estimation, rows, whitened, engine.InnovationVariance, Slopes)
        {
            LaterSlopes = later => filter.LaterSlopes(whitened, rows, IsFixed, later),
            OneStep = RegressionData.Pick(engine.Residuals.Array, rows.Periods),
            LogLikelihood = engine.LogLikelihood,
            Converged = engine.Converged,
            Warnings = engine.Summary.Warnings,
            Engine = engine,
        };
    }

    /// <summary>The derivative of the regression part by each coefficient. For N(L) / D(L) x, these are the lags of x / D and of N x / D^2.</summary>
    private static IEnumerable<(int Place, double[] Values)> MeanSlopes(Design design, Estimation estimation)
    {
        int Place(string name) => CoefficientTable.Find(estimation.Names, name);
        if (design.HasConstant)
        {
            yield return (0, Vectors.Filled(design.Length, 1));
        }

        foreach (IGrouping<string, Regressor> term in design.Regressors.GroupBy(column => column.Term.Text))
        {
            int[] places = [.. Enumerable.Range(1, term.First().DenominatorOrder).Select(j => Place(Invariant($"{term.Key}[den{j}]")))];
            double[] denominator = Polynomials.Factor(RegressionData.Pick(estimation.Values, places), -1), total = new double[design.Length];

            // The filter starts at rest, as it did in the fit; so the level at rest is taken out before it, and put back divided by D(1).
            double rest = places.Length == 0 ? 0 : RationalLag.PresampleOf(term.Last(), differenced: false);
            foreach (Regressor column in term)
            {
                double[] filtered = Polynomials.Divide(Array.ConvertAll(column.Values, value => double.IsNaN(value) ? 0 : value - rest), denominator, design.Length);
                Vectors.AddScaled(filtered, Vectors.Filled(design.Length, rest), rest == 0 ? 0 : 1 / denominator.Sum());
                Vectors.AddScaled(total, filtered, estimation.Values[Place(column.Name)]);
                yield return (Place(column.Name), filtered);
            }

            double before = rest == 0 ? 0 : rest * term.Sum(column => estimation.Values[Place(column.Name)]) / denominator.Sum();
            for (int j = 0; j < places.Length; j++)
            {
                double[] slope = [.. new double[j + 1], .. Polynomials.Divide(Array.ConvertAll(total, value => value - before), denominator, design.Length - j - 1)];
                yield return (places[j], Array.ConvertAll(slope, value => value + (before == 0 ? 0 : before / denominator.Sum())));
            }
        }
    }
}
