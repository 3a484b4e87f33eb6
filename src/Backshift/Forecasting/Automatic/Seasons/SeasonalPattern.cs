using Backshift.Data;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>A fixed season that is taken out of a series and put back into its forecasts.</summary>
/// <param name="Period">The length of the cycle, which is whole unless the pattern is harmonic.</param>
/// <param name="Values">An index for each period, or the coefficients of each harmonic's sine and cosine.</param>
/// <param name="Harmonic">Whether the values are those of harmonics.</param>
internal sealed record SeasonalPattern(double Period, double[] Values, bool Harmonic)
{
    /// <summary>What the pattern costs in degrees of freedom; a shrunken estimate costs only its share.</summary>
    public double Parameters { get; init; }

    /// <summary>Whether the indices go by the day of the week, from Monday, and not by the period's number.</summary>
    public bool ByWeekday { get; init; }

    private int HarmonicCount => Values.Length / 2;

    /// <summary>
    /// The columns sin(2 pi k t / period) and cos(2 pi k t / period), for k = 1 to <paramref name="harmonics"/>.
    /// </summary>
    public static double[][] HarmonicColumns(TimeIndex time, double period, int harmonics) =>
        HarmonicColumns(time.Start, step: 1, time.Length, period, harmonics);

    /// <summary>The same at <paramref name="count"/> evenly spaced times, which need not be whole.</summary>
    public static double[][] HarmonicColumns(double first, int step, int count, double period, int harmonics)
    {
        var columns = new double[2 * harmonics][];
        for (int j = 0; j < columns.Length; j += 2)
        {
            columns[j] = new double[count];
            columns[j + 1] = new double[count];
            if (j == 0)
            {
                WriteFirstWave(first, step, period, columns[0], columns[1]);
                continue;
            }

            // Each harmonic is the one before, turned by the first's angle.
            Vectors.AddProducts(columns[j], columns[j - 2], columns[1], 1);
            Vectors.AddProducts(columns[j], columns[j - 1], columns[0], 1);
            Vectors.AddProducts(columns[j + 1], columns[j - 1], columns[1], 1);
            Vectors.AddProducts(columns[j + 1], columns[j - 2], columns[0], -1);
        }

        return columns;
    }

    /// <summary>The values less each pattern. With no pattern it is the same array.</summary>
    public static double[] Remove(double[] values, SeasonalPattern[] patterns, TimeIndex time)
    {
        double[] adjusted = patterns.Length == 0 ? values : [.. values];
        foreach (SeasonalPattern pattern in patterns)
        {
            pattern.AddTo(adjusted, time, sign: -1);
        }

        return adjusted;
    }

    /// <summary>The sum of the patterns in each period.</summary>
    public static double[] Sum(SeasonalPattern[] patterns, TimeIndex time)
    {
        var sum = new double[time.Length];
        foreach (SeasonalPattern pattern in patterns)
        {
            pattern.AddTo(sum, time, sign: 1);
        }

        return sum;
    }

    public static SeasonalPattern Load(DocumentNode saved)
    {
        var pattern = new SeasonalPattern(saved.Number("period"), saved.Numbers("values"), saved.Flag("harmonic"))
        {
            ByWeekday = saved.Has("by_weekday") && saved.Flag("by_weekday"),
        };
        int count = pattern.Values.Length;
        bool hasAllValues = pattern.Harmonic ? count % 2 == 0 : count == pattern.Period;
        if (!(pattern.Period >= 2 && hasAllValues))
        {
            throw DocumentNode.Damaged("period");
        }

        return pattern;
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "period", Period },
            { "harmonic", Harmonic },
            { "values", Values },
        };
        if (ByWeekday)
        {
            saved.Add("by_weekday", true);
        }

        return saved;
    }

    public override string ToString() =>
        Harmonic
            ? $"{Wording.Count(HarmonicCount, "harmonic")} of {Wording.Number(Period, digits: 5)}"
            : $"indices of {Wording.Number(Period)}";

    private static void WriteFirstWave(double first, int step, double period, double[] sines, double[] cosines)
    {
        for (int i = 0; i < sines.Length; i++)
        {
            (sines[i], cosines[i]) = FirstWave(first + ((double)i * step), period);
        }
    }

    private static (double Sine, double Cosine) FirstWave(double time, double period) =>
        double.SinCosPi(2 * (time % period) / period);

    /// <summary>The sum of the harmonics at a time, by Horner's rule in the first one's exp(i angle).</summary>
    private double HarmonicsAt(double time)
    {
        (double sine, double cosine) = FirstWave(time, Period);
        double real = 0;
        double imaginary = 0;
        for (int j = Values.Length - 2; j >= 0; j -= 2)
        {
            // a sin + b cos is the real part of (b - i a) exp(i angle).
            double x = real + Values[j + 1];
            double y = imaginary - Values[j];
            real = (x * cosine) - (y * sine);
            imaginary = (x * sine) + (y * cosine);
        }

        return real;
    }

    private void AddTo(double[] values, TimeIndex time, int sign)
    {
        if (Harmonic)
        {
            for (int t = 0; t < values.Length; t++)
            {
                values[t] += sign * HarmonicsAt((double)time.Start + t);
            }

            return;
        }

        int period = Values.Length;
        for (int t = 0; t < values.Length; t++)
        {
            int season = ByWeekday ? time.SeasonAt(t, period) : (time.Start + t) % period;
            values[t] += sign * Values[season];
        }
    }
}
