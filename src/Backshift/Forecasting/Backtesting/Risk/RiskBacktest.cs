using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Volatility;

namespace Backshift.Forecasting;

/// <summary>Judges a volatility model by its value at risk and its variance, one period after each origin.</summary>
internal sealed class RiskBacktest
{
    /// <summary>Variances that differ by this share or less differ only by where a search stopped.</summary>
    private const double SameVariance = 1e-5;

    private readonly RiskPeriod?[] periods;

    private RiskBacktest(BacktestPlan plan, RiskPeriod?[] periods, CancellationToken cancellation)
    {
        this.periods = periods;
        Plan = plan;
        double[] levels = RiskOptions.Percents(plan.Settings.RiskLevels ?? new RiskOptions().Levels);
        Levels = Array.ConvertAll(levels, level => new RiskAccuracy(new RiskPath(periods, level, cancellation)));
        Variances = Array.ConvertAll(Enum.GetValues<VarianceMethod>(), Score);
    }

    public BacktestPlan Plan { get; }

    /// <summary>A row for each level, the highest last.</summary>
    public RiskAccuracy[] Levels { get; }

    /// <summary>The model, and then the benchmarks.</summary>
    public VarianceAccuracy[] Variances { get; }

    /// <summary>The warnings of the tests, if they were asked for. The verdict gives the same reasons anyway.</summary>
    public IEnumerable<Warning> Warnings =>
        Plan.Settings.RiskLevels is null
            ? []
            : Levels.SelectMany(level => level.Tests).SelectMany(test => test.Warnings).Distinct();

    /// <summary>Null where no origin has a variance to judge, as under any model but one of volatility.</summary>
    public static RiskBacktest? Of(BacktestPlan plan, OriginResult[] origins, CancellationToken cancellation)
    {
        if (plan.Settings.Model is not GarchModel)
        {
            return null;
        }

        ResponseTransform transform = ResponseTransform.Of(plan.Formula.Response);
        RiskPeriod?[] periods = Array.ConvertAll(origins, origin => RiskPeriod.After(origin, transform));
        if (Array.Exists(periods, period => period is not null))
        {
            return new RiskBacktest(plan, periods, cancellation);
        }

        if (plan.Settings.RiskLevels is not null)
        {
            throw new InputException("No value was observed one period after an origin, so no risk can be judged.");
        }

        return null;
    }

    /// <summary>Refuses levels that are out of range, or asked of a model that has no value at risk.</summary>
    public static void Check(Backtest settings)
    {
        if (settings.RiskLevels is null)
        {
            return;
        }

        _ = RiskOptions.Percents(settings.RiskLevels);
        if (settings.Model is not GarchModel)
        {
            throw new InputException(
                "Only a garch model has a value at risk to test. For a constant variance, give it orders of 0."
            );
        }
    }

    /// <summary>The test that its QLIKE is that of another model on the same origins.</summary>
    public TestResult CompareWith(RiskBacktest rival)
    {
        static double Difference(RiskPeriod? own, RiskPeriod? other) =>
            own?.Qlike(VarianceMethod.Model) - other?.Qlike(VarianceMethod.Model) ?? double.NaN;

        return Test([.. periods.Zip(rival.periods, Difference)]);
    }

    /// <summary>The model's loss less a benchmark's; NaN where there is no period.</summary>
    private static double Differential(RiskPeriod? period, VarianceMethod benchmark)
    {
        if (period is null)
        {
            return double.NaN;
        }

        double ratio = period.VarianceBy(benchmark) / period.VarianceBy(VarianceMethod.Model);
        return Math.Abs(ratio - 1) <= SameVariance ? 0 : period.Qlike(VarianceMethod.Model) - period.Qlike(benchmark);
    }

    /// <summary>These forecasts do not overlap, but a variance that is wrong stays wrong for a while.</summary>
    private static TestResult Test(double[] differentials) =>
        DieboldMariano.Test(differentials, lags: (int)Math.Cbrt(Vectors.CountObserved(differentials) + 0.5));

    private VarianceAccuracy Score(VarianceMethod method)
    {
        double[] losses = [.. periods.OfType<RiskPeriod>().Select(period => period.Qlike(method))];
        double[] differentials = Array.ConvertAll(periods, period => Differential(period, method));
        TestResult? test = method == VarianceMethod.Model ? null : Test(differentials);
        return new VarianceAccuracy(method, losses.Length, losses.Average(), test);
    }
}
