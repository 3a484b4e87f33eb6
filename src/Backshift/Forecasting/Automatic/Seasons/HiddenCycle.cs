using System.Numerics;
using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Finds a regular cycle that the calendar does not name. An autoregression can only let such a cycle die away, and
/// under noise it does so within a turn or two. The candidate is the peak of the prewhitened periodogram. It is kept if
/// taking it out lowers the errors of an AR(2) by more than the best of n frequencies would by chance, which a cycle
/// that wanders in phase does not.
/// </summary>
internal static class HiddenCycle
{
    /// <summary>Fewer turns than this are as likely the swings of a wandering level.</summary>
    private const int FewestTurns = 3;

    private const int FewestObservations = 24;

    /// <summary>The periodogram is padded this many times, so that a parabola fits the top of a peak.</summary>
    private const int Padding = 4;

    /// <summary>The line, the two lags, and the cycle's period, size and phase.</summary>
    private const int Parameters = 7;

    private const double Significance = 0.001;

    /// <summary>A cycle below this many seasons in length cannot be told from a season that changes.</summary>
    private const double FewestSeasons = 1.5;

    /// <summary>The cycle of a series; null where it has none.</summary>
    /// <param name="values">The series less its seasons; NaN is missing.</param>
    /// <param name="time">Its periods.</param>
    /// <param name="season">The length of its season, or 1.</param>
    public static SeasonalPattern? Find(double[] values, TimeIndex time, int season)
    {
        int observations = Vectors.CountObserved(values);
        double shortest = Math.Max(FewestTurns, FewestSeasons * season);
        if (observations < Math.Max(FewestObservations, FewestTurns * shortest))
        {
            return null;
        }

        double unit = Vectors.Unit(values);
        double[] detrended = Detrended(Vectors.Scaled(values, 1 / unit));
        double[] whitened = LessLags(detrended, order: 1);
        if (PeakPeriod(whitened, shortest) is not { } period)
        {
            return null;
        }

        double[][] waves = SeasonalPattern.HarmonicColumns(time, period, harmonics: 1);
        double[] coefficients = Regress(detrended, waves[0], waves[1]);
        double[] rest = LinearCombination.Residuals(detrended, waves, coefficients);
        double left = SumOfSquares(LessLags(rest, order: 2)) / SumOfSquares(LessLags(detrended, order: 2));
        double chance = observations * Math.Pow(left, (observations - Parameters) / 2.0);
        if (!(chance < Significance))
        {
            return null;
        }

        return new SeasonalPattern(period, Vectors.Scaled(coefficients, unit), Harmonic: true) { Parameters = 3 };
    }

    private static double[] Detrended(double[] values)
    {
        double[] times = [.. Enumerable.Range(0, values.Length).Select(t => (double)t)];
        double[] ones = Vectors.Filled(values.Length, 1);
        return LinearCombination.Residuals(values, [ones, times], Regress(values, ones, times));
    }

    /// <summary>The errors of an autoregression of order 1 or 2; NaN where a lag is missing.</summary>
    private static double[] LessLags(double[] values, int order)
    {
        double[] first = [double.NaN, .. values[..^1]];
        double[] second = order == 2 ? [double.NaN, .. first[..^1]] : new double[values.Length];
        return LinearCombination.Residuals(values, [first, second], Regress(values, first, second));
    }

    /// <summary>Least squares on two columns, over complete rows. A collinear second one gets zero.</summary>
    private static double[] Regress(double[] y, double[] a, double[] b)
    {
        (double aa, double ab, double bb, double ay, double by) = (0, 0, 0, 0, 0);
        for (int t = 0; t < y.Length; t++)
        {
            if (!double.IsNaN(y[t] + a[t] + b[t]))
            {
                aa += a[t] * a[t];
                ab += a[t] * b[t];
                bb += b[t] * b[t];
                ay += a[t] * y[t];
                by += b[t] * y[t];
            }
        }

        double determinant = (aa * bb) - (ab * ab);
        return determinant > 0
            ? [((bb * ay) - (ab * by)) / determinant, ((aa * by) - (ab * ay)) / determinant]
            : [ay / aa, 0];
    }

    private static double SumOfSquares(double[] values) => values.Sum(value => double.IsNaN(value) ? 0 : value * value);

    /// <summary>The period at which the periodogram is highest; null where it has no peak in the range.</summary>
    private static double? PeakPeriod(double[] values, double shortest)
    {
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)(Padding * values.Length));
        Complex[] transform = Fourier.Transform(Vectors.Centered(values), length);
        int first = (int)Math.Ceiling((double)FewestTurns * length / values.Length);
        int peak = first;
        for (int k = first; k <= length / shortest; k++)
        {
            peak = Power(transform[k]) > Power(transform[peak]) ? k : peak;
        }

        double below = Power(transform[peak - 1]);
        double top = Power(transform[peak]);
        double above = Power(transform[peak + 1]);
        if (!(top > below && top > above))
        {
            return null;
        }

        // The top of the parabola through the peak and its neighbours.
        double offset = (above - below) / (2 * ((2 * top) - below - above));
        return length / (peak + offset);
    }

    private static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
