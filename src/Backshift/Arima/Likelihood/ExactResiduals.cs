using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The exact one-step errors over their standard deviations, whose sum of squares is y' Omega^-1 y.</summary>
/// <param name="likelihood">What filters the sample.</param>
/// <param name="withDeterminant">
/// Whether they are multiplied by |Omega|^(1/2n), which makes their least squares point the maximum of the likelihood
/// (Ansley 1979).
/// </param>
internal sealed class ExactResiduals(ArimaLikelihood likelihood, bool withDeterminant) : IResiduals
{
    public double[]? At(double[] point)
    {
        if (likelihood.Filter(point) is not { } filtered)
        {
            return null;
        }

        double scale = 1;
        if (withDeterminant)
        {
            double meanLogVariance = Vectors.Mean(Array.ConvertAll(filtered.Variances, Math.Log));
            scale = Math.Exp(meanLogVariance / 2);
        }

        IEnumerable<double> residuals = filtered.Innovations.Zip(filtered.Variances, (innovation, variance) =>
            scale * innovation / Math.Sqrt(variance)
        );
        return [.. residuals.Where(residual => !double.IsNaN(residual))];
    }

    public double[][] Jacobian(double[] point)
    {
        // The residuals do not depend on the innovation variance, which is last.
        double[] steps = likelihood.Steps(point);
        steps[^1] = 0;

        double[] infeasible = Vectors.Filled(At(point)!.Length, double.NaN);
        return Derivatives.Jacobian(moved => At(moved) ?? infeasible, point, steps);
    }
}
