using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Kwiatkowski, Phillips, Schmidt and Shin's (1992) test, whose null hypothesis is stationarity about a level or a
/// trend: the sum of the squared partial sums of the residuals, over n^2 times their long-run variance. The p-value is
/// that of the limiting distribution, computed and not read from a table.
/// </summary>
/// <param name="Lags">
/// The number of lags in the long-run variance, with Bartlett's weights; null takes the whole part of 3 sqrt(n) / 13.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<Kpss>))]
public sealed record Kpss(int? Lags = null) : UnitRootTest
{
    private const string Name = "kpss";

    // The statistic's 5% points.
    private const double LevelCriticalValue = 0.463;
    private const double TrendCriticalValue = 0.146;

    // Dickey and Fuller's 5% points of n (1 - rho).
    private const double LevelCoefficientCriticalValue = 14.1;
    private const double TrendCoefficientCriticalValue = 21.8;

    // Kwiatkowski, Phillips, Schmidt and Shin's table 1.
    private static readonly CriticalValues LevelCriticalValues = new(0.739, LevelCriticalValue, 0.347);
    private static readonly CriticalValues TrendCriticalValues = new(0.216, TrendCriticalValue, 0.119);

    internal override string Spelling => Spell(Name, Lags);

    private bool HasTrend => Terms == DeterministicTerms.Trend;

    private double CriticalValue => HasTrend ? TrendCriticalValue : LevelCriticalValue;

    /// <summary>
    /// Whether the default test rejects stationarity about a level at 5%; false for a constant series.
    /// </summary>
    internal static bool RejectsLevel(ReadOnlySpan<double> values)
    {
        double[] residuals = Observations.Deviations(values, out _);
        int lags = DefaultLags(Vectors.CountObserved(values));
        return Statistic(values, residuals, lags) > LevelCriticalValue;
    }

    internal override bool? FindsStationarity(TestResult result) => !base.FindsStationarity(result);

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        if (TermCount == 0)
        {
            throw new InputException(
                "The kpss test is of stationarity about a level or a trend; it has no form without a constant."
            );
        }

        int n = Vectors.CountObserved(values);
        int lags = Limits.Check("The number of lags of kpss", Lags ?? DefaultLags(n), 0, Limits.Lag);
        RequireObservations(Name, needed: Math.Max(TermCount + 3, lags + 2), n);

        double[] residuals = Observations.Deviations(values, out double unit);
        if (HasTrend)
        {
            RemoveTrend(residuals, values);
        }

        if (IsExact(values, residuals, unit))
        {
            return TestResult.Undefined(Name, HasTrend ? "the series is a straight line" : "the values do not vary");
        }

        double statistic = Statistic(values, residuals, lags);
        string settings = $"{TermsInWords}, {Wording.Count(lags, "lag")}";
        return new TestResult(Name, statistic, KpssDistribution.Tail(statistic, HasTrend))
        {
            Alternative = HasTrend ? "a unit root" : "a unit root or trend",
            Settings = $"{settings}, 5% point {Wording.Number(CriticalValue)}",
            ShownSettings = settings,
            Lags = lags,
            CriticalValues = HasTrend ? TrendCriticalValues : LevelCriticalValues,
            Warnings = RejectsForPersistence(statistic, residuals, lags, n) ? [TooFewLagsWarning()] : [],
        };
    }

    private static int DefaultLags(int observations) => (int)(3 * Math.Sqrt(observations) / 13);

    /// <summary>Takes out of the deviations their regression on the times at which the values are observed.</summary>
    private static void RemoveTrend(double[] deviations, ReadOnlySpan<double> values)
    {
        RowIndex rows = RowIndex.Observed(values.ToArray());
        double[] observedTimes = Array.ConvertAll(rows.Periods, t => (double)t);
        double[] time = Vectors.Centered(rows.Spread(observedTimes, values.Length));
        double slope = Vectors.Dot(time, deviations) / Vectors.Dot(time, time);
        Vectors.AddScaled(deviations, time, -slope);
    }

    private static double Statistic(ReadOnlySpan<double> values, double[] residuals, int lags)
    {
        double partialSum = 0;
        double sumOfSquares = 0;
        for (int t = 0; t < residuals.Length; t++)
        {
            partialSum += residuals[t];
            if (!double.IsNaN(values[t]))
            {
                sumOfSquares += partialSum * partialSum;
            }
        }

        // Bartlett's sum is n times the long-run variance.
        return sumOfSquares / (Vectors.CountObserved(values) * Autocorrelations.BartlettSum(residuals, lags));
    }

    private static Warning TooFewLagsWarning() =>
        new(
            WarningCode.InvalidTest,
            $"The {Name} test has too few lags for so persistent a series: "
                + "a stationary AR(1) would explain its rejection. Give it more lags, and see adf."
        );

    /// <summary>Whether the deterministic terms leave only rounding error, for residuals in the given unit.</summary>
    private bool IsExact(ReadOnlySpan<double> values, double[] residuals, double unit)
    {
        double rounding = RoundingNoise.SizeInResiduals(values);
        if (!RoundingNoise.Varies(residuals, rounding / unit))
        {
            return true;
        }

        // A line that was made by adding up its step strays from the true one, but its steps stay equal.
        bool isComplete = Vectors.CountObserved(values) == values.Length;
        return HasTrend && isComplete && !RoundingNoise.Varies(Vectors.Difference(values), rounding);
    }

    /// <summary>
    /// Whether the test rejects, but would not with the long-run variance of an AR(1) whose coefficient is clearly
    /// below 1, or of any in a short series.
    /// </summary>
    private bool RejectsForPersistence(double statistic, double[] residuals, int lags, int observations)
    {
        double sumOfSquares = Vectors.Dot(residuals, residuals);
        double rho = Autocorrelations.FirstLaggedProduct(residuals) / sumOfSquares;
        double coefficientCriticalValue = HasTrend ? TrendCoefficientCriticalValue : LevelCoefficientCriticalValue;
        bool mayBeStationary = observations < AdequateSample || observations * (1 - rho) > coefficientCriticalValue;

        // An AR(1) has (1 + rho) / (1 - rho) times its variance as its long-run variance.
        double numerator = statistic * Autocorrelations.BartlettSum(residuals, lags);
        bool passesAsAr1 = numerator * (1 - rho) < CriticalValue * sumOfSquares * (1 + rho);
        return statistic > CriticalValue && mayBeStationary && passesAsAr1;
    }
}
