using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>
/// Zivot and Andrews' (1992) test of a unit root against stationarity about a line that breaks once, at an unknown
/// time: the least Dickey-Fuller ratio over all times of the break. <see cref="TestResult.Time"/> is the first period
/// after that break. The p-value is for the length of the series. It is undefined on a series with holes.
/// </summary>
/// <remarks>Its <see cref="UnitRootTest.Terms"/> are always a trend.</remarks>
/// <param name="Lags">
/// The number of lagged differences; null takes those of <see cref="AugmentedDickeyFuller"/> with a trend.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<ZivotAndrews>))]
public sealed record ZivotAndrews(int? Lags = null) : UnitRootTest(DeterministicTerms.Trend)
{
    private const string Name = "zivot-andrews";

    /// <summary>The constant, the trend and the two terms of a break.</summary>
    private const int MostTerms = 4;

    /// <summary>A break that leaves fewer periods than this on one side may be no more than an outlier.</summary>
    private const int ShortestRegime = 3;

    /// <summary>What may change at the break; the level by default.</summary>
    public TrendBreak Break { get; init; }

    internal override string Spelling =>
        Spell(Name, Lags, variant: Break == TrendBreak.Level ? null : Wording.Kebab(Break));

    internal override UnitRootTest ForDifferences => this with { Break = TrendBreak.Level };

    private string BreakInWords =>
        Break switch
        {
            TrendBreak.Level => "level",
            TrendBreak.Slope => "slope",
            _ => "level and slope",
        };

    /// <summary>Tests a series, and dates the break by its calendar. On a span the periods count from 1.</summary>
    public TestResult Run(Series series, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(series);
        return RunDated(series.Values, series.Time, cancellation);
    }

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
        if (Terms != DeterministicTerms.Trend || !Enum.IsDefined(Break))
        {
            throw new InputException($"The {Name} test always has a trend, with a break in its level, slope or both.");
        }

        int givenLags = Limits.Check($"The number of lags of {Name}", Lags ?? 0, 0, Limits.Regressors);
        RowIndex observed = RowIndex.Observed(values);
        int needed = DickeyFullerRegression.ObservationsNeeded(MostTerms, givenLags);
        if (UnbrokenSample.Obstacle(observed, time, needed) is string obstacle)
        {
            return TestResult.Undefined(Name, obstacle);
        }

        int lags = Lags ?? DickeyFullerRegression.Widest(values, TermCount, cancellation)?.BestLagsByAic() ?? 0;
        int[] rows = RowIndex.PeriodsWithPredecessors(values, lags + 1);
        var unbroken = new DickeyFullerRegression(values, rows, TermCount, lags, cancellation);
        if (double.IsNaN(unbroken.LevelRatio()))
        {
            return TestResult.Undefined(Name, RoundingNoise.Varies(values) ? FollowsItsPast : "the values do not vary");
        }

        (double statistic, int row) = new BreakSearch(unbroken, Break, cancellation).LeastRatio();
        if (!double.IsFinite(statistic))
        {
            return TestResult.Undefined(Name, $"but for one break, {FollowsItsPast}");
        }

        bool isAtEnd = Math.Min(row, rows.Length - row) < ShortestRegime;
        return Result(statistic, observed.Count, lags, time.Label(rows[row]), isAtEnd).At(time, rows[row]);
    }

    private TestResult Result(double statistic, int observations, int lags, string time, bool isAtEnd)
    {
        const string AtEnd =
            $"The break of the {Name} test is at an end of the sample, where it cannot be told from an outlier.";

        // The least of many ratios nears its limit as the root of the sample size grows.
        double rootSize = Math.Sqrt(observations);
        QuantileSurface distribution = UnitRootSurfaces.ZivotAndrews(Break);
        double pValue = distribution.Below(statistic, rootSize);
        Warning[] endWarnings = isAtEnd && pValue < SignificanceLevel ? [new(WarningCode.InvalidTest, AtEnd)] : [];
        var result = new TestResult(Name, statistic, pValue)
        {
            Alternative = "stationarity with a break",
            Settings = $"{BreakInWords}, {LagsInWords(lags, byAic: Lags is null)}",
            Lags = lags,
            CriticalValues = distribution.LowerTail(rootSize),
            Warnings = [.. WeakEvidence(Name, pValue, observations), .. endWarnings],
        };
        return result.Meaning(
            result.Rejects
                ? $"A unit root with no break is rejected at 5%, "
                    + $"in favour of a line with a new {BreakInWords} from {time}."
                : $"A unit root is not rejected at 5%, even if the line may take a new {BreakInWords}. "
                    + $"The time {time} comes closest, and is no evidence of a break."
        );
    }
}
