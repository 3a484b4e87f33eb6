using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Elliott, Rothenberg and Stock's (1996) DF-GLS test of a unit root, which has more power than Dickey and Fuller's.
/// The constant, or the line, is estimated from the quasi-differences y(t) - (1 + c / n) y(t - 1), with c = -7, or
/// -13.5 for a line. The statistic is the Dickey-Fuller ratio, with no constant, of what is left. Its p-value is for
/// the length of the series. It is undefined on a series with holes.
/// </summary>
/// <param name="Lags">
/// The number of lagged differences; null takes the best by Ng and Perron's (2001) modified AIC, up to
/// 12 (n / 100)^(1/4), on the series less its least-squares mean or line (Perron and Qu 2007).
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<DickeyFullerGls>))]
public sealed record DickeyFullerGls(int? Lags = null) : UnitRootTest
{
    private const string Name = "df-gls";

    // The local alternatives against which the best test has a power of one half.
    private const double ConstantAlternative = -7;
    private const double TrendAlternative = -13.5;

    internal override string Spelling => Spell(Name, Lags);

    private bool HasTrend => Terms == DeterministicTerms.Trend;

    internal override TestResult Run(
        ReadOnlySpan<double> values,
        int armaCoefficients,
        CancellationToken cancellation
    ) => Run(values, TimeIndex.Count(Math.Max(1, values.Length)), cancellation);

    private protected override TestResult Run(
        ReadOnlySpan<double> values,
        TimeIndex time,
        CancellationToken cancellation
    )
    {
        if (TermCount == 0)
        {
            throw new InputException($"The {Name} test removes a constant or a trend; without either it is adf.");
        }

        int givenLags = Limits.Check($"The number of lags of {Name}", Lags ?? 0, 0, Limits.Regressors);
        RowIndex observed = RowIndex.Observed(values);
        int needed = DickeyFullerRegression.ObservationsNeeded(TermCount, givenLags);
        if (UnbrokenSample.Obstacle(observed, time, needed) is string obstacle)
        {
            return TestResult.Undefined(Name, obstacle);
        }

        ReadOnlySpan<double> series = values.Slice(observed.Periods[0], observed.Count);
        double[] deviations = Detrend(series, root: 0, cancellation);
        if (!RoundingNoise.Varies(deviations, RoundingNoise.SizeInResiduals(series)))
        {
            return TestResult.Undefined(Name, HasTrend ? "the series is a straight line" : "the values do not vary");
        }

        int lags = Lags ?? DickeyFullerRegression.Widest(deviations, 0, cancellation)?.BestLagsByModifiedAic() ?? 0;
        int[] rows = RowIndex.PeriodsWithPredecessors(series, lags + 1);

        // Detrending hides an exact recursion, such as that of a line tested about a constant.
        if (double.IsNaN(new DickeyFullerRegression(series, rows, TermCount, lags, cancellation).LevelRatio()))
        {
            return TestResult.Undefined(Name, FollowsItsPast);
        }

        double root = 1 + ((HasTrend ? TrendAlternative : ConstantAlternative) / series.Length);
        double[] detrended = Detrend(series, root, cancellation);
        double statistic = new DickeyFullerRegression(detrended, rows, termCount: 0, lags, cancellation).LevelRatio();
        return double.IsNaN(statistic)
            ? TestResult.Undefined(Name, FollowsItsPast)
            : Result(statistic, series.Length, lags);
    }

    /// <summary>The series less its deterministic part, as GLS estimates that for AR(1) errors with the root.</summary>
    private double[] Detrend(ReadOnlySpan<double> series, double root, CancellationToken cancellation)
    {
        double[] QuasiDifferences(double[] x) =>
            [.. x.Select((value, t) => t == 0 ? value : value - (root * x[t - 1]))];

        double[] centered = Vectors.Centered(series);
        double[] constant = Vectors.Filled(series.Length, 1);
        double[][] terms = HasTrend ? [constant, [.. constant.Select((_, t) => t + 1.0)]] : [constant];
        var fit = LeastSquares.Fit(Array.ConvertAll(terms, QuasiDifferences), QuasiDifferences(centered), cancellation);
        return LinearCombination.Residuals(centered, terms, fit.Coefficients);
    }

    private TestResult Result(double statistic, int observations, int lags)
    {
        QuantileSurface distribution = UnitRootSurfaces.DickeyFullerGls(HasTrend);
        double pValue = distribution.Below(statistic, observations);
        var result = new TestResult(Name, statistic, pValue)
        {
            Alternative = HasTrend ? "trend stationarity" : "stationarity",
            Settings = $"{TermsInWords}, {Wording.Count(lags, "lag")}{(Lags is null ? " by MAIC" : "")}",
            Lags = lags,
            CriticalValues = distribution.LowerTail(observations),

            // With the lags of the modified AIC the test keeps its size in a short series too.
            Warnings = Lags is null ? [] : WeakEvidence(Name, pValue, observations),
        };
        string center = HasTrend ? "a straight line" : "a constant mean";
        return result.Meaning(
            result.Rejects
                ? $"A unit root is rejected at 5%: the series returns to {center}, and its shocks die out."
                : $"A unit root is not rejected at 5%: the data does not show that the series returns to {center}."
        );
    }
}
