using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// Tests for what an adjustment has left. They read the adjusted series on the model's scale, without its outliers.
/// The F tests are by generalised least squares, with the model's trend and irregular as the errors.
/// </summary>
internal sealed class ResidualEffects
{
    public const string SeasonAlternative = "a season is left";
    public const string TradingDayAlternative = "trading days are left";

    /// <summary>Months and quarters are also tested in their last years alone, which matter most.</summary>
    private const int RecentYears = 8;

    /// <summary>The F test has at most this many harmonics of a year of days or hours.</summary>
    private const int MostHarmonics = 6;

    private readonly AdjustmentSample sample;
    private readonly ComponentSystem errors;
    private readonly double[] adjusted;
    private readonly CancellationToken cancellation;

    public ResidualEffects(AdjustmentSample sample, ComponentFit fit, ModelParts parts, CancellationToken cancellation)
    {
        this.sample = sample;
        this.cancellation = cancellation;
        errors = fit.System.WithoutSeason();
        double[][] removed = [parts.Season, parts.Calendar, fit.EffectOf(ColumnRole.Shift)];
        adjusted = LinearCombination.Residuals(fit.Values, removed, [1, 1, 1]);
    }

    public List<TestResult> Tests()
    {
        double[] changes = Vectors.Difference(adjusted);
        if (Vectors.CountObserved(changes) > 0 && Vectors.Largest(Vectors.Centered(changes)) < ModelScale.LeastChange)
        {
            return [TestResult.Undefined("qs", "the adjusted series has no noise")];
        }

        double[][] waves = SeasonalWaves();
        List<TestResult> tests = [Qs(changes), F("seasonal-f", waves, SeasonAlternative, first: 0)];
        if (!sample.Calendar.HasTradingDays)
        {
            return tests;
        }

        double[][] days = sample.Calendar.TradingDayColumns();
        tests.Add(F("trading-day-f", days, TradingDayAlternative, first: 0));
        int recent = sample.Length - (int)(RecentYears * sample.Time.Grid.Cycles[0]);
        if (recent > 0)
        {
            tests.Add(F("recent-seasonal-f", waves, SeasonAlternative, recent));
            tests.Add(F("recent-trading-day-f", days, TradingDayAlternative, recent));
        }

        return tests;
    }

    /// <summary>
    /// Maravall's QS: the Ljung-Box statistic of the changes at the first two seasonal lags, in which only positive
    /// autocorrelations count, and the second only after the first. It is taken as chi-square with two degrees.
    /// </summary>
    private TestResult Qs(double[] changes)
    {
        int lag = (int)Math.Round(sample.Cycles.Lengths[0]);
        double n = Vectors.CountObserved(changes);
        if (n <= 2 * lag)
        {
            return TestResult.Undefined("qs", "it needs more than two cycles of changes");
        }

        double[] correlations = Autocorrelations.Of(changes, 2 * lag);
        double first = Math.Max(0, correlations[lag]);
        double second = first > 0 ? Math.Max(0, correlations[2 * lag]) : 0;
        double statistic = n * (n + 2) * ((first * first / (n - lag)) + (second * second / (n - (2 * lag))));
        return TestResult.ChiSquare(
            "qs",
            statistic,
            degrees: 2,
            SeasonAlternative,
            Invariant($"lags {lag}, {2 * lag}")
        );
    }

    private TestResult F(string name, double[][] columns, string alternative, int first)
    {
        var group = new ColumnGroup(ColumnRole.Season, Array.ConvertAll(columns, column => column[first..]));
        GroupTest test = new GroupRegression(adjusted[first..], [group], errors, cancellation).Test(group, given: []);
        string settings = first == 0 ? "" : $"from {sample.Time.Label(first)}";
        return double.IsNaN(test.Statistic)
            ? TestResult.Undefined(name, "there are too few values")
            : TestResult.F(name, test.Statistic, test.Numerator, test.Denominator, alternative, settings);
    }

    /// <summary>Waves that span the dummies of the longest whole cycle, and the slow waves of any other.</summary>
    private double[][] SeasonalWaves()
    {
        SeasonCycles cycles = sample.Cycles;
        double[][] Waves(double cycle, int count) =>
            SeasonCycles.Waves(cycle, Enumerable.Range(1, count), sample.Length);
        double[][] OfLong(LongCycle cycle)
        {
            bool isFree = cycle.Harmonics == (int)(cycle.Length / 2);
            return Waves(cycle.Length, isFree ? cycle.Harmonics : MostHarmonics);
        }

        return [.. Waves(cycles.Period, cycles.Period / 2), .. cycles.LongCycles.SelectMany(OfLong)];
    }
}
