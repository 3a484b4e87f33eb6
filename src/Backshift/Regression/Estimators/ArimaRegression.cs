using Backshift.Arima;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Maximum likelihood and nonlinear least squares, which are the ARIMA family's estimators with no differences, read as
/// a regression.
/// </summary>
internal static class ArimaRegression
{
    public static RegressionEstimate Fit(RegressionData data, RegressionModel model, CancellationToken cancellation)
    {
        ArmaErrors order = model.ErrorOrder;
        ArimaFit arima = AsArima(model, data.Design.Formula).FitTo(data.Design.Table, cancellation);
        RequireErrors(arima, data.Design);

        Estimation estimation = ParameterPermutation.FromArima(arima.Coefficients.Count, order).Apply(arima.Estimation);
        double[] standardized = arima.StandardizedResiduals.Array;
        var rows = RowIndex.Observed(standardized);
        double[] whitened = Vectors.Scaled(standardized.At(rows.Periods), Math.Sqrt(arima.InnovationVariance));

        int[] armaPlaces = [.. Enumerable.Range(estimation.Names.Length - order.Count, order.Count)];
        double[] arma = estimation.Values.At(armaPlaces);
        bool[] isFixed = Array.ConvertAll(armaPlaces, estimation.IsFixed);
        var errorJacobian = new ErrorJacobian(order, arma, isFixed, whitened, rows);

        EstimationMethod method = model.Estimator.ToEstimationMethod();
        return new RegressionEstimate(method, estimation, rows, whitened, arima.InnovationVariance, Jacobian)
        {
            ErrorJacobian = errorJacobian,
            OneStepErrors = arima.Residuals.Array.At(rows.Periods),
            LogLikelihood = arima.LogLikelihood,
            Converged = arima.Converged,
            Warnings = arima.Summary.Warnings,
            UnderlyingArima = arima,
        };

        double[][] Jacobian()
        {
            double[][] ofMean = new MeanJacobian(data.Design, estimation).FreeColumns().EachAt(rows.Periods);
            if (order.Count > 0)
            {
                ofMean = Array.ConvertAll(ofMean, ErrorTransform.Exact(order, arma, rows).Apply);
            }

            return [.. ofMean, .. errorJacobian.Columns()];
        }
    }

    /// <summary>Refuses a fit that leaves nothing, or only rounding noise, to the errors' process.</summary>
    private static void RequireErrors(ArimaFit arima, Design design)
    {
        double shockSize = Math.Sqrt(arima.InnovationVariance);
        if (shockSize == 0 || ResponseRounding.Explains(design, shockSize))
        {
            throw RegressionEstimate.NoErrorsToModel();
        }
    }

    private static ArimaModel AsArima(RegressionModel model, Formula formula) =>
        new(model.ErrorOrder.Ar, 0, model.ErrorOrder.Ma)
        {
            Formula = formula,
            Method = model.Estimator == RegressionMethod.Nls ? ArimaMethod.Css : ArimaMethod.Ml,
            Fixed = model.Fixed,
            Covariance = model.Covariance,
        };
}
