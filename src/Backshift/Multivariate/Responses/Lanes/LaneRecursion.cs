using static Backshift.Multivariate.LaneVector;

namespace Backshift.Multivariate;

/// <summary>A <see cref="VarRecursion"/> with a model in each lane.</summary>
/// <param name="width">The number of series, K.</param>
/// <param name="lags">The order p.</param>
internal sealed class LaneRecursion(int width, int lags)
{
    /// <summary>For each equation, its rows of Ap down to A1, end to end.</summary>
    private readonly LaneArray equations = new(width * width * lags);

    public void Load(int lane, VarSystem system)
    {
        for (int lag = 1; lag <= lags; lag++)
        {
            double[,] matrix = system.LagMatrices[lag - 1];
            for (int i = 0; i < width; i++)
            {
                int start = ((i * lags) + lags - lag) * width;
                for (int j = 0; j < width; j++)
                {
                    equations[((start + j) * Lanes) + lane] = matrix[i, j];
                }
            }
        }
    }

    /// <summary>Puts a model in each of the first lanes.</summary>
    public void Load(VarSystem[] systems)
    {
        for (int lane = 0; lane < systems.Length; lane++)
        {
            Load(lane, systems[lane]);
        }
    }

    /// <summary>Adds the effect of its lags to each value from a period on. The time before the path is zero.</summary>
    public void Run(LaneArray path, int firstPeriod)
    {
        int reach = width * lags;
        for (int start = firstPeriod * width; start * Lanes < path.Length; start += width)
        {
            int known = Math.Min(reach, start);
            var matrix = new LaneMatrix(new(equations, reach - known), RowStep: reach, Rows: width, Columns: known);
            matrix.AddProduct(new(path, start - known), target: new(path, start));
        }
    }
}
