using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Phillips and Perron's Z(t) test of a unit root. It corrects the t ratio of the Dickey-Fuller regression, which has no lagged differences, by the
/// residuals' variance g and long-run variance w: t sqrt(g / w) - (w - g) n se / (2 s sqrt(w)). The p-value is MacKinnon's, for the number of rows.
/// </summary>
/// <param name="Lags">The number of lags in the long-run variance, with Bartlett's weights; null takes the whole part of 4 (n / 100)^(1/4).</param>
public sealed record PhillipsPerron(int? Lags = null) : UnitRootTest
{
    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        const string Name = "phillips-perron";
        int[] rows = Observations.RowsWithLags(values, 1);
        int n = rows.Length, lags = Limits.Check("The number of lags of phillips-perron", Lags ?? (int)(4 * Math.Pow(n / 100.0, 0.25)), 0, Limits.Lag);
        RequireObservations(Name, Math.Max(TermCount + 4, lags + 2), n + Math.Min(1, Vectors.Observed(values)));
        LeastSquares regression = Regress(values, rows, lags: 0, cancellation);
        double[] residuals = new RowIndex(rows).Spread(regression.Residuals, values.Length, absent: 0);
        double variance = regression.SumOfSquares / n, longRun = Autocorrelations.BartlettSum(residuals, lags) / n;
        double statistic = (LevelRatio(regression, values) * Math.Sqrt(variance / longRun)) - ((longRun - variance) * n * Math.Sqrt(regression.InverseCrossProducts[TermCount, TermCount] / longRun) / 2);
        Warning? doubt = Vectors.Dot(residuals, residuals.AsSpan(1)) / regression.SumOfSquares < -Math.Max(0.1, 2 / Math.Sqrt(n))
            ? new(WarningCode.InvalidTest, $"The residuals of the {Name} test are negatively correlated, and then it rejects a unit root far too often. Trust adf.")
            : null;
        return double.IsNaN(statistic) ? TestResult.Undefined(Name, "the series follows its own past exactly") : Tau(Name, statistic, n, Wording.Count(lags, "lag"), doubt);
    }
}
