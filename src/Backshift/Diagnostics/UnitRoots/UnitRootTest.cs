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

    private const double SignificanceLevel = 0.05;

    private protected UnitRootTest() { }

    /// <summary>The deterministic part of the series; a constant by default.</summary>
    public DeterministicTerms Terms { get; init; }

    private protected string TermsInWords =>
        Terms switch
        {
            DeterministicTerms.Constant => "constant",
            DeterministicTerms.Trend => "trend",
            _ => "no constant",
        };

    /// <summary>The number of regressors that the deterministic part takes.</summary>
    private protected int TermCount =>
        Terms switch
        {
            DeterministicTerms.None => 0,
            DeterministicTerms.Constant => 1,
            DeterministicTerms.Trend => 2,
            _ => throw new InputException("The deterministic terms must be none, a constant or a trend."),
        };

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation) =>
        throw new InputException(
            "The p-values of unit-root and stationarity tests do not hold for the residuals of a fit. "
                + "Test the series itself."
        );

    /// <summary>Schwert's (1989) rule for a number of lags: the whole part of factor (n / 100)^(1/4).</summary>
    private protected static int SchwertLags(int factor, int observations) =>
        (int)(factor * Math.Pow(observations / 100.0, 0.25));

    private protected static string LagsInWords(int lags, bool byAic) =>
        Wording.Count(lags, "lag") + (byAic ? " by AIC" : "");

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
            return TestResult.Undefined(name, "the series follows its own past exactly");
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
            const string WeakEvidence =
                "With fewer than 100 observations, the rejection of a unit root is weak evidence: "
                + "adf and phillips-perron reject far too often where the steps have a negative moving average.";
            return [new Warning(WarningCode.SmallSample, WeakEvidence)];
        }

        return [];
    }
}
