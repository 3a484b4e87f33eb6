using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// -(b - theta)' W (b - theta) / 2: minus half the squared distance from the estimates b, in the inverse W of their
/// covariance. It stands in for a likelihood, so that its maximum is the minimum-distance estimate.
/// </summary>
internal sealed class DistanceCriterion(double[] estimates, double[,] weights) : ILikelihood
{
    public double Value(double[] parameters) => -0.5 * Matrices.Quadratic(weights, Differences(parameters));

    /// <summary>The gradient, as the scores of a single observation.</summary>
    public double[][] Scores(double[] parameters)
    {
        double[] gradient = Matrices.Multiply(weights, Differences(parameters));
        return Array.ConvertAll(gradient, derivative => new[] { derivative });
    }

    public double[,] ExpectedInformation(double[] parameters) => weights;

    private double[] Differences(double[] parameters) =>
        [.. estimates.Zip(parameters, (estimate, parameter) => estimate - parameter)];
}
