using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// A fixed season that is taken out of a series and put back into its forecasts: one index for each period of a whole cycle, or, if it is
/// <paramref name="Harmonic"/>, the coefficients of a sine and a cosine for each harmonic of a cycle of any length.
/// </summary>
internal sealed record SeasonalPattern(double Period, double[] Values, bool Harmonic)
{
    /// <summary>What the pattern costs in degrees of freedom; a shrunken estimate costs only its share.</summary>
    public double Parameters { get; init; }

    /// <summary>Whether the indices go by the day of the week, from Monday, and not by the number of the period.</summary>
    public bool ByWeekday { get; init; }

    /// <summary>The columns sin(2 pi k t / period) and cos(2 pi k t / period) for k = 1 to <paramref name="pairs"/>.</summary>
    public static double[][] Harmonics(TimeIndex time, double period, int pairs) => [.. Enumerable.Range(0, 2 * pairs).Select(j =>
        Enumerable.Range(0, time.Length).Select(t => 2.0 * ((j / 2) + 1) * ((time.Start + t) % period) / period).Select<double, double>(j % 2 == 0 ? double.SinPi : double.CosPi).ToArray())];

    public static SeasonalPattern Load(Saved saved)
    {
        var pattern = new SeasonalPattern(saved.Number("period"), saved.Numbers("values"), saved.Flag("harmonic"))
        {
            ByWeekday = saved.Has("by_weekday") && saved.Flag("by_weekday"),
        };
        return pattern.Period >= 2 && (pattern.Harmonic ? pattern.Values.Length % 2 == 0 : pattern.Values.Length == pattern.Period) ? pattern : throw Saved.Damaged("period");
    }

    /// <summary>The values with <paramref name="sign"/> times each pattern added.</summary>
    public static double[] Add(double[] values, IReadOnlyList<SeasonalPattern> patterns, TimeIndex time, int sign)
    {
        double[] sum = patterns.Count == 0 ? values : [.. values];
        foreach (SeasonalPattern pattern in patterns)
        {
            double[][] columns = pattern.Harmonic ? Harmonics(time, pattern.Period, pattern.Values.Length / 2) : [];
            for (int j = 0; j < columns.Length; j++)
            {
                Vectors.AddScaled(sum, columns[j], sign * pattern.Values[j]);
            }

            for (int t = 0; !pattern.Harmonic && t < sum.Length; t++)
            {
                int period = pattern.Values.Length;
                int season = pattern.ByWeekday ? time.SeasonAt(t, period) : (time.Start + t) % period;
                sum[t] += sign * pattern.Values[season];
            }
        }

        return sum;
    }

    public Saved Save()
    {
        var saved = new Saved { { "period", Period }, { "harmonic", Harmonic }, { "values", Values } };
        if (ByWeekday)
        {
            saved.Add("by_weekday", true);
        }

        return saved;
    }

    public override string ToString() => Harmonic ? $"{Wording.Count(Values.Length / 2, "harmonic")} of {Wording.Number(Period, 5)}" : $"indices of {Wording.Number(Period)}";
}
