using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// A fit as a linear regression with white-noise errors: its residuals on their derivatives by the estimated
/// coefficients (the Gauss-Newton regression of Davidson and MacKinnon 1993). After least squares those are the
/// regressors. The columns are made orthonormal, so that no test depends on their units or origins.
/// </summary>
internal sealed class LinearizedFit
{
    private LinearizedFit(Fit fit, RowIndex rows, double[] residuals, OrthonormalBasis regressors)
    {
        Fit = fit;
        Rows = rows;
        Residuals = Vectors.Scaled(residuals, 1 / Vectors.Unit(residuals));
        Regressors = regressors;
    }

    public Fit Fit { get; }

    public RowIndex Rows { get; }

    /// <summary>The residuals, in a unit near the largest.</summary>
    public double[] Residuals { get; }

    public OrthonormalBasis Regressors { get; }

    /// <summary>Null where the regressors are their own instruments.</summary>
    public OrthonormalBasis? Instruments { get; init; }

    /// <summary>The effects that were taken out of the rows beforehand, which cost degrees of freedom.</summary>
    public int Absorbed { get; init; }

    /// <summary>The covariance of least squares that answers to the fit's own.</summary>
    public Covariance Covariance
    {
        get
        {
            if (!Fit.IsRobust)
            {
                return CovarianceKind.Classical;
            }

            return Fit.Covariance.Kind == CovarianceKind.Sandwich ? CovarianceKind.HC0 : Fit.Covariance;
        }
    }

    public static LinearizedFit Of(RegressionFit fit, CancellationToken cancellation)
    {
        RegressionEstimate estimate = fit.Estimate;
        return new(fit, estimate.Rows, estimate.Whitened, new OrthonormalBasis(estimate.Jacobian(), cancellation))
        {
            Instruments = fit.HasInstruments ? new OrthonormalBasis(fit.Data.InstrumentColumns(), cancellation) : null,
        };
    }

    /// <summary>A panel's two stages, on the rows from which its effects have been removed.</summary>
    public static LinearizedFit Of(Fit fit, TwoStageLeastSquares stages, CancellationToken cancellation)
    {
        var regressors = new OrthonormalBasis(stages.Data.Columns.At(stages.Free), cancellation);
        return new(fit, stages.Data.Rows, stages.SecondStage.Residuals, regressors)
        {
            Instruments = new OrthonormalBasis(stages.Instruments, cancellation),
            Absorbed = stages.Data.Absorbed,
        };
    }

    /// <summary>The fit must have maximised its likelihood.</summary>
    public static LinearizedFit Of(ArimaFit fit, CancellationToken cancellation)
    {
        var likelihood = (PredictionErrorLikelihood)fit.Estimation.Likelihood!.Until(cancellation);
        (double[] errors, double[][] jacobian) = likelihood.Linearize(fit.Estimation.Values);
        var regressors = new OrthonormalBasis(jacobian.At(EstimatedPlaces(fit)), cancellation);
        return new(fit, RowIndex.Observed(fit.StandardizedResiduals.Values), errors, regressors);
    }

    /// <summary>The places of the coefficients that are neither fixed nor pinned at a boundary.</summary>
    public static int[] EstimatedPlaces(Fit fit) =>
        [.. Enumerable.Range(0, fit.Coefficients.Count).Where(place => !fit.Estimation.IsHeld(place))];
}
