using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The moving-average form of a vector autoregression, y(t) = Psi(0) u(t) + Psi(1) u(t-1) + ..., where Psi(0) = I and
/// Psi(h) = A1 Psi(h-1) + ... + Ap Psi(h-p). In each matrix a row is a series and a column is a shock.
/// </summary>
internal static class MovingAverage
{
    /// <summary>Psi(0) to Psi(steps).</summary>
    public static double[][,] Weights(VarSystem system, int steps) =>
        AsMatrices(Paths(system, Matrices.Identity(system.Width), steps));

    /// <summary>Theta(h) = Psi(h) P from step 0, where P is the lower Cholesky factor of the covariance.</summary>
    public static double[][,] Responses(VarSystem system, int steps) =>
        AsMatrices(Paths(system, Impact(system), steps));

    /// <summary>
    /// The lower Cholesky factor of the covariance, whose columns are the effects of the shocks at once.
    /// </summary>
    public static double[,] Impact(VarSystem system) =>
        Matrices.Cholesky(system.Covariance)
        ?? throw new EstimationException(
            "The residuals of the series are collinear, so their shocks cannot be parted."
        );

    /// <summary>For each shock, the effects on all the series at step 0, then those at step 1, and so on.</summary>
    public static double[][] Paths(VarSystem system, double[,] impact, int steps)
    {
        int width = system.Width;
        var recursion = new VarRecursion(system);
        var paths = new double[width][];
        for (int shock = 0; shock < width; shock++)
        {
            paths[shock] = new double[(steps + 1) * width];
            for (int series = 0; series < width; series++)
            {
                paths[shock][series] = impact[series, shock];
            }

            recursion.Run(paths[shock], firstPeriod: 1);
        }

        return paths;
    }

    private static double[][,] AsMatrices(double[][] paths)
    {
        int width = paths.Length;
        double[,] At(int step) =>
            Matrices.Create(width, width, (series, shock) => paths[shock][(step * width) + series]);
        return [.. Enumerable.Range(0, paths[0].Length / width).Select(At)];
    }
}
