using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// Estimates of the memory parameter d from the lowest Fourier frequencies w(j) = 2 pi j / n alone, with no model of the short run.
/// A missing value counts as the mean, which pulls d towards zero.
/// </summary>
public static class MemoryEstimates
{
    private const int FewestFrequencies = 3;

    /// <summary>
    /// Geweke and Porter-Hudak's estimate: the slope of the log periodogram on x = -2 log(2 sin(w / 2)), with the standard error pi / sqrt(6 Sxx).
    /// </summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="frequencies">How many frequencies to use; by default the whole part of sqrt(n).</param>
    /// <exception cref="InputException">The series is constant or too short, or has no power at one of the frequencies.</exception>
    public static Coefficient LogPeriodogram(ReadOnlySpan<double> values, int? frequencies = null) =>
        LogPeriodogram(Transform(values), Vectors.Observed(values) < values.Length, frequencies ?? LogPeriodogramFrequencies(values.Length));

    /// <summary>
    /// Robinson's local Whittle estimate: the d from -1 to 2 that minimises log(mean of w^(2d) I(w)) - 2d (mean of log w). The standard error is
    /// 1 / (2 sqrt(S)), with S the sum of squares of log w about its mean, which tends to the number of frequencies.
    /// </summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="frequencies">How many frequencies to use; by default the whole part of n^0.65.</param>
    /// <exception cref="InputException">The series is constant or too short.</exception>
    public static Coefficient LocalWhittle(ReadOnlySpan<double> values, int? frequencies = null) =>
        LocalWhittle(Transform(values), Vectors.Observed(values) < values.Length, frequencies ?? LocalWhittleFrequencies(values.Length));

    internal static int LogPeriodogramFrequencies(int length) => (int)Math.Sqrt(length);

    internal static int LocalWhittleFrequencies(int length) => Math.Min((int)Math.Pow(length, 0.65), (length - 1) / 2);

    /// <summary>The log-periodogram and then the local Whittle estimate, from a series' Fourier transform.</summary>
    internal static MemoryEstimate[] Both(Complex[] transform, bool holes, int? frequencies)
    {
        (int few, int many) = (frequencies ?? LogPeriodogramFrequencies(transform.Length), frequencies ?? LocalWhittleFrequencies(transform.Length));
        return [new("log-periodogram", few, LogPeriodogram(transform, holes, few)), new("local-whittle", many, LocalWhittle(transform, holes, many))];
    }

    private static Coefficient LogPeriodogram(Complex[] transform, bool holes, int frequencies)
    {
        double[] power = Lowest(transform, frequencies);
        if (power.Min() < 1e-24 * power.Max())
        {
            throw new InputException("The periodogram is zero at a low frequency, as in a series that repeats exactly, so it has no logarithm.");
        }

        double[] x = Vectors.Centered([.. Enumerable.Range(1, power.Length).Select(j => -2 * Math.Log(2 * Math.Sin(Math.PI * j / transform.Length)))]);
        double spread = Vectors.Dot(x, x);
        return Result(Vectors.Dot(x, Array.ConvertAll(power, Math.Log)) / spread, Math.PI / Math.Sqrt(6 * spread), holes);
    }

    private static Coefficient LocalWhittle(Complex[] transform, bool holes, int frequencies)
    {
        double[] power = Lowest(transform, frequencies);
        double[] x = Vectors.Centered([.. Enumerable.Range(1, power.Length).Select(j => Math.Log(j))]);

        // The objective is convex, so the sign of its slope brackets the minimum.
        double low = -1, high = 2;
        while (high - low > 1e-12)
        {
            double middle = (low + high) / 2, slope = 0;
            for (int j = 0; j < x.Length; j++)
            {
                slope += x[j] * Math.Exp(2 * middle * x[j]) * power[j];
            }

            (low, high) = slope > 0 ? (low, middle) : (middle, high);
        }

        return Result((low + high) / 2, 0.5 / Math.Sqrt(Vectors.Dot(x, x)), holes);
    }

    private static Complex[] Transform(ReadOnlySpan<double> values)
    {
        const int Shortest = FewestFrequencies * FewestFrequencies;
        return Vectors.Observed(values) < Shortest ? throw new InputException(Invariant($"An estimate of d needs at least {Shortest} observations; there are {Vectors.Observed(values)}."))
            : double.IsFinite(Vectors.Largest(values)) ? Fourier.Transform(Vectors.Centered(values), values.Length)
            : throw new InputException("An estimate of d needs finite values.");
    }

    /// <summary>The periodogram at the lowest frequencies, as a share of its largest value.</summary>
    private static double[] Lowest(Complex[] transform, int frequencies)
    {
        Limits.Check("The number of frequencies", frequencies, FewestFrequencies, (transform.Length - 1) / 2);
        double largest = transform.Skip(1).Max(z => z.Magnitude);
        double[] lowest = Array.ConvertAll(transform[1..(frequencies + 1)], z => Math.Pow(z.Magnitude / largest, 2));
        return lowest.Max() > 1e-24 ? lowest : throw new InputException("The series is constant or repeats exactly, so its low frequencies give no estimate of d.");
    }

    private static Coefficient Result(double d, double standardError, bool holes) => new("d", d, standardError, null,
        d >= 0.75 ? "unreliable from 0.75 up: difference the series and add 1"
        : d <= -0.5 ? "unreliable from -0.5 down: the series may be overdifferenced"
        : holes ? "missing values count as the mean, which pulls d towards zero"
        : null);
}

/// <summary>An estimate of d with the estimator's name and the number of frequencies that it used.</summary>
internal sealed record MemoryEstimate(string Method, int Frequencies, Coefficient Estimate);
