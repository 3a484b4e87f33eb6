using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// Phillips and Perron's (1988) Z(t) test of a unit root. It corrects the t ratio of the Dickey-Fuller regression,
/// which has no lagged differences, by the residuals' variance g and long-run variance w:
/// t sqrt(g / w) - (w - g) n se / (2 s sqrt(w)), where se is the lagged level's standard error and s the regression's.
/// The p-value is MacKinnon's, for the number of rows.
/// </summary>
/// <param name="Lags">
/// The number of lags in the long-run variance, with Bartlett's weights; null takes the whole part of
/// 4 (n / 100)^(1/4).
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<PhillipsPerron>))]
public sealed record PhillipsPerron(int? Lags = null) : UnitRootTest
{
    private const string Name = "phillips-perron";

    /// <summary>A negative autocorrelation of the residuals that is weaker than this does little harm.</summary>
    private const double HarmlessCorrelation = 0.1;

    internal override string Spelling => Spell(Name, Lags);

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        int[] rows = RowIndex.PeriodsWithPredecessors(values, lags: 1);
        int n = rows.Length;
        int lags = Lags ?? SchwertLags(factor: 4, n);
        Limits.Check("The number of lags of phillips-perron", lags, 0, Limits.Lag);
        RequireObservations(Name, needed: Math.Max(TermCount + 4, lags + 2), UsableObservations(values, rows, lags: 1));

        var regression = new DickeyFullerRegression(values, rows, TermCount, lags: 0, cancellation);
        double[] residuals = new RowIndex(rows).Spread(regression.Residuals, values.Length, absent: 0);
        double variance = regression.SumOfSquares / n;
        double longRunVariance = Autocorrelations.BartlettSum(residuals, lags) / n;

        double rescaledRatio = regression.LevelRatio() * Math.Sqrt(variance / longRunVariance);
        double bias =
            (longRunVariance - variance) * n * Math.Sqrt(regression.LevelVarianceFactor / longRunVariance) / 2;
        double autocorrelation = Autocorrelations.FirstLaggedProduct(residuals) / regression.SumOfSquares;
        Warning? warning = NegativeCorrelationWarning(autocorrelation, n);
        return DickeyFullerResult(Name, rescaledRatio - bias, n, lags, byAic: false, warning);
    }

    private static Warning? NegativeCorrelationWarning(double autocorrelation, int rows)
    {
        const string RejectsTooOften =
            $"The residuals of the {Name} test are negatively correlated, "
            + "and then it rejects a unit root far too often. Trust adf.";
        double twoStandardErrors = 2 / Math.Sqrt(rows);
        bool isHarmful = autocorrelation < -Math.Max(HarmlessCorrelation, twoStandardErrors);
        return isHarmful ? new Warning(WarningCode.InvalidTest, RejectsTooOften) : null;
    }
}
