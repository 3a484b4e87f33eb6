using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Durbin and Watson's (1950) d, the sum of (e(t) - e(t - 1))^2 over adjacent pairs divided by the sum of e^2, with its
/// p-value against positive correlation. For n observations and k regressors, the p-value is exact under normal errors
/// while n is at most 5,000 and n k^2 at most a million; beyond, it is normal with the exact mean and variance.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<DurbinWatson>))]
public sealed record DurbinWatson : RegressionTest
{
    private const int MostExactRows = 5000;

    /// <summary>Each point of the exact integral takes about n k^2 operations.</summary>
    private const double MostExactWork = 1e6;

    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "durbin-watson";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        double[] residuals = fit.Estimate.Whitened;
        double[][] regressors = fit.Estimate.Jacobian()[..^fit.ArmaCoefficientCount];
        int[] pairs = fit.Estimate.Rows.RowsWithPredecessors();
        int n = residuals.Length;
        int k = regressors.Length;
        RequireObservations(k + 2, n);
        RequirePairs(needed: 2, pairs.Length);

        double d = Statistic(residuals, pairs);
        var distribution = new DurbinWatsonDistribution(regressors, pairs, n, cancellation);
        bool isExact = n <= MostExactRows && (double)n * k * k <= MostExactWork;
        double pValue = isExact ? distribution.Exact(d) : distribution.Normal(d, cancellation);

        string method = isExact ? "exact p" : "normal approximation";
        string gaps = pairs.Length == n - 1 ? "" : $", {Wording.Count(pairs.Length, "adjacent pair")}";
        return new TestResult(Name, d, pValue)
        {
            Alternative = SerialCorrelation,
            Settings = $"{method} against positive correlation{gaps}",
            Warnings = ExogeneityWarnings(fit),
        };
    }

    /// <summary>d, given the rows that have their predecessor.</summary>
    internal static double Statistic(double[] residuals, int[] pairs)
    {
        double squaredChanges = 0;
        foreach (int row in pairs)
        {
            double change = residuals[row] - residuals[row - 1];
            squaredChanges += change * change;
        }

        return squaredChanges / Vectors.Dot(residuals, residuals);
    }
}
