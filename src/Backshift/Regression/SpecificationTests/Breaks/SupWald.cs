using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Regression;

/// <summary>
/// The test of one break at an unknown time (Quandt 1960; Andrews 1993): the largest k F of <see cref="Chow"/> over the
/// middle 70% of the rows, with Hansen's (1997) p-value. <see cref="TestResult.Time"/> is the start of the second
/// regime. Under a robust covariance, or with instruments, the time is still the one that least squares finds, and the
/// statistic is the robust or instrumented k F there (Bai and Perron 2003). A HAC covariance is that of the whole
/// sample with no break. The test applies to regressions, ARIMA and GARCH.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<SupWald>))]
public sealed record SupWald : FitTest
{
    private const string Name = "sup-wald";

    /// <summary>The per cent of the rows that is left out at each end.</summary>
    private const int TrimPercent = 15;

    /// <summary>With fewer degrees of freedom than this to a coefficient, k F is far from its limit.</summary>
    private const int DegreesPerCoefficient = 10;

    /// <summary>A break that explains over this share of the residuals' squares inflates a HAC covariance.</summary>
    private const double LargeBreakShare = 0.4;

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (fit.IsExact())
        {
            return TestResult.Undefined(Name, "the fit is exact");
        }

        var regimes = Regimes.Of(fit, Name, cancellation);
        int n = regimes.RowCount;
        int k = regimes.CoefficientCount;
        int trimmed = (int)((long)n * TrimPercent / 100);
        int first = Math.Max(trimmed, k + 1);
        int last = n - first;
        if (Obstacle(regimes, first, last) is string obstacle)
        {
            return TestResult.Undefined(Name, obstacle);
        }

        double[] path = regimes.Path(first, last);
        int split = first + Array.IndexOf(path, path.Max());
        string range = $"breaks from {Label(regimes, first)} to {Label(regimes, last)}";
        range += Regimes.OrderNote(regimes.Time);
        var peak = new Peak(split, path[split - first], $"{range}, {regimes.PathForm}");
        if (!regimes.PathIsExact)
        {
            RobustForm form = fit.Covariance.HasKernel ? RobustForm.PooledScore : RobustForm.Wald;
            TestResult chow = regimes.Test(
                split,
                new JointHypothesis(Name, Regimes.Alternative, range) { Form = form }
            );
            if (chow.Statistic is not double f)
            {
                return chow;
            }

            peak = new Peak(split, k * f, $"{chow.Settings} at the least-squares break")
            {
                IsPooled = form == RobustForm.PooledScore,
                ExplainedShare = peak.Statistic / (peak.Statistic + n - (2 * k)),
            };
        }

        var limit = new SupWaldDistribution(k, trim: first > trimmed ? (double)first / n : TrimPercent / 100.0);
        var critical = CriticalValues.Of(limit.CriticalValue);
        return Judge(regimes, peak, limit, critical)
            .WithChart("Wald statistic of a break at each time", () => PathChart(regimes, first, path, peak, critical));
    }

    private static string Label(Regimes regimes, int split) => regimes.Time.Label(regimes.PeriodOf(split));

    /// <summary>Every regime holds one of the two shortest, so it is enough that those give each coefficient.</summary>
    private static string? Obstacle(Regimes regimes, int first, int last)
    {
        if (regimes.CoefficientCount == 0)
        {
            return "no coefficient is estimated";
        }

        if (first > last)
        {
            return Invariant($"two regimes need at least {2 * first} observations, and there are {regimes.RowCount}");
        }

        return regimes.ObstacleBefore(first, Label(regimes, first)) ?? regimes.ObstacleFrom(last, Label(regimes, last));
    }

    private static TestResult Judge(Regimes regimes, Peak peak, SupWaldDistribution limit, CriticalValues critical)
    {
        string time = Label(regimes, peak.Split);
        var result = new TestResult(Name, peak.Statistic, limit.PValue(peak.Statistic))
        {
            DegreesOfFreedom = regimes.CoefficientCount,
            Alternative = Regimes.Alternative,
            Settings = peak.Settings,
            CriticalValues = critical,
            Warnings = [.. Warnings(regimes, peak, critical)],
        };
        return result
            .At(regimes.Time, regimes.PeriodOf(peak.Split))
            .Meaning(
                $"The coefficients change, most likely from {time} on. Fit the regimes apart, or let terms change "
                    + "with a step.",
                $"There is no sign of a break. The likeliest time for one is {time}."
            );
    }

    private static IEnumerable<Warning> Warnings(Regimes regimes, Peak peak, CriticalValues critical)
    {
        int n = regimes.RowCount;
        int k = regimes.CoefficientCount;
        if (n - (2 * k) < DegreesPerCoefficient * k)
        {
            yield return new Warning(
                WarningCode.SmallSample,
                $"With only {Wording.Count(n, "observation")} for {Wording.Count(k, "coefficient")}, "
                    + $"the {Name} test rejects too often."
            );
        }

        int shorter = Math.Min(peak.Split, n - peak.Split);
        foreach (Warning warning in peak.IsPooled ? [] : regimes.SmallSampleWarnings(Name, shorter))
        {
            yield return warning;
        }

        if (peak is { IsPooled: true, ExplainedShare: > LargeBreakShare } && peak.Statistic <= critical.FivePercent)
        {
            yield return new Warning(
                WarningCode.InvalidTest,
                $"A break at {Label(regimes, peak.Split)} would explain much of the residuals' variance. The hac "
                    + $"covariance takes that for serial correlation, so the {Name} test may miss it. "
                    + "Model the serial correlation with lags or ARMA errors, and test again."
            );
        }

        if (regimes.HasTrend())
        {
            yield return new Warning(
                WarningCode.InvalidTest,
                $"The regressors trend, and the p-value of the {Name} test is for stationary ones, so it is too small. "
                    + "Test the regression in differences too."
            );
        }
    }

    private static Chart PathChart(Regimes regimes, int first, double[] path, Peak peak, CriticalValues critical)
    {
        double[] periods = [.. Enumerable.Range(first, path.Length).Select(split => (double)regimes.PeriodOf(split))];
        string pathName = regimes.PathIsExact ? "statistic" : "least-squares statistic";
        string peakName = regimes.PathIsExact ? "largest" : "statistic of the test";
        Layer[] layers =
        [
            new(
                LayerKind.Guide,
                "5% critical value",
                [periods[0], periods[^1]],
                [critical.FivePercent, critical.FivePercent]
            ),
            new(LayerKind.Line, pathName, periods, path),
            new(LayerKind.Mark, peakName, [regimes.PeriodOf(peak.Split)], [peak.Statistic]),
        ];
        return new Chart("", "k F", layers) { Time = regimes.Time };
    }

    /// <summary>The likeliest break, its statistic, and how that was made.</summary>
    private sealed record Peak(int Split, double Statistic, string Settings)
    {
        /// <summary>Whether the covariance is that of the whole sample, with no break.</summary>
        public bool IsPooled { get; init; }

        /// <summary>The share of the residuals' squares that the break explains.</summary>
        public double ExplainedShare { get; init; }
    }
}
