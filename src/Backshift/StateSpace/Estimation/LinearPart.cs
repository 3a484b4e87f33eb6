using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>The part of a forecast's error that is linear in the errors of the estimated coefficients.</summary>
internal static class LinearPart
{
    /// <summary>The step of a central difference in a coefficient, in its standard errors.</summary>
    private const double RelativeStep = 1e-3;

    /// <summary>
    /// Adds to each forecast's variance g' V g, for the gradient g of its mean in the fit's coefficients and their
    /// covariance V (the delta method).
    /// </summary>
    public static void AddCoefficientVariance(Fit fit, Func<double[], double[]> means, double[] variances)
    {
        double[,] covariance = fit.Coefficients.Matrix;
        if (covariance.Cast<double>().Any(double.IsNaN))
        {
            throw new InputException(
                "The coefficients have no standard errors, so their uncertainty cannot be added to a forecast."
            );
        }

        double[] estimates = [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)];
        double[] steps = [.. estimates.Select((_, i) => RelativeStep * Math.Sqrt(covariance[i, i]))];
        double[][] jacobian = Derivatives.Jacobian(means, estimates, steps);
        for (int h = 0; h < variances.Length; h++)
        {
            double[] gradient = Array.ConvertAll(jacobian, derivatives => derivatives[h]);
            variances[h] += Matrices.Quadratic(covariance, gradient);
        }
    }
}
