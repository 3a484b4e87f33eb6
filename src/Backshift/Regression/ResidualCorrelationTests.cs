using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The two-sided t test of the slope of e(t) on e(t - 1), with no constant.</summary>
public sealed record ResidualT : RegressionTest
{
    private protected override string Name => "residual-t";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation)
    {
        (double slope, double error, int pairs) = FirstOrder(estimate);
        return new TestResult(Name, slope / error, 2 * Tails.StudentT(Math.Abs(slope / error), pairs - 1))
        {
            DegreesOfFreedom = pairs - 1,
            Alternative = "serial correlation",
            Settings = $"slope {Wording.Number(slope, 4)} over {Wording.Count(pairs, "adjacent pair")}",
            Warnings = UnlessStrictlyExogenous(fit),
        };
    }
}

/// <summary>Durbin's h = r sqrt(n / (1 - n v)), for the slope r of e(t) on e(t - 1) and the classical variance v of the coefficient of y(t - 1), summed over the terms that hold it. Two-sided, normal.</summary>
public sealed record DurbinH : RegressionTest
{
    private protected override string Name => "durbin-h";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation)
    {
        double[] shares = fit.Data.FirstLagShares;
        int n = estimate.Rows.Count;
        if (Vectors.Largest(shares) == 0 || estimate.Method != EstimationMethod.Ols)
        {
            throw new InputException($"The {Name} test needs least squares with lag({fit.Formula.Response.Text},1) among the terms. Use breusch-godfrey or durbin-f.");
        }

        (double slope, _, int pairs) = FirstOrder(estimate);
        double[,] bread = Matrices.Select(estimate.Estimation.Bread!, [.. Enumerable.Range(0, shares.Length)]);
        double variance = Matrices.Quadratic(bread, shares) * estimate.Estimation.Dispersion;
        double rest = 1 - (n * variance), h = slope * Math.Sqrt(n * (pairs / (n - 1.0)) / rest);
        return rest > 0
            ? new TestResult(Name, h, 2 * Tails.Normal(Math.Abs(h))) { Alternative = "serial correlation", Settings = $"two-sided, {Wording.Count(pairs, "adjacent pair")}" }
            : TestResult.Undefined(Name, "n times the variance of the lagged response's coefficient exceeds 1, so the root is negative; durbin-f has no such gap");
    }
}

/// <summary>
/// The Box-Pierce test corrected for regressors that are only predetermined: n r' (I - Phi)^-1 r, where Phi = E'X (X'X)^-1 X'E / (n s^2)
/// for the matrix E of lagged residuals (Hayashi 2000).
/// </summary>
/// <param name="Lags">The number of autocorrelations.</param>
public sealed record ModifiedBoxPierce(int Lags = 4) : RegressionTest
{
    private protected override string Name => "modified-box-pierce";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation)
    {
        if (fit.Formula.Instruments is not null || fit.ArmaCoefficientCount > 0)
        {
            throw new InputException($"The {Name} test takes neither instruments nor estimated ARMA errors. Use breusch-godfrey.");
        }

        double[] residuals = estimate.Whitened;
        double[][] lagged = LaggedResiduals(estimate, Lags), basis = LeastSquares.Fit(estimate.Slopes(), residuals, cancellation).Basis;
        int n = residuals.Length;
        double[] r = Vectors.Scaled(InstrumentalVariables.Coordinates(lagged, residuals), 1 / Vectors.Dot(residuals, residuals));
        double[,] explained = Matrices.CrossProducts(Array.ConvertAll(lagged, column =>
        {
            cancellation.ThrowIfCancellationRequested();
            return InstrumentalVariables.Coordinates(basis, column);
        }), cancellation);

        // A gap takes products out of r(j), and their share out of its variance.
        double Share(int lag)
        {
            cancellation.ThrowIfCancellationRequested();
            return Enumerable.Range(0, n).Count(row => estimate.Rows.Earlier(row, lag) >= 0) / (double)(n - lag);
        }

        return Matrices.Inverse(Matrices.Create(Lags, Lags, (i, j) => (i == j ? Share(i + 1) : 0) - (explained[i, j] / (n * estimate.Variance)))) is { } weight
            ? TestResult.ChiSquare(Name, n * Matrices.Quadratic(weight, r), Lags, "serial correlation", Wording.Count(Lags, "lag"))
            : TestResult.Undefined(Name, "I - Phi is not positive definite; breusch-godfrey has no such gap");
    }
}
