using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// A test between a unit root and stationarity. It tests a series, not the residuals of a fit, for which its p-values
/// do not hold.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<UnitRootTest>))]
public abstract record UnitRootTest : SeriesTest
{
    /// <summary>In a shorter series the tests reject too often.</summary>
    private protected const int AdequateSample = 100;

    /// <summary>A p-value this small is strong evidence even in such a series.</summary>
    private const double DecisivePValue = 0.001;

    private protected const double SignificanceLevel = 0.05;

    private protected const string FollowsItsPast = "the series follows its own past exactly";

    private protected UnitRootTest() { }

    private protected UnitRootTest(DeterministicTerms terms) => Terms = terms;

    /// <summary>The deterministic part of the series; a constant by default.</summary>
    public DeterministicTerms Terms { get; init; }

    /// <summary>The name with the lags and the variant that were chosen, as in adf:4:trend.</summary>
    internal abstract string Spelling { get; }

    /// <summary>The same test for the differences, in which a trend has become a constant.</summary>
    internal virtual UnitRootTest ForDifferences =>
        Terms == DeterministicTerms.Trend ? this with { Terms = DeterministicTerms.Constant } : this;

    private protected string TermsInWords => InWords(Terms);

    /// <summary>The number of regressors that the deterministic part takes.</summary>
    private protected int TermCount =>
        Terms switch
        {
            DeterministicTerms.None => 0,
            DeterministicTerms.Constant => 1,
            DeterministicTerms.Trend => 2,
            _ => throw new InputException("The deterministic terms must be none, a constant or a trend."),
        };

    internal static string InWords(DeterministicTerms terms) =>
        terms switch
        {
            DeterministicTerms.Constant => "constant",
            DeterministicTerms.Trend => "trend",
            _ => "no constant",
        };

    internal static string LagsInWords(int lags, bool byAic) => Wording.Count(lags, "lag") + (byAic ? " by AIC" : "");

    /// <summary>The warning, where it is due, that a rejection in a short series may be false.</summary>
    internal static Warning[] WeakEvidence(string name, double pValue, int observations)
    {
        string message =
            Invariant($"With fewer than {AdequateSample} observations, the rejection by {name} is weak evidence: ")
            + "it rejects too often where the steps are serially correlated, or their lags are chosen from the data.";
        bool isWeak = observations < AdequateSample && pValue is > DecisivePValue and < SignificanceLevel;
        return isWeak ? [new Warning(WarningCode.SmallSample, message)] : [];
    }

    /// <summary>Whether a result of this test speaks for stationarity at 5%; null where it is undefined.</summary>
    internal virtual bool? FindsStationarity(TestResult result) => result.PValue is null ? null : result.Rejects;

    /// <summary>The result, which is undefined where the test refuses the series.</summary>
    internal TestResult RunOrExplain(double[] values, TimeIndex time, CancellationToken cancellation)
    {
        try
        {
            return RunDated(values, time, cancellation);
        }
        catch (InputException refusal)
        {
            string name = Spelling.Split(':')[0];
            return new TestResult(name, null, null) { Warnings = [new(WarningCode.Undefined, refusal.Message)] };
        }
    }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation) =>
        throw new InputException(
            "The p-values of unit-root and stationarity tests do not hold for the residuals of a fit. "
                + "Test the series itself."
        );

    /// <summary>Schwert's (1989) rule for a number of lags: the whole part of factor (n / 100)^(1/4).</summary>
    internal static int SchwertLags(int factor, int observations) =>
        (int)(factor * Math.Pow(observations / 100.0, 0.25));

    private protected static string Spell(string name, int? lags, string? variant) =>
        name + (lags is null ? "" : Invariant($":{lags}")) + (variant is null ? "" : $":{variant}");

    private protected string Spell(string name, int? lags) =>
        Spell(name, lags, variant: Terms == DeterministicTerms.Constant ? null : Wording.Kebab(Terms));

    /// <summary>The result for a statistic with Dickey and Fuller's distribution.</summary>
    /// <param name="name">The test's name.</param>
    /// <param name="statistic">The t ratio; NaN where the regression fits exactly.</param>
    /// <param name="rows">The number of rows of the regression.</param>
    /// <param name="lags">The number of lags.</param>
    /// <param name="byAic">Whether AIC chose that number.</param>
    /// <param name="warningIfRejected">A reason of the test's own to distrust a rejection.</param>
    private protected TestResult DickeyFullerResult(
        string name,
        double statistic,
        int rows,
        int lags,
        bool byAic,
        Warning? warningIfRejected = null
    )
    {
        if (double.IsNaN(statistic))
        {
            return TestResult.Undefined(name, FollowsItsPast);
        }

        double pValue = DickeyFullerDistribution.Probability(statistic, Terms, rows);
        CriticalValues critical = DickeyFullerDistribution.CriticalValues(Terms, rows);
        string settings = $"{TermsInWords}, {LagsInWords(lags, byAic)}";
        return new TestResult(name, statistic, pValue)
        {
            Alternative = Terms == DeterministicTerms.Trend ? "trend stationarity" : "stationarity",
            Settings = $"{settings}, 5% point {Wording.Number(critical.FivePercent, digits: 3)}",
            ShownSettings = settings,
            Lags = lags,
            CriticalValues = critical,
            Warnings = Warnings(name, pValue, rows, warningIfRejected),
        };
    }

    private static Warning[] Warnings(string name, double pValue, int rows, Warning? warningIfRejected)
    {
        if (rows < DickeyFullerDistribution.FewestRows)
        {
            string tooShort =
                Invariant($"The {name} test has fewer than {DickeyFullerDistribution.FewestRows} rows, ")
                + "so its p-value is rough and it has little power.";
            return [new Warning(WarningCode.SmallSample, tooShort)];
        }

        bool rejects = pValue < SignificanceLevel;
        if (rejects && warningIfRejected is not null)
        {
            return [warningIfRejected];
        }

        if (rejects && rows < AdequateSample && pValue > DecisivePValue)
        {
            const string Weak =
                "With fewer than 100 observations, the rejection of a unit root is weak evidence: "
                + "adf and phillips-perron reject far too often where the steps have a negative moving average.";
            return [new Warning(WarningCode.SmallSample, Weak)];
        }

        return [];
    }
}
