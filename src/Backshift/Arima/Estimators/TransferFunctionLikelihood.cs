using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Exact maximum likelihood for a model with rational lags. Its denominators cannot be concentrated out, so
/// Gauss-Newton moves all the coefficients at once, on <see cref="ExactResiduals"/>.
/// </summary>
internal static class TransferFunctionLikelihood
{
    /// <summary>The step of the Hessian's differences, in standard errors.</summary>
    private const double HessianStep = 2e-3;

    public static ArimaFit Fit(ArimaEquation equation, CancellationToken cancellation)
    {
        ArimaLikelihood likelihood = equation.Likelihood(conditional: false);
        ArimaLikelihood stoppable = likelihood.Until(cancellation);
        EquationOptimum best = Maximize(equation, stoppable, cancellation);
        double[] point = best.Point;
        double[] errors = new ExactResiduals(stoppable, withDeterminant: false).At(point)!;
        double variance = Vectors.Dot(errors, errors) / errors.Length;
        point[^1] = variance;

        // Where the Hessian fails, factors at the boundary are held in turn, so that the rest get standard errors.
        bool[] held = [.. equation.IsFixed, false];
        double[,]? bread = InverseHessian(stoppable, point, held);
        IEnumerable<ArmaFactor> denominators = equation.Rationals.Select(lag => lag.Denominator);
        foreach (ArmaFactor factor in equation.Structure.Factors.Concat(denominators))
        {
            if (bread is null && ArimaRoots.IsAtBoundary(factor, point))
            {
                held.AsSpan(factor.Range).Fill(true);
                bread = InverseHessian(stoppable, point, held);
            }
        }

        var estimation = new Estimation(equation.Names, point)
        {
            Offered = ExactMaximumLikelihood.Covariances,
            Bread = bread,
            Scores = () => likelihood.Scores(point),
            Likelihood = likelihood,
            Held = held,
        };
        FitSummary summary = equation.Summary(ArimaMethod.Ml, errors.Length, best.Converged);
        summary = summary with { LogLikelihood = stoppable.Value(point) };
        ArimaFindings findings = ArimaWarnings.OfOtherEstimator(equation, ArimaMethod.Ml, point, summary);
        return equation.ToFit(summary, estimation, findings, likelihood, variance);
    }

    private static EquationOptimum Maximize(
        ArimaEquation equation,
        ArimaLikelihood likelihood,
        CancellationToken cancellation
    )
    {
        var residuals = new ExactResiduals(likelihood, withDeterminant: true);
        var search = new StableSearch(equation, residuals, stationary: true, cancellation);
        EquationOptimum first = search.Best(new EquationStarts(equation, cancellation).ForExact());

        // At the final denominators, the full search of the ARMA part may find a higher maximum than this one did.
        double[]? other = ExactMaximumLikelihood.MaximumAtDenominators(equation, first.Point, cancellation);
        return other is null ? first : search.Best([first.Point, other]);
    }

    /// <summary>
    /// Differences the likelihood along axes that make the expected information the identity, since nearly collinear
    /// coefficients would magnify the error of plain differences. Null where either matrix is singular.
    /// </summary>
    private static double[,]? InverseHessian(ArimaLikelihood likelihood, double[] point, bool[] held)
    {
        int[] free = [.. Enumerable.Range(0, point.Length).Where(i => !held[i])];
        double[,] information = Matrices.Select(likelihood.ExpectedInformation(point), free);
        if (Matrices.Inverse(information) is not { } covariance)
        {
            return null;
        }

        if (Matrices.Cholesky(covariance, tolerance: 0) is not { } lower)
        {
            return null;
        }

        double[,] toPlaces = Matrices.Create(point.Length, free.Length, (i, j) => free[j] == i ? 1 : 0);
        double[,] axes = Matrices.Multiply(toPlaces, lower);
        double Objective(double[] along)
        {
            double[] moved = Matrices.Multiply(axes, along);
            Vectors.AddScaled(moved, point, 1);
            return -likelihood.Value(moved);
        }

        double[] origin = new double[free.Length];
        double[,] hessian = Derivatives.Hessian(Objective, origin, Vectors.Filled(free.Length, HessianStep));
        double[,]? inverse = Matrices.Inverse(hessian);
        return inverse is null ? null : Matrices.Sandwich(axes, inverse);
    }
}
