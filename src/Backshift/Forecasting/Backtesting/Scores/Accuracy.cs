using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>How the intervals of one level did.</summary>
/// <param name="Level">The coverage that was promised, in per cent.</param>
/// <param name="Coverage">The per cent of values that fell inside.</param>
/// <param name="Score">
/// The mean interval score: the width, plus 2 / (1 - level / 100) times the distance of a value outside. Lower is
/// better.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<IntervalAccuracy>))]
public readonly record struct IntervalAccuracy(double Level, double Coverage, double Score);

/// <summary>
/// The errors of one method, at one horizon or over all. Each measure is a mean over forecasts, and NaN where there are
/// none.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Accuracy>))]
public sealed class Accuracy
{
    internal Accuracy(ForecastMethod method, int? horizon, ErrorSums sums, double[] levels, TestResult? test)
    {
        IntervalAccuracy IntervalAt(double level, int k) =>
            new(level, Coverage: 100 * sums.Covered[k] / sums.Count, Score: sums.IntervalScores[k] / sums.Count);

        static double Percent(double part, double whole) => whole > 0 ? 100 * part / whole : double.NaN;

        Method = method;
        Horizon = horizon;
        Count = sums.Count;
        Mae = sums.Absolute / Count;
        Rmse = Math.Sqrt(sums.Squared / Count);
        Smape = sums.SymmetricPercent / Count;
        Mase = sums.Scaled / sums.ScaledCount;
        Bias = sums.Excess / Count;
        BiasPercent = Percent(sums.Excess, sums.Volume);
        Wape = Percent(sums.Absolute, sums.Volume);
        SumWape = Percent(sums.PathError, sums.PathVolume);
        QuantileLoss = sums.QuantileLoss / Count;
        IndependentCount = sums.IndependentCount;
        Intervals = [.. levels.Select(IntervalAt)];
        DieboldMariano = test;
    }

    /// <summary>Whose errors these are.</summary>
    public ForecastMethod Method { get; }

    /// <summary>The number of periods ahead; null for all horizons together.</summary>
    public int? Horizon { get; }

    /// <summary>The number of forecasts that were scored.</summary>
    public long Count { get; }

    /// <summary>The mean absolute error.</summary>
    public double Mae { get; }

    /// <summary>The root mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The mean of 200 |error| / (|actual| + |forecast|), in which 0 / 0 is 0.</summary>
    public double Smape { get; }

    /// <summary>
    /// The mean of |error| over the mean absolute seasonal difference in its estimation window (Hyndman and Koehler
    /// 2006). Windows in which that is zero are left out.
    /// </summary>
    public double Mase { get; }

    /// <summary>
    /// The mean of the forecast less the value, so that forecasts that run high have a positive bias. It is of the
    /// forecasts' means, since the medians of a skewed series rightly run low.
    /// </summary>
    public double Bias { get; }

    /// <summary><see cref="Bias"/> as a per cent of the mean |actual|; NaN where all values are zero.</summary>
    public double BiasPercent { get; }

    /// <summary>
    /// The weighted absolute percentage error, 100 sum |error| / sum |actual|; NaN where all values are zero.
    /// </summary>
    public double Wape { get; }

    /// <summary>
    /// The error of the sum over the horizon: as <see cref="Wape"/>, but each origin's errors are added before their
    /// size is taken, and are those of the means. NaN at a single horizon.
    /// </summary>
    public double SumWape { get; }

    /// <summary>
    /// The mean pinball loss over the median and every limit: p (actual - q) where the value is above the quantile q
    /// of probability p, and (1 - p) (q - actual) where it is below. Lower is better.
    /// </summary>
    public double QuantileLoss { get; }

    /// <summary>The coverage and score of each level.</summary>
    public IReadOnlyList<IntervalAccuracy> Intervals { get; }

    /// <summary>
    /// For a benchmark, the test that the model is just as accurate; a negative statistic favours the model. Null for
    /// the model itself.
    /// </summary>
    public TestResult? DieboldMariano { get; }

    /// <inheritdoc cref="ErrorSums.IndependentCount"/>
    internal double IndependentCount { get; }

    /// <summary>The method, the horizon and the errors.</summary>
    public override string ToString()
    {
        string reach = Horizon is { } periods ? Invariant($"horizon {periods}") : "all horizons";
        return $"{Method} at {reach}: MAE {Wording.Number(Mae)}, RMSE {Wording.Number(Rmse)}, "
            + $"sMAPE {Wording.Number(Smape)}, MASE {Wording.Number(Mase)}";
    }
}
