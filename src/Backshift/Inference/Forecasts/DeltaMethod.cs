using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Carries the error of the coefficients into forecasts, to first order. Where the forecasts have the Jacobian G in
/// coefficients whose covariance is V, that error adds G V G' to their own covariance.
/// </summary>
internal static class DeltaMethod
{
    /// <summary>The step of the central differences, in standard errors, so that units do not matter.</summary>
    private const double Step = 1e-3;

    /// <summary>Adds g' V g to each period's variance, with the gradient g found by central differences.</summary>
    /// <param name="variances">The variances of the forecasts.</param>
    /// <param name="coefficients">The estimates and their covariance.</param>
    /// <param name="means">The forecasts at any coefficients.</param>
    public static void AddVariances(double[] variances, CoefficientTable coefficients, Func<double[], double[]> means)
    {
        if (!coefficients.HasCovariance)
        {
            throw new InputException(
                "The coefficients have no standard errors, so their uncertainty cannot be added to a forecast."
            );
        }

        double[] estimates = [.. coefficients.Select(coefficient => coefficient.Estimate)];
        double[] steps = [.. estimates.Select((_, i) => Step * Math.Sqrt(coefficients.Matrix[i, i]))];
        AddVariances(variances, coefficients, Derivatives.Jacobian(means, estimates, steps));
    }

    /// <summary>Adds g' V g to each period's variance.</summary>
    /// <param name="variances">The variances of the forecasts.</param>
    /// <param name="coefficients">The estimates and their covariance.</param>
    /// <param name="jacobian">For each coefficient, the derivative of each period's forecast.</param>
    public static void AddVariances(double[] variances, CoefficientTable coefficients, double[][] jacobian)
    {
        var gradient = new double[jacobian.Length];
        for (int h = 0; h < variances.Length; h++)
        {
            for (int i = 0; i < gradient.Length; i++)
            {
                gradient[i] = jacobian[i][h];
            }

            // Rounding can take the quadratic form of a singular covariance just below zero.
            variances[h] += Math.Max(0, Matrices.Quadratic(coefficients.Matrix, gradient));
        }
    }

    /// <summary>Adds the diagonal of (G F)(G F)' to the variances, given the <see cref="Effects"/> G F.</summary>
    public static void AddVariances(double[] variances, double[][] effects)
    {
        foreach (double[] effect in effects)
        {
            for (int h = 0; h < variances.Length; h++)
            {
                variances[h] += effect[h] * effect[h];
            }
        }
    }

    /// <summary>
    /// How the forecasts move with each independent part of the coefficients' error: the columns of G F, where
    /// V = F F'. Sums and simulated paths need this form, since it keeps the covariance between periods.
    /// </summary>
    /// <param name="fit">A fit that has a covariance.</param>
    /// <param name="means">The forecasts at any parameters, in the order of <see cref="Estimation.Values"/>.</param>
    public static double[][] Effects(Fit fit, Func<double[], double[]> means)
    {
        return Array.ConvertAll(Semidefinite.Factor(fit.Coefficients.Matrix), DerivativeAlong);

        double[] DerivativeAlong(double[] direction)
        {
            double[] MeansAfterStep(double[] step)
            {
                double[] parameters = [.. fit.Estimation.Values];
                Vectors.AddScaled(parameters, direction, step[0]);
                return means(parameters);
            }

            return Derivatives.Jacobian(MeansAfterStep, point: [0], steps: [Step])[0];
        }
    }
}
