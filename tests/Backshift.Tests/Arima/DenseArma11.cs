using Backshift.Numerics;

namespace Backshift.Tests.Arima;

/// <summary>The textbook's closed forms and dense algebra for an ARMA(1,1) with unit shocks.</summary>
internal sealed record DenseArma11(double Ar, double Ma)
{
    public double Autocovariance(int lag)
    {
        if (lag == 0)
        {
            return (1 + (2 * Ar * Ma) + (Ma * Ma)) / (1 - (Ar * Ar));
        }

        double first = (1 + (Ar * Ma)) * (Ar + Ma) / (1 - (Ar * Ar));
        return first * Math.Pow(Ar, Math.Abs(lag) - 1);
    }

    /// <summary>The inverse of the covariance matrix of so many consecutive values.</summary>
    public double[,] Precision(int size) =>
        Matrices.Inverse(Matrices.Create(size, size, (i, j) => Autocovariance(i - j)))!;

    /// <summary>
    /// The best linear predictor of the sum of the values at <paramref name="times"/>, and the variance of its error,
    /// given the values from time 0 on.
    /// </summary>
    public (double Mean, double Variance) PredictSum(double[] observed, params int[] times)
    {
        double CovarianceWithSum(int t) => times.Sum(time => Autocovariance(time - t));
        double[] covariances = [.. Enumerable.Range(0, observed.Length).Select(CovarianceWithSum)];
        double[] weights = Matrices.Multiply(Precision(observed.Length), covariances);
        double varianceOfSum = times.Sum(CovarianceWithSum);
        return (Vectors.Dot(weights, observed), varianceOfSum - Vectors.Dot(weights, covariances));
    }
}
