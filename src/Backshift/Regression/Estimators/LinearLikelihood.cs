using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The likelihood of y = X b + e with normal white-noise errors, -(n log(2 pi sigma2) + e'e / sigma2) / 2. Its
/// parameters are the coefficients and then sigma2.
/// </summary>
internal sealed class LinearLikelihood(double[][] columns, double[] response) : ILikelihood
{
    public double Value(double[] parameters)
    {
        double sigma2 = parameters[^1];
        double[] errors = LinearCombination.Residuals(response, columns, parameters);
        return -0.5 * ((errors.Length * Math.Log(2 * Math.PI * sigma2)) + (Vectors.Dot(errors, errors) / sigma2));
    }

    /// <summary>x e / sigma2 for the coefficients, and (e^2 / sigma2^2 - 1 / sigma2) / 2 for the variance.</summary>
    public double[][] Scores(double[] parameters)
    {
        double precision = 1 / parameters[^1];
        double[] errors = LinearCombination.Residuals(response, columns, parameters);
        double[] weights = Vectors.Scaled(errors, precision);
        double[] ofVariance = Array.ConvertAll(weights, weight => 0.5 * ((weight * weight) - precision));
        return [.. columns.EachWeightedBy(weights), ofVariance];
    }

    /// <summary>Block diagonal, with X'X / sigma2 and n / (2 sigma2^2).</summary>
    public double[,] ExpectedInformation(double[] parameters)
    {
        int k = columns.Length;
        double sigma2 = parameters[^1];
        double[,] products = Matrices.CrossProducts(columns);
        double[,] information = Matrices.Create(k + 1, k + 1, (i, j) => i < k && j < k ? products[i, j] / sigma2 : 0);
        information[k, k] = response.Length / (2 * sigma2 * sigma2);
        return information;
    }
}
