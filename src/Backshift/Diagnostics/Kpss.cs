using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Kwiatkowski, Phillips, Schmidt and Shin's test, whose null hypothesis is stationarity about a level or a trend: the sum of the squared partial
/// sums of the residuals, over n^2 times their long-run variance. The p-value is that of the limiting distribution, computed and not read from a table.
/// </summary>
/// <param name="Lags">The number of lags in the long-run variance, with Bartlett's weights; null takes the whole part of 3 sqrt(n) / 13.</param>
public sealed record Kpss(int? Lags = null) : UnitRootTest
{
    private const double LevelFivePercent = 0.463, TrendFivePercent = 0.146;

    /// <summary>Whether the default test rejects stationarity about a level at 5%; false for a constant series.</summary>
    internal static bool RejectsLevel(ReadOnlySpan<double> values) =>
        Statistic(values, Observations.Deviations(values, out _), DefaultLags(Vectors.Observed(values))) > LevelFivePercent;

    internal override TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation)
    {
        const string Name = "kpss";
        bool trend = TermCount > 0 ? Terms == DeterministicTerms.Trend : throw new InputException("The kpss test is of stationarity about a level or a trend; it has no form without a constant.");
        int n = Vectors.Observed(values), lags = Limits.Check("The number of lags of kpss", Lags ?? DefaultLags(n), 0, Limits.Lag);
        RequireObservations(Name, Math.Max(TermCount + 3, lags + 2), n);
        double[] residuals = Observations.Deviations(values, out double unit);
        if (trend)
        {
            RowIndex rows = RowIndex.Observed(values.ToArray());
            double[] time = Vectors.Centered(rows.Spread(Array.ConvertAll(rows.Periods, t => (double)t), values.Length));
            Vectors.AddScaled(residuals, time, -Vectors.Dot(time, residuals) / Vectors.Dot(time, time));
        }

        double statistic = Statistic(values, residuals, lags);
        double rounding = 4 * Differencing.Rounding(values);

        // A line that was made by adding up its step strays from the true one, but its steps stay equal.
        bool evenSteps = trend && n == values.Length && !Differencing.Varies(Vectors.Difference(values), rounding);
        return evenSteps || !Differencing.Varies(residuals, rounding / unit)
            ? TestResult.Undefined(Name, trend ? "the series is a straight line" : "the values do not vary")
            : new TestResult(Name, statistic, KpssDistribution.Tail(statistic, trend))
            {
                Alternative = trend ? "a unit root" : "a unit root or trend",
                Settings = $"{TermsInWords}, {Wording.Count(lags, "lag")}, 5% point {Wording.Number(trend ? TrendFivePercent : LevelFivePercent)}",
                Warnings = RejectsForPersistence(statistic, residuals, lags, n, trend)
                    ? [new(WarningCode.InvalidTest, $"The {Name} test has too few lags for so persistent a series: a stationary AR(1) would explain its rejection. Give it more lags, and see adf.")]
                    : [],
            };
    }

    private static int DefaultLags(int observations) => (int)(3 * Math.Sqrt(observations) / 13);

    /// <summary>Whether the test rejects, but would not with the long-run variance of an AR(1) whose coefficient is clearly below 1, or of any in a short series.</summary>
    private static bool RejectsForPersistence(double statistic, double[] residuals, int lags, int observations, bool trend)
    {
        // 14.1 and 21.8 are Dickey and Fuller's 5% points of n (1 - rho).
        double squares = Vectors.Dot(residuals, residuals), rho = Vectors.Dot(residuals, residuals.AsSpan(1)) / squares, point = trend ? TrendFivePercent : LevelFivePercent;
        return statistic > point && (observations < 100 || observations * (1 - rho) > (trend ? 21.8 : 14.1))
            && statistic * Autocorrelations.BartlettSum(residuals, lags) * (1 - rho) < point * squares * (1 + rho);
    }

    private static double Statistic(ReadOnlySpan<double> values, double[] residuals, int lags)
    {
        double partial = 0, squares = 0;
        for (int t = 0; t < residuals.Length; t++)
        {
            partial += residuals[t];
            squares += double.IsNaN(values[t]) ? 0 : partial * partial;
        }

        return squares / (Vectors.Observed(values) * Autocorrelations.BartlettSum(residuals, lags));
    }
}
