using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The prediction of the state for the next observation: its mean for each data column, and its covariance P + k P-infinity as k grows without bound.</summary>
internal sealed class KalmanState
{
    public KalmanState(double[][] means, double[,] covariance, double[,]? diffuse)
    {
        Means = means;
        Covariance = covariance;
        DiffuseDirections = diffuse is null ? [] : Semidefinite.Factor(diffuse);
    }

    public double[][] Means { get; }

    public double[,] Covariance { get; }

    /// <summary>P-infinity, or null once the diffuse phase has ended.</summary>
    public double[,]? Diffuse => DiffuseDirections.Length == 0 ? null : Semidefinite.Expand(DiffuseDirections, Covariance.GetLength(0));

    /// <summary>The vectors whose outer products sum to P-infinity.</summary>
    public double[][] DiffuseDirections { get; init; }

    public static KalmanState Load(Saved saved, int size)
    {
        double[,] covariance = saved.Matrix("covariance", size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (covariance[i, i] < 0 || Math.Abs(covariance[i, j] - covariance[j, i]) > 1e-8 * Math.Sqrt(covariance[i, i]) * Math.Sqrt(covariance[j, j]))
                {
                    throw Saved.Damaged("covariance");
                }
            }
        }

        double[][] Vectors(string key, int least, int most) =>
            saved.Numbers(key) is var all && all.Length % size == 0 && all.Length / size >= least && all.Length / size <= most ? [.. all.Chunk(size)] : throw Saved.Damaged(key);
        return new(Vectors("means", 1, Limits.Regressors + 2), covariance, null) { DiffuseDirections = Vectors("diffuse", 0, size) };
    }

    /// <summary>The same uncertainty about other means.</summary>
    public KalmanState WithMeans(params double[][] means) => new(means, Covariance, null) { DiffuseDirections = DiffuseDirections };

    public Saved Save() => new()
    {
        { "means", Means.SelectMany(mean => mean) },
        { "covariance", Covariance },
        { "diffuse", DiffuseDirections.SelectMany(direction => direction) },
    };
}
