using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// Runs a vector autoregression along a path that holds all the series of one period side by side, and then those of
/// the next. The p periods before a value are then one stretch of memory, and each equation is one inner product.
/// </summary>
internal sealed class VarRecursion
{
    /// <summary>For each equation, its rows of Ap down to A1, end to end.</summary>
    private readonly double[][] equations;

    public VarRecursion(VarSystem system)
    {
        int width = system.Width;
        equations = new double[width][];
        for (int i = 0; i < width; i++)
        {
            equations[i] = new double[width * system.Lags];
            for (int lag = 1; lag <= system.Lags; lag++)
            {
                double[,] matrix = system.LagMatrices[lag - 1];
                for (int j = 0; j < width; j++)
                {
                    equations[i][((system.Lags - lag) * width) + j] = matrix[i, j];
                }
            }
        }
    }

    /// <summary>Adds the effect of its lags to each value from a period on. The time before the path is zero.</summary>
    public void Run(double[] path, int firstPeriod)
    {
        int width = equations.Length;
        int reach = equations[0].Length;
        for (int start = firstPeriod * width; start < path.Length; start += width)
        {
            int known = Math.Min(reach, start);
            ReadOnlySpan<double> past = path.AsSpan(start - known, known);
            for (int i = 0; i < width; i++)
            {
                path[start + i] += Vectors.Dot(equations[i].AsSpan(reach - known), past);
            }
        }
    }
}
