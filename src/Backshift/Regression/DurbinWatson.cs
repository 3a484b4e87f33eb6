using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Durbin and Watson's d, the sum of (e(t) - e(t - 1))^2 over adjacent pairs divided by the sum of e^2, with its p-value against positive correlation.
/// That is exact for normal errors up to 5,000 observations and a million for n k^2; beyond, it is normal with the exact mean and variance.
/// </summary>
public sealed record DurbinWatson : RegressionTest
{
    private const int MostExactRows = 5000;
    private const double MostExactWork = 1e6;

    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "durbin-watson";

    private protected override TestResult Run(RegressionFit fit, RegressionEstimate estimate, CancellationToken cancellation)
    {
        double[] residuals = estimate.Whitened;
        double[][] slopes = estimate.Slopes()[..^fit.ArmaCoefficientCount];
        int[] pairs = RegressionData.Preceded(estimate.Rows, 1);
        int n = residuals.Length, k = slopes.Length;
        Require(k + 2, n);
        Require(2, pairs.Length, "adjacent pairs");
        double d = pairs.Sum(row => (residuals[row] - residuals[row - 1]) * (residuals[row] - residuals[row - 1])) / Vectors.Dot(residuals, residuals);
        var distribution = new DurbinWatsonDistribution(slopes, pairs, n, cancellation);
        bool exact = n <= MostExactRows && (double)n * k * k <= MostExactWork;
        return new TestResult(Name, d, exact ? distribution.Exact(d) : distribution.Normal(d, cancellation))
        {
            Alternative = "serial correlation",
            Settings = $"{(exact ? "exact p" : "normal approximation")} against positive correlation{(pairs.Length == n - 1 ? "" : $", {Wording.Count(pairs.Length, "adjacent pair")}")}",
            Warnings = UnlessStrictlyExogenous(fit),
        };
    }
}
