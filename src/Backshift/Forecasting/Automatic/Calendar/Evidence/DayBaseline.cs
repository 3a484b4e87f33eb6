using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// What each day would have been as an ordinary one, judged by the days around it: a moving level and a moving pattern
/// of weekdays. Days are weighted as Student's t would weigh them, so outliers and holidays do not move it.
/// </summary>
internal sealed class DayBaseline
{
    private const int Week = DayRule.DaysInWeek;

    /// <summary>The reach of the level in days: long enough to bridge Christmas, and short beside the year.</summary>
    private const double LevelReach = 7;

    /// <summary>The reach in weeks of the weekdays' pattern, which may change with the time of year.</summary>
    private const double PatternReach = 6;

    /// <summary>The reach in weeks of the pattern that holidays are measured by, which must hold all year.</summary>
    private const double SteadyReach = 26;

    /// <summary>The reach in days of the size of the noise.</summary>
    private const double NoiseReach = 21;

    /// <summary>Residuals count in the size of the noise up to this many scales.</summary>
    private const double Clip = 3;

    /// <summary>The mean of the absolute value of such noise, clipped there.</summary>
    private const double ClippedMean = 0.95;

    /// <summary>A quiet stretch may be chance, so it lowers the scale no further than this.</summary>
    private const double LeastNoiseRatio = 0.75;

    /// <summary>Noise below this share of the spread of the values is the smoother's own error.</summary>
    private const double LeastScale = 1e-3;

    /// <summary>Noise below this share of the values themselves is rounding.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A known event counts only where there is no other day to go by.</summary>
    private const double EventWeight = 1e-4;

    private const int Sweeps = 2;

    private readonly double[] weights;
    private readonly bool[] isEvent;
    private readonly double leastScale;

    /// <param name="values">A value for each day.</param>
    /// <param name="isEvent">The days that are known not to be ordinary.</param>
    public DayBaseline(double[] values, bool[] isEvent)
    {
        this.isEvent = isEvent;
        weights = new double[values.Length];
        double[] ordinary = [.. values.Select((value, d) => isEvent[d] ? double.NaN : value)];
        double rounding = Math.Max(double.Epsilon, Rounding * Vectors.Largest(values));
        leastScale = Math.Max(rounding, LeastScale * Vectors.Largest(Vectors.Centered(values)));
        double[] pattern = DaySmoother.WeekdayMedians(DaySmoother.Less(ordinary, DaySmoother.RunningMedian(ordinary)));
        pattern = Array.ConvertAll(pattern, value => double.IsNaN(value) ? 0 : value);
        Level = DaySmoother.RunningMedian(DaySmoother.Less(ordinary, pattern));
        Reweigh(DaySmoother.Less(DaySmoother.Less(values, Level), pattern));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Level = DaySmoother.OfOthers(DaySmoother.Less(values, pattern), weights, LevelReach);
            double[] detrended = DaySmoother.Less(values, Level);
            pattern = DaySmoother.OfOthers(detrended, weights, PatternReach, Week);
            Reweigh(DaySmoother.Less(detrended, pattern));
        }

        Pattern = DaySmoother.OfOthers(DaySmoother.Less(values, Level), weights, SteadyReach, Week);
    }

    public double[] Level { get; }

    /// <summary>What each day's day of the week adds to the level, over the year around it.</summary>
    public double[] Pattern { get; }

    /// <summary>Each day less its ordinary value.</summary>
    public double[] Residuals { get; private set; } = [];

    /// <summary>The scale of each day's noise, which depends on the weekday and on the weeks around.</summary>
    public double[] Scales { get; private set; } = [];

    /// <summary>The correlation of the residuals of neighbouring ordinary days, if it is positive.</summary>
    public double Correlation()
    {
        double products = 0;
        double squares = 0;
        double previous = double.NaN;
        for (int d = 0; d < Residuals.Length; d++)
        {
            double score = isEvent[d] ? double.NaN : Math.Clamp(Residuals[d] / Scales[d], -Clip, Clip);
            if (!double.IsNaN(score + previous))
            {
                products += score * previous;
                squares += ((score * score) + (previous * previous)) / 2;
            }

            previous = score;
        }

        return products > 0 ? products / squares : 0;
    }

    private void Reweigh(double[] residuals)
    {
        Residuals = residuals;
        var sizes = new double[residuals.Length];
        for (int d = 0; d < sizes.Length; d++)
        {
            sizes[d] = isEvent[d] ? double.NaN : Math.Abs(residuals[d]);
        }

        // A weekday has few values in a short history, so its median is averaged with that of all days.
        double overall = DaySmoother.Median(sizes);
        Scales = DaySmoother.WeekdayMedians(sizes);
        for (int d = 0; d < sizes.Length; d++)
        {
            double median = double.MaxNumber(Scales[d], (Scales[d] + overall) / 2);
            Scales[d] = double.MaxNumber(
                leastScale,
                (double.IsNaN(median) ? overall : median) / StudentNoise.MedianSize
            );
            sizes[d] = Math.Min(Clip, sizes[d] / Scales[d]);
        }

        double[] local = DaySmoother.OfOthers(sizes, Vectors.Filled(sizes.Length, 1), NoiseReach);
        for (int d = 0; d < sizes.Length; d++)
        {
            Scales[d] *= double.MaxNumber(LeastNoiseRatio, local[d] / ClippedMean);
            double weight = isEvent[d] ? EventWeight : StudentNoise.Weight(residuals[d] / Scales[d]);
            weights[d] = double.IsNaN(weight) ? EventWeight : weight;
        }
    }
}
