using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// How far each day lay from an ordinary one, in level and in shape, and what that says of an event. Days are counted
/// from the table's first.
/// </summary>
internal sealed class DayEvidence
{
    private const int Week = DayRule.DaysInWeek;

    /// <summary>
    /// An effect changes by about this share of itself from year to year, until its days say otherwise.
    /// </summary>
    private const double YearlyChange = 0.15;

    /// <summary>The deviation of the prior of the share of rest, which only unlike weekdays can measure.</summary>
    private const double RestShareDeviation = 0.3;

    /// <summary>
    /// Most days off are like a Sunday, so an effect that ignores the weekday must fit this much better.
    /// </summary>
    private const double ConstantPrice = 1;

    /// <summary>The days in which the weight of an occurrence halves, since customs drift.</summary>
    private const double HalfLife = 5 * 365;

    /// <summary>An event was chosen for being large, so it is shrunk by twice the usual 1 / F.</summary>
    private const double Shrinkage = 2;

    /// <summary>A miss counts in an event's variance up to this many scales.</summary>
    private const double Clip = 4;

    /// <summary>Noise passes this many scales on one day in fifteen.</summary>
    private const double Outstanding = 2.5;

    /// <summary>A day in lieu is kept by fewer people, but has at least this share of its holiday's effect.</summary>
    private const double LeastLikeShare = 0.5;

    private const int Iterations = 4;

    private readonly DayProfile profile;
    private readonly DayBaseline? shapes;
    private readonly double correlation;
    private readonly double workingDayGap;

    /// <param name="table">The days.</param>
    /// <param name="profile">Their levels and shapes.</param>
    /// <param name="monthly">What the days of the month are known to add.</param>
    /// <param name="isEvent">The days of other known events.</param>
    public DayEvidence(DayTable table, DayProfile profile, double[] monthly, bool[] isEvent)
    {
        this.profile = profile;
        Baseline = new DayBaseline(DaySmoother.Less(profile.Levels, monthly), isEvent);
        shapes = profile.Likeness is { } likeness ? new DayBaseline(likeness, isEvent) : null;
        Departures = [.. Baseline.Residuals.Zip(monthly, (residual, known) => residual + known)];
        correlation = Baseline.Correlation();
        Gaps = new double[table.Days];
        for (int d = 0; d < Gaps.Length; d++)
        {
            int rest = d + profile.RestDay - ((table.FirstDay + d) % Week);
            rest += rest < 0 ? Week : 0;
            rest -= rest >= Gaps.Length ? Week : 0;
            double gap = Baseline.Pattern[rest] - Baseline.Pattern[d];
            Gaps[d] = double.IsNaN(gap) ? 0 : gap;
        }

        workingDayGap = NoiseScale.Median(Gaps);
        Noise = NoiseScale.Median(Baseline.Scales);
    }

    public DayBaseline Baseline { get; }

    /// <summary>Each day's level less its ordinary one.</summary>
    public double[] Departures { get; }

    /// <summary>The level of the day of rest less that of each day.</summary>
    public double[] Gaps { get; }

    /// <summary>The usual scale of the noise.</summary>
    public double Noise { get; }

    /// <summary>Whether an effect stands out on a single day, and not only in the mean of many years.</summary>
    public bool StandsOut(DayEffect effect) => Strength(effect) > Outstanding * Noise;

    /// <summary>
    /// Whether an effect is the same way as another on a working day, and about as large or up to half less.
    /// </summary>
    public bool Resembles(DayEffect effect, DayEffect other) =>
        effect.At(workingDayGap) / other.At(workingDayGap) is > LeastLikeShare and < 1 + (2 * YearlyChange);

    /// <summary>How much an effect changes a working day.</summary>
    public double Strength(DayEffect effect) =>
        double.Hypot(effect.At(workingDayGap), effect.RestShare * profile.ShapeSize);

    /// <summary>Minus the log-likelihood of a day whose level departs so far, under an effect.</summary>
    public double Loss(int d, double departure, DayEffect effect)
    {
        double loss = StudentNoise.Loss((departure - effect.At(Gaps[d])) / Baseline.Scales[d]);
        return shapes is null
            ? loss
            : loss + StudentNoise.Loss((shapes.Residuals[d] - effect.RestShare) / shapes.Scales[d]);
    }

    /// <summary>
    /// How many days count as one, in runs of the mean length of these. It is the variance of the sum of a run of a
    /// first-order autoregression, over that of white noise.
    /// </summary>
    public double Inflation(int[] days)
    {
        double length = days.Length / (double)DayCandidate.Runs(days);
        double inflation = 1;
        for (int lag = 1; lag < length; lag++)
        {
            inflation += 2 * (1 - (lag / length)) * Math.Pow(correlation, lag);
        }

        return inflation;
    }

