using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The augmented Dickey-Fuller test of a unit root (Said and Dickey 1984): the t ratio of y(t - 1) in the regression of
/// the difference on it, the deterministic terms and lagged differences. Rows that need a missing value are left out.
/// The p-value is MacKinnon's, for the number of rows.
/// </summary>
/// <param name="Lags">
/// The number of lagged differences; null takes the best by AIC on one common sample, up to 12 (n / 100)^(1/4).
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<AugmentedDickeyFuller>))]
public sealed record AugmentedDickeyFuller(int? Lags = null) : UnitRootTest
{
    private const string Name = "adf";

    /// <summary>The most cells that the search for the lags may hold. It binds only past about 100,000 rows.</summary>
    private const int MostCells = 10_000_000;

    /// <summary>That limit never cuts the search below this many lags.</summary>
    private const int FewestLagsSearched = 4;

    private const int RowsPerCoefficient = 3;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        int lags = Lags ?? ChooseLags(values, cancellation);
        Limits.Check("The number of lags of adf", lags, 0, Limits.Regressors);

        // The last lagged difference reaches one period further back.
        int[] rows = RowIndex.PeriodsWithPredecessors(values, lags + 1);
        RequireObservations(Name, needed: (2 * lags) + TermCount + 4, UsableObservations(values, rows, lags + 1));

        var regression = new DickeyFullerRegression(values, rows, TermCount, lags, cancellation);
        return DickeyFullerResult(Name, regression.LevelRatio(), rows.Length, lags, byAic: Lags is null);
    }

    private int ChooseLags(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        int n = Vectors.CountObserved(values);
        int affordable = Math.Max(FewestLagsSearched, MostCells / Math.Max(1, n));
        int rowsWithoutLags = RowIndex.PeriodsWithPredecessors(values, lags: 1).Length;
        for (int most = Math.Min(SchwertLags(factor: 12, n), affordable); most > 0; most--)
        {
            // Lags cost rows in a short series, and many more where values are missing.
            int[] rows = RowIndex.PeriodsWithPredecessors(values, most + 1);
            bool keepsHalfTheRows = 2 * rows.Length >= rowsWithoutLags;
            int coefficients = TermCount + 1 + most;
            if (keepsHalfTheRows && rows.Length >= RowsPerCoefficient * coefficients)
            {
                return new DickeyFullerRegression(values, rows, TermCount, most, cancellation).BestLagsByAic();
            }
        }

        return 0;
    }
}
