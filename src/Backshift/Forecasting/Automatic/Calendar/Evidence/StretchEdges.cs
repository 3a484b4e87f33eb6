using Backshift.Arima;

namespace Backshift.Forecasting;

/// <summary>
/// Tests a long stretch of days by the steps at its two ends, against the steps between any two weeks.
/// </summary>
internal static class StretchEdges
{
    private const int Week = DayRule.DaysInWeek;

    /// <summary>The gain in a t log-likelihood from one step into each run of the days, and back out of it.</summary>
    /// <param name="levels">Each day's level; NaN is missing.</param>
    /// <param name="days">The days of the stretch, in order.</param>
    public static double Gain(double[] levels, int[] days)
    {
        // Each day is compared with the same weekday across the edge.
        double Step(int edge)
        {
            Span<double> changes = stackalloc double[Week];
            for (int i = 0; i < Week; i++)
            {
                bool isKnown = edge + i >= Week && edge + i < levels.Length;
                changes[i] = isKnown ? levels[edge + i] - levels[edge + i - Week] : double.NaN;
            }

            return DaySmoother.Median(changes);
        }

        List<double> steps = [];
        for (int i = 0; i < days.Length; i++)
        {
            if (i == 0 || days[i] - days[i - 1] > Week)
            {
                steps.Add(Step(days[i]));
            }

            if (i == days.Length - 1 || days[i + 1] - days[i] > Week)
            {
                steps.Add(-Step(days[i] + 1));
            }
        }

        double[] usual = [.. Enumerable.Range(1, levels.Length / Week).Select(week => Math.Abs(Step(week * Week)))];
        double scale = NoiseScale.Median(usual) / StudentNoise.MedianSize;
        double effect = NoiseScale.Median([.. steps]);
        return steps.Sum(step => StudentNoise.Loss(step / scale) - StudentNoise.Loss((step - effect) / scale));
    }
}
