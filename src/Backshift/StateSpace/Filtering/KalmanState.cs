using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.StateSpace;

/// <summary>
/// The prediction of the state for the next observation: its mean for each data column, and its covariance
/// P + kappa P-infinity as kappa grows without bound.
/// </summary>
internal sealed class KalmanState
{
    /// <summary>How far the correlations on the two sides of a saved covariance's diagonal may differ.</summary>
    private const double SymmetryTolerance = 1e-8;

    /// <summary>One mean for the response, one for a constant, and one for each regressor.</summary>
    private const int MostMeans = Limits.Regressors + 2;

    public KalmanState(double[][] means, double[,] covariance, double[][] diffuseDirections)
    {
        Means = means;
        Covariance = covariance;
        DiffuseDirections = diffuseDirections;
    }

    public double[][] Means { get; }

    /// <summary>P, the finite part of the covariance.</summary>
    public double[,] Covariance { get; }

    /// <summary>P-infinity, or null once the diffuse phase has ended.</summary>
    public double[,]? Diffuse =>
        DiffuseDirections.Length == 0 ? null : Semidefinite.Expand(DiffuseDirections, Covariance.GetLength(0));

    /// <summary>The vectors whose outer products sum to P-infinity.</summary>
    public double[][] DiffuseDirections { get; }

    public static KalmanState Load(DocumentNode saved, int size)
    {
        double[,] covariance = LoadCovariance(saved, size);
        double[][] means = LoadVectors(saved, "means", size, fewest: 1, MostMeans);
        double[][] directions = LoadVectors(saved, "diffuse", size, fewest: 0, most: size);
        return new KalmanState(means, covariance, directions);
    }

    /// <summary>The same uncertainty about other means.</summary>
    public KalmanState WithMeans(params double[][] means) => new(means, Covariance, DiffuseDirections);

    public DocumentNode Save() =>
        new()
        {
            { "means", Means.SelectMany(mean => mean) },
            { "covariance", Covariance },
            { "diffuse", DiffuseDirections.SelectMany(direction => direction) },
        };

    private static double[,] LoadCovariance(DocumentNode saved, int size)
    {
        double[,] covariance = saved.Matrix("covariance", size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double asymmetry = Math.Abs(covariance[i, j] - covariance[j, i]);
                double tolerance = SymmetryTolerance * Math.Sqrt(covariance[i, i]) * Math.Sqrt(covariance[j, j]);
                if (covariance[i, i] < 0 || asymmetry > tolerance)
                {
                    throw DocumentNode.Damaged("covariance");
                }
            }
        }

        return covariance;
    }

    /// <summary>Reads vectors of the state's size that were saved end to end.</summary>
    private static double[][] LoadVectors(DocumentNode saved, string key, int size, int fewest, int most)
    {
        double[] entries = saved.Numbers(key);
        int count = entries.Length / size;
        if (entries.Length % size != 0 || count < fewest || count > most)
        {
            throw DocumentNode.Damaged(key);
        }

        return [.. entries.Chunk(size)];
    }
}
