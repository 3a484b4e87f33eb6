using Backshift.Data;
using Backshift.Inference;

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

    internal override string Spelling => Spell(Name, Lags);

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        int lags = Lags ?? DickeyFullerRegression.Widest(values, TermCount, cancellation)?.BestLagsByAic() ?? 0;
        Limits.Check("The number of lags of adf", lags, 0, Limits.Regressors);

        // The last lagged difference reaches one period further back.
        int[] rows = RowIndex.PeriodsWithPredecessors(values, lags + 1);
        RequireObservations(Name, needed: (2 * lags) + TermCount + 4, UsableObservations(values, rows, lags + 1));

        var regression = new DickeyFullerRegression(values, rows, TermCount, lags, cancellation);
        return DickeyFullerResult(Name, regression.LevelRatio(), rows.Length, lags, byAic: Lags is null);
    }
}
