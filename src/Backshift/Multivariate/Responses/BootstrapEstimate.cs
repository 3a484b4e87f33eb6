using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>The model as it is fitted to the data, or to one bootstrap sample.</summary>
/// <param name="Regression">The regression that it comes from.</param>
/// <param name="Equations">The coefficients, in the order of <see cref="ErrorCorrectionLayout"/>.</param>
/// <param name="Covariance">The covariance of the residuals, divided by n.</param>
/// <param name="Impact">Its lower Cholesky factor.</param>
internal sealed record BootstrapEstimate(
    ReducedRankRegression Regression,
    double[][] Equations,
    double[,] Covariance,
    double[,] Impact
)
{
    /// <summary>The estimates at a rank; null where the residuals are collinear.</summary>
    public static BootstrapEstimate? Of(ReducedRankRegression regression, int rank)
    {
        double[,] covariance = regression.Covariance(rank);
        double[,]? impact = Matrices.Cholesky(covariance);
        return impact is null ? null : new(regression, regression.Coefficients(rank), covariance, impact);
    }
}
