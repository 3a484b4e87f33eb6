using Backshift.Numerics;

namespace Backshift.Tests.Estimators;

/// <summary>The textbook's dense algebra for an ARMA(1,1) with unit shocks.</summary>
internal static class Dense
{
    public static double Autocovariance(double ar, double ma, int lag) =>
        (lag == 0 ? 1 + (2 * ar * ma) + (ma * ma) : (1 + (ar * ma)) * (ar + ma) * Math.Pow(ar, Math.Abs(lag) - 1)) / (1 - (ar * ar));

    public static double[,] Omega(double ar, double ma, int size) => Matrices.Create(size, size, (i, j) => Autocovariance(ar, ma, i - j));

    /// <summary>The weights on observations 0 to size - 1 of the best linear predictor of the sum over the given times, and its error variance.</summary>
    public static (double[] Weights, double Variance) Predict(double ar, double ma, int size, params int[] times)
    {
        double[] cross = [.. Enumerable.Range(0, size).Select(t => times.Sum(time => Autocovariance(ar, ma, time - t)))];
        double[] weights = Matrices.Multiply(Matrices.Inverse(Omega(ar, ma, size))!, cross);
        return (weights, times.Sum(a => times.Sum(b => Autocovariance(ar, ma, a - b))) - Vectors.Dot(weights, cross));
    }
}
