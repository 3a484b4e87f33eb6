using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The Box-Pierce test corrected for regressors that are only predetermined: n r' (I - Phi)^-1 r, where
/// Phi = E'X (X'X)^-1 X'E / (n s^2) for the matrix E of lagged residuals (Hayashi 2000).
/// </summary>
/// <param name="Lags">The number of autocorrelations.</param>
[JsonConverter(typeof(BackshiftJsonConverter<ModifiedBoxPierce>))]
public sealed record ModifiedBoxPierce(int Lags = 4) : RegressionTest
{
    private protected override string Name => "modified-box-pierce";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        if (fit.HasInstruments || fit.ArmaCoefficientCount > 0)
        {
            throw new InputException(
                $"The {Name} test takes neither instruments nor estimated ARMA errors. Use breusch-godfrey."
            );
        }

        double[] residuals = fit.Estimate.Whitened;
        double[][] lagged = LaggedResiduals(fit.Estimate, Lags);
        double[,]? weight = Matrices.Inverse(AutocorrelationCovariance(fit.Estimate, lagged, cancellation));
        if (weight is null)
        {
            return TestResult.Undefined(Name, "I - Phi is not positive definite; breusch-godfrey has no such gap");
        }

        double[] products = Projection.InnerProducts(lagged, residuals);
        double[] autocorrelations = Vectors.Scaled(products, 1 / Vectors.Dot(residuals, residuals));
        double statistic = residuals.Length * Matrices.Quadratic(weight, autocorrelations);
        return TestResult.ChiSquare(Name, statistic, Lags, SerialCorrelation, Wording.Count(Lags, "lag"));
    }

    /// <summary>I - Phi, which is n times the covariance of the residuals' autocorrelations.</summary>
    private static double[,] AutocorrelationCovariance(
        RegressionEstimate estimate,
        double[][] lagged,
        CancellationToken cancellation
    )
    {
        double[][] basis = LeastSquares.Fit(estimate.Jacobian(), estimate.Whitened, cancellation).Basis;
        double[,] explained = Matrices.CrossProducts(Array.ConvertAll(lagged, Coordinates), cancellation);
        double scale = estimate.Rows.Count * estimate.Variance;
        double[,] covariance = Matrices.Create(lagged.Length, lagged.Length, (i, j) => -explained[i, j] / scale);
        for (int i = 0; i < lagged.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            covariance[i, i] += ShareOfPairs(estimate.Rows, lag: i + 1);
        }

        return covariance;

        double[] Coordinates(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return Projection.InnerProducts(basis, column);
        }
    }

    /// <summary>A gap takes products out of an autocorrelation, and their share out of its variance.</summary>
    private static double ShareOfPairs(RowIndex rows, int lag)
    {
        int pairs = Enumerable.Range(0, rows.Count).Count(row => rows.Earlier(row, lag) >= 0);
        return pairs / (double)(rows.Count - lag);
    }
}
