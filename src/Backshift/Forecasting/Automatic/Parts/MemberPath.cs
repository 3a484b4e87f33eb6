using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The centre of a member's forecasts on its own scale, and what it knows of the seasons in them.</summary>
/// <param name="Centers">The centre in each period; NaN where the data says nothing.</param>
/// <param name="FixedSeason">The part of each that is a fixed pattern; null for none.</param>
/// <param name="MovingSeasons">The periods of the other seasons, which only averaging can take out.</param>
internal sealed record MemberPath(double[] Centers, double[]? FixedSeason, int[] MovingSeasons)
{
    /// <summary>What a ceiling took from each centre; null for nothing. Its bend must not pass for a season.</summary>
    public double[]? HeldBack { get; init; }

    /// <summary>The cycles of a calendar, each to the nearest whole period.</summary>
    public static int[] Periods(TimeIndex time) => Array.ConvertAll(time.Cycles, cycle => (int)Math.Round(cycle));

    /// <summary>
    /// The centred moving average of one cycle, as in the classical decomposition. In the half cycle at each end,
    /// where there is none, it runs on in a straight line.
    /// </summary>
    public static double[] MovingAverage(double[] values, int period)
    {
        int half = period / 2;
        int last = values.Length - 1 - half;
        if (last <= half)
        {
            return Vectors.Filled(values.Length, Vectors.Mean(values));
        }

        var averages = new double[values.Length];
        double window = values.Take(2 * half).Sum();
        for (int t = half; t <= last; t++)
        {
            window += values[t + half];

            // The window of an even period holds one value too many, so its two ends get half the weight.
            double excess = period % 2 == 0 ? (values[t - half] + values[t + half]) / 2 : 0;
            averages[t] = (window - excess) / period;
            window -= values[t - half];
        }

        int reach = Math.Min(period, last - half);
        double firstSlope = (averages[half + reach] - averages[half]) / reach;
        double lastSlope = (averages[last] - averages[last - reach]) / reach;
        for (int step = 1; step <= half; step++)
        {
            averages[half - step] = averages[half] - (step * firstSlope);
            averages[last + step] = averages[last] + (step * lastSlope);
        }

        return averages;
    }

    /// <summary>The centres with every season taken out.</summary>
    public double[] Level()
    {
        double[] level = [.. Centers];
        if (FixedSeason is not null)
        {
            Vectors.AddScaled(level, FixedSeason, -1);
        }

        double[] heldBack = HeldBack ?? new double[level.Length];
        Vectors.AddScaled(level, heldBack, 1);
        foreach (int period in MovingSeasons)
        {
            level = MovingAverage(level, period);
        }

        Vectors.AddScaled(level, heldBack, -1);
        return level;
    }
}