    /// <summary>
    /// A first estimate by medians: the likeliest of an effect that is the same on any weekday, and of ones that go
    /// towards the day of rest as far as the levels or the shapes suggest.
    /// </summary>
    public DayEffect Start(int[] days, double[] departures, bool isConstant)
    {
        Span<double> scratch = new double[days.Length];
        DayEffect best = WithRestShare(0, days, departures, scratch);
        if (isConstant)
        {
            return best;
        }

        double leastLoss = Loss(days, departures, best) + ConstantPrice;
        for (int source = 0; source < (shapes is null ? 1 : 2); source++)
        {
            for (int i = 0; i < days.Length; i++)
            {
                int d = days[i];
                double ofLevel = Math.Abs(Gaps[d]) > Baseline.Scales[d] ? departures[d] / Gaps[d] : double.NaN;
                scratch[i] = source == 0 ? ofLevel : shapes!.Residuals[d];
            }

            double share = Math.Min(1, NoiseScale.Median(scratch));
            if (share > 0)
            {
                DayEffect effect = WithRestShare(share, days, departures, scratch);
                double loss = Loss(days, departures, effect);
                (best, leastLoss) = loss < leastLoss ? (effect, loss) : (best, leastLoss);
            }
        }

        return best;
    }

    /// <summary>The estimate by reweighted least squares from a first one, shrunk towards no effect.</summary>
    public DayEffect Refine(int[] days, double[] departures, DayEffect start, bool isConstant)
    {
        DayEffect effect = start;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            effect = Reweighted(days, departures, effect, isConstant ? null : start.RestShare);
        }

        // F is the squared length of the effect, measured in the noise.
        double Squared(double score) => double.IsNaN(score) ? 0 : score * score;
        double ofLevels = days.Sum(d => Squared(effect.At(Gaps[d]) / Baseline.Scales[d]));
        double ofShapes = shapes is null ? 0 : days.Sum(d => Squared(effect.RestShare / shapes.Scales[d]));
        return effect.Times(SeasonFinder.Shrinkage((ofLevels + ofShapes) / Inflation(days) / Shrinkage));
    }

    /// <summary>
    /// The variance of an event's days beyond that of ordinary ones, and the variance of its estimate.
    /// </summary>
    public (double Excess, double OfEstimate) Variances(int[] days, double[] departures, DayEffect effect)
    {
        double change = YearlyChange * Strength(effect);
        double noise = days.Average(d => Baseline.Scales[d] * Baseline.Scales[d]);
        double expected = noise + (change * change);
        double Squared(double miss) => Math.Min(miss * miss, Clip * Clip * expected);

        // The expected spread counts as one day, in place of the one that the estimate used up.
        double spread = (expected + days.Sum(d => Squared(departures[d] - effect.At(Gaps[d])))) / days.Length;
        return (Math.Max(0, spread - noise), spread * Inflation(days) / days.Length);
    }

    private double Loss(int[] days, double[] departures, DayEffect effect)
    {
        double loss = 0;
        foreach (int d in days)
        {
            loss += Loss(d, departures[d], effect);
        }

        return loss;
    }

    private DayEffect WithRestShare(double share, int[] days, double[] departures, Span<double> scratch)
    {
        for (int i = 0; i < days.Length; i++)
        {
            scratch[i] = departures[days[i]] - (share * Gaps[days[i]]);
        }

        scratch.Sort();
        return new DayEffect((scratch[days.Length / 2] + scratch[(days.Length - 1) / 2]) / 2, share);
    }

    /// <summary>One step: a weighted regression of the departures on the gaps, with a prior for its slope.</summary>
    private DayEffect Reweighted(int[] days, double[] departures, DayEffect effect, double? priorShare)
    {
        double change = YearlyChange * Strength(effect);
        double Weight(int d, double miss, double scale) =>
            Math.Pow(0.5, (Gaps.Length - d) / HalfLife) * StudentNoise.Weight(miss / scale) / (scale * scale);

        // Levels are measured in a scale of their own, so that no square overflows.
        double unit = double.Hypot(Baseline.Scales[days[0]], change);
        double[] gaps = Array.ConvertAll(days, d => Gaps[d] / unit);
        double[] levels = Array.ConvertAll(days, d => departures[d] / unit);
        double[] weights = Array.ConvertAll(days, d =>
            Weight(d, (departures[d] - effect.At(Gaps[d])) / unit, double.Hypot(Baseline.Scales[d], change) / unit)
        );
        double meanGap = Vectors.Dot(weights, gaps) / weights.Sum();
        double meanLevel = Vectors.Dot(weights, levels) / weights.Sum();
        if (priorShare is not { } prior)
        {
            return new DayEffect(meanLevel * unit, 0);
        }

        double precision = 1 / (RestShareDeviation * RestShareDeviation);
        double moment = precision * prior;
        for (int i = 0; i < days.Length; i++)
        {
            precision += weights[i] * (gaps[i] - meanGap) * (gaps[i] - meanGap);
            moment += weights[i] * (gaps[i] - meanGap) * (levels[i] - meanLevel);
            if (shapes?.Residuals[days[i]] is { } likeness && !double.IsNaN(likeness))
            {
                double scale = double.Hypot(shapes.Scales[days[i]], YearlyChange * effect.RestShare);
                double weight = Weight(days[i], likeness - effect.RestShare, scale);
                precision += weight;
                moment += weight * likeness;
            }
        }

        double share = moment / precision;
        return new DayEffect((meanLevel - (share * meanGap)) * unit, share);
    }
}
