using Backshift.Numerics;

namespace Backshift.Panel;

/// <summary>
/// A regression that aids another estimator: by least squares or, given instruments, by two stages. It passes over
/// collinear columns.
/// </summary>
/// <param name="Solution">Least squares on the regressors, or on their first-stage fits.</param>
/// <param name="Residuals">y - X b, for the regressors themselves.</param>
internal sealed record AuxiliaryFit(LeastSquares Solution, double[] Residuals)
{
    public double SumOfSquares => Vectors.Dot(Residuals, Residuals);

    public static AuxiliaryFit Of(
        double[][] columns,
        double[] response,
        double[][]? instruments,
        CancellationToken cancellation
    )
    {
        if (instruments is null)
        {
            LeastSquares direct = LeastSquares.Fit(columns, response, cancellation);
            return new AuxiliaryFit(direct, direct.Residuals);
        }

        double[][] basis = LeastSquares.Fit(instruments, response, cancellation).Basis;
        double[][] fitted = Array.ConvertAll(columns, column => Projection.Onto(basis, column));
        LeastSquares second = LeastSquares.Fit(fitted, response, cancellation);
        return new AuxiliaryFit(second, LinearCombination.Residuals(response, columns, second.Coefficients));
    }
}
