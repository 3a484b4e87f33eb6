using Backshift.Arima;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>Smooths series of days in one pass each way. NaN is missing.</summary>
internal static class DaySmoother
{
    private const int Week = DayRule.DaysInWeek;

    /// <summary>
    /// A running median takes in this many weeks on either side, so that ten odd days are a minority.
    /// </summary>
    private const int MedianWeeks = 2;

    /// <summary>The median; NaN if no value is observed.</summary>
    public static double Median(ReadOnlySpan<double> values) =>
        Vectors.CountObserved(values) == 0 ? double.NaN : NoiseScale.Median(values);

    /// <summary>The values at a first place and at every stride after it.</summary>
    public static double[] Every(double[] values, int first, int stride)
    {
        var taken = new double[Math.Max(0, values.Length - first + stride - 1) / stride];
        for (int i = 0; i < taken.Length; i++)
        {
            taken[i] = values[first + (i * stride)];
        }

        return taken;
    }

    public static double[] Less(double[] values, double[] others)
    {
        double[] differences = [.. values];
        Vectors.AddScaled(differences, others, -1);
        return differences;
    }

    /// <summary>The median of the weeks around each week.</summary>
    public static double[] RunningMedian(double[] values)
    {
        var medians = new double[values.Length];
        for (int first = 0; first < values.Length; first += Week)
        {
            int start = Math.Max(0, first - (MedianWeeks * Week));
            int end = Math.Min(values.Length, first + ((MedianWeeks + 1) * Week));
            medians.AsSpan(first, Math.Min(Week, values.Length - first)).Fill(Median(values.AsSpan(start..end)));
        }

        return medians;
    }

    /// <summary>The median of each day's own day of the week.</summary>
    public static double[] WeekdayMedians(double[] values)
    {
        var medians = new double[values.Length];
        for (int d = 0; d < medians.Length; d++)
        {
            medians[d] = d < Week ? Median(Every(values, d, Week)) : medians[d - Week];
        }

        return medians;
    }

    /// <summary>
    /// The weighted mean of the other values that lie whole strides from each, with weights that fall by a factor of e
    /// in <paramref name="reach"/> strides. A day has no part in its own mean, so an odd one does not hide itself.
    /// </summary>
    public static double[] OfOthers(double[] values, double[] weights, double reach, int stride = 1)
    {
        double decay = Math.Exp(-1 / reach);
        var sums = new double[values.Length];
        var totals = new double[values.Length];
        void Pass(int first, int step)
        {
            double sum = 0;
            double total = 0;
            for (int d = first; d >= 0 && d < values.Length; d += step)
            {
                sums[d] += sum;
                totals[d] += total;
                bool isKnown = !double.IsNaN(values[d]);
                sum = decay * (sum + (isKnown ? weights[d] * values[d] : 0));
                total = decay * (total + (isKnown ? weights[d] : 0));
            }
        }

        for (int offset = 0; offset < stride; offset++)
        {
            Pass(offset, stride);
            Pass(values.Length - 1 - offset, -stride);
        }

        for (int d = 0; d < sums.Length; d++)
        {
            sums[d] /= totals[d];
        }

        return sums;
    }
}
