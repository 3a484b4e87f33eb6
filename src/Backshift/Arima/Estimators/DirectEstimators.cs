using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The estimators that need no search: Hannan-Rissanen, Yule-Walker, Burg and moments. Least squares takes out the mean
/// and any regressors, and the ARMA part is estimated from what is left.
/// </summary>
internal static class DirectEstimators
{
    public static ArimaFit Fit(ArimaEquation equation, ArimaMethod method, CancellationToken cancellation)
    {
        double[] point = equation.NewPoint();
        equation.SetLeastSquares(point);
        double[] errors = new ConditionalResiduals(equation, first: 0).Errors(point);

        ArmaEstimate estimate =
            method == ArimaMethod.HannanRissanen
                ? ByHannanRissanen(equation, errors, cancellation)
                : InClosedForm(equation.Structure, method, errors);
        if (!equation.Structure.IsStationary(estimate.Coefficients) || !(estimate.Variance > 0))
        {
            throw new EstimationException(
                $"The {method.Spelling()} estimate of the AR part is not stationary. "
                    + "Difference the series, or use css or ml."
            );
        }

        estimate.Coefficients.CopyTo(point, 0);
        point[^1] = estimate.Variance;
        var covariance = new DirectCovariance(equation, estimate.Coefficients);
        var estimation = new Estimation(equation.Names, point)
        {
            Offered = [CovarianceKind.Classical],
            Bread = covariance.Of(method, estimate.Variance, estimate.Observations),
        };
        FitSummary summary = equation.Summary(method, errors.Length, converged: true);
        summary = summary with { Warnings = estimate.Warnings };
        ArimaFindings findings = ArimaWarnings.OfOtherEstimator(equation, method, point, summary);
        ArimaLikelihood likelihood = equation.Likelihood(conditional: false);
        return equation.ToFit(summary, estimation, findings, likelihood, estimate.Variance);
    }

    private static ArmaEstimate InClosedForm(ArmaStructure structure, ArimaMethod method, double[] errors)
    {
        (double[] coefficients, double variance) = method switch
        {
            ArimaMethod.Burg => MomentEstimators.Burg(errors, structure.Count),
            _ when structure.MaDegree == 0 => MomentEstimators.YuleWalker(errors, structure.Count),
            _ => MomentEstimators.Moments(errors, structure.ArDegree, structure.MaDegree),
        };
        return new ArmaEstimate(coefficients, variance, errors.Length, Warnings: []);
    }

    private static ArmaEstimate ByHannanRissanen(
        ArimaEquation equation,
        double[] errors,
        CancellationToken cancellation
    )
    {
        HannanRissanen.RequireObservations(equation);
        (double[] arma, double[] residuals) = HannanRissanen.Estimate(equation, errors, intercept: false, cancellation);

        List<Warning> warnings = [];
        double varianceFactor = 1;
        foreach (ArmaFactor factor in equation.Structure.Factors)
        {
            if (factor.IsAr || !(ArimaRoots.LargestModulus(factor, arma) > 1))
            {
                continue;
            }

            if (equation.FixedCount(factor) > 0)
            {
                throw new EstimationException(
                    "With the fixed coefficients, the hannan-rissanen estimate of the MA part is not invertible. "
                        + "Use css or ml."
                );
            }

            varianceFactor *= MakeInvertible(factor, arma);
            string message =
                $"The {ArimaRoots.Describe(factor)} estimate was not invertible, "
                + "and its twin with the same autocorrelations is reported. Use css or ml.";
            warnings.Add(new(WarningCode.Boundary, message));
        }

        double variance = Vectors.Dot(residuals, residuals) / residuals.Length * varianceFactor;
        return new ArmaEstimate(arma, variance, residuals.Length, warnings);
    }

    /// <summary>
    /// Replaces an MA factor's roots inside the unit circle by their reciprocals, and returns the factor on the
    /// variance that keeps the autocovariances.
    /// </summary>
    private static double MakeInvertible(ArmaFactor factor, double[] arma)
    {
        Complex[] roots = ArimaRoots.Of(factor, arma);
        double varianceFactor = 1;
        for (int i = 0; i < roots.Length; i++)
        {
            if (roots[i].Magnitude > 1)
            {
                varianceFactor *= Math.Pow(roots[i].Magnitude, 2);
                roots[i] = Complex.Reciprocal(roots[i]);
            }
        }

        ArimaRoots.SetMaRoots(factor, roots, arma);
        return varianceFactor;
    }

    /// <summary>An estimate of the ARMA part, with the number of observations that its last step used.</summary>
    private sealed record ArmaEstimate(
        double[] Coefficients,
        double Variance,
        int Observations,
        List<Warning> Warnings
    );
}
