using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The exact one-step errors over their standard deviations, whose sum of squares is y' Omega^-1 y. <paramref name="withDeterminant"/> multiplies
/// them by |Omega|^(1/2n), which makes their least squares point the maximum of the likelihood (Ansley 1979).
/// </summary>
internal sealed class ExactResiduals(ArimaLikelihood likelihood, bool withDeterminant) : IResiduals
{
    public double[]? At(double[] point)
    {
        if (likelihood.Filter(point) is not var (errors, variances, _))
        {
            return null;
        }

        double scale = withDeterminant ? Math.Exp(Vectors.Mean(Array.ConvertAll(variances, Math.Log)) / 2) : 1;
        return [.. errors.Zip(variances, (error, variance) => scale * error / Math.Sqrt(variance)).Where(value => !double.IsNaN(value))];
    }

    public double[][] Jacobian(double[] point)
    {
        double[] infeasible = Vectors.Filled(At(point)!.Length, double.NaN);
        return Derivatives.Jacobian(moved => At(moved) ?? infeasible, point, [.. likelihood.Steps(point)[..^1], 0]);
    }
}
