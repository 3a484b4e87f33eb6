using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Summaries of a series' past at each of its periods. None looks ahead, but for a first season.</summary>
internal static class Smoothers
{
    /// <summary>Holes are filled from a season that remembers about five cycles, and a level of three values.</summary>
    private const double SeasonGain = 0.2;

    /// <inheritdoc cref="SeasonGain"/>
    private const double LevelGain = 0.3;

    /// <summary>
    /// The exponentially weighted mean of the values so far that are a whole number of periods back. Each weighs
    /// 1 - gain times as much as the next.
    /// </summary>
    public static double[] Exponential(double[] values, double gain, int period = 1)
    {
        var means = new double[values.Length];
        double totalWeight = 0;
        for (int start = 0; start < values.Length; start += period)
        {
            totalWeight = 1 + ((1 - gain) * totalWeight);
            double share = 1 / totalWeight;
            for (int t = start; t < Math.Min(values.Length, start + period); t++)
            {
                double before = start > 0 ? means[t - period] : 0;
                means[t] = before + (share * (values[t] - before));
            }
        }

        return means;
    }

    /// <summary>The mean of the last so many values, or of all so far.</summary>
    public static double[] Trailing(double[] values, int count)
    {
        var means = new double[values.Length];
        double sum = 0;
        for (int t = 0; t < values.Length; t++)
        {
            sum += values[t] - (t >= count ? values[t - count] : 0);
            means[t] = sum / Math.Min(count, t + 1);
        }

        return means;
    }

    /// <summary>Each value less the other series' value a lag before, where there is one.</summary>
    public static double[] Less(double[] values, double[] other, int lag = 0)
    {
        double[] differences = [.. values];
        Vectors.AddScaled(differences.AsSpan(Math.Min(lag, values.Length)), other, -1);
        return differences;
    }

    /// <summary>The values, with a forecast by seasonal exponential smoothing for each missing one.</summary>
    public static double[] Filled(double[] values, int period)
    {
        if (Vectors.CountObserved(values) == values.Length)
        {
            return values;
        }

        double[] filled = [.. values];
        double[] season = FirstSeason(values, period);
        double level = 0;
        for (int t = 0; t < filled.Length; t++)
        {
            double expected = level + season[t % period];
            if (double.IsNaN(filled[t]))
            {
                filled[t] = expected;
            }

            double error = filled[t] - expected;
            level += LevelGain * error;
            season[t % period] += SeasonGain * (1 - LevelGain) * error;
        }

        return filled;
    }

    /// <summary>The first value at each place in the cycle; the mean for a place that has none.</summary>
    private static double[] FirstSeason(double[] values, int period)
    {
        double[] season = Vectors.Filled(period, Vectors.Mean(values));
        for (int t = values.Length - 1; t >= 0; t--)
        {
            if (!double.IsNaN(values[t]))
            {
                season[t % period] = values[t];
            }
        }

        return season;
    }
}
