using System.Numerics;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>An estimate of d with the estimator's name and the number of frequencies that it used.</summary>
internal sealed record MemoryEstimate(string Method, int Frequencies, Coefficient Estimate);

/// <summary>
/// Estimates of the memory parameter d from the lowest Fourier frequencies w(j) = 2 pi j / n alone, with no model of
/// the short run. A missing value counts as the mean, which pulls d towards zero.
/// </summary>
public static class MemoryEstimates
{
    private const int FewestFrequencies = 3;

    /// <summary>The shortest series for which sqrt(n) gives that many frequencies.</summary>
    private const int FewestObservations = FewestFrequencies * FewestFrequencies;

    /// <summary>By default the local Whittle estimate uses n to this power of the frequencies.</summary>
    private const double LocalWhittleExponent = 0.65;

    /// <summary>An ordinate below this share of the largest is zero but for rounding.</summary>
    private const double NegligiblePower = 1e-24;

    /// <summary>From here up the estimates are no longer asymptotically normal.</summary>
    private const double HighestReliableD = 0.75;

    /// <summary>From here down the series is not invertible.</summary>
    private const double LowestReliableD = -0.5;

    /// <summary>
    /// Geweke and Porter-Hudak's (1983) estimate: the slope of the log periodogram on x = -2 log(2 sin(w / 2)), with
    /// the standard error pi / sqrt(6 Sxx).
    /// </summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="frequencies">How many frequencies to use; by default the whole part of sqrt(n).</param>
    /// <exception cref="InputException">
    /// The series is constant or too short, or has no power at one of the frequencies.
    /// </exception>
    public static Coefficient LogPeriodogram(ReadOnlySpan<double> values, int? frequencies = null) =>
        LogPeriodogram(Transform(values), HasMissingValues(values), frequencies).Estimate;

    /// <summary>
    /// Robinson's (1995) local Whittle estimate: the d from -1 to 2 that minimises
    /// log(mean of w^(2d) I(w)) - 2d (mean of log w). The standard error is 1 / (2 sqrt(S)), with S the sum of squares
    /// of log w about its mean, which tends to the number of frequencies.
    /// </summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="frequencies">How many frequencies to use; by default the whole part of n^0.65.</param>
    /// <exception cref="InputException">The series is constant or too short.</exception>
    public static Coefficient LocalWhittle(ReadOnlySpan<double> values, int? frequencies = null) =>
        LocalWhittle(Transform(values), HasMissingValues(values), frequencies).Estimate;

    /// <summary>The log-periodogram and then the local Whittle estimate, with their default frequencies.</summary>
    internal static MemoryEstimate[] Both(ReadOnlySpan<double> values) =>
        Both(Transform(values), HasMissingValues(values), frequencies: null);

    /// <summary>The log-periodogram and then the local Whittle estimate, from a series' Fourier transform.</summary>
    internal static MemoryEstimate[] Both(Complex[] transform, bool hasMissingValues, int? frequencies) =>
        [
            LogPeriodogram(transform, hasMissingValues, frequencies),
            LocalWhittle(transform, hasMissingValues, frequencies),
        ];

    private static MemoryEstimate LogPeriodogram(Complex[] transform, bool hasMissingValues, int? givenFrequencies)
    {
        int n = transform.Length;
        int frequencies = givenFrequencies ?? (int)Math.Sqrt(n);
        double[] power = LowFrequencyPower(transform, frequencies);
        if (power.Min() < NegligiblePower * power.Max())
        {
            throw new InputException(
                "The periodogram is zero at a low frequency, as in a series that repeats exactly, "
                    + "so it has no logarithm."
            );
        }

        double[] x = CenteredByFrequency(frequencies, j => -2 * Math.Log(2 * Math.Sin(Math.PI * j / n)));
        double sumOfSquares = Vectors.Dot(x, x);
        double d = Vectors.Dot(x, Array.ConvertAll(power, Math.Log)) / sumOfSquares;
        double standardError = Math.PI / Math.Sqrt(6 * sumOfSquares);
        return new MemoryEstimate("log-periodogram", frequencies, AsCoefficient(d, standardError, hasMissingValues));
    }

    private static MemoryEstimate LocalWhittle(Complex[] transform, bool hasMissingValues, int? givenFrequencies)
    {
        int n = transform.Length;
        int frequencies = givenFrequencies ?? Math.Min((int)Math.Pow(n, LocalWhittleExponent), (n - 1) / 2);
        double[] power = LowFrequencyPower(transform, frequencies);
        double[] logFrequencies = CenteredByFrequency(frequencies, j => Math.Log(j));

        // The objective is convex, so the sign of its derivative brackets the minimum.
        double d = Bisection.Minimize(ScaledDerivative, low: -1, high: 2, tolerance: 1e-12);
        double standardError = 0.5 / Math.Sqrt(Vectors.Dot(logFrequencies, logFrequencies));
        return new MemoryEstimate("local-whittle", frequencies, AsCoefficient(d, standardError, hasMissingValues));

        double ScaledDerivative(double trial)
        {
            double sum = 0;
            for (int j = 0; j < frequencies; j++)
            {
                sum += logFrequencies[j] * Math.Exp(2 * trial * logFrequencies[j]) * power[j];
            }

            return sum;
        }
    }

    private static bool HasMissingValues(ReadOnlySpan<double> values) => Vectors.CountObserved(values) < values.Length;

    private static Complex[] Transform(ReadOnlySpan<double> values)
    {
        int observed = Vectors.CountObserved(values);
        if (observed < FewestObservations)
        {
            throw new InputException(
                Invariant($"An estimate of d needs at least {FewestObservations} observations; there are {observed}.")
            );
        }

        if (!double.IsFinite(Vectors.Largest(values)))
        {
            throw new InputException("An estimate of d needs finite values.");
        }

        return Fourier.Transform(Vectors.Centered(values), values.Length);
    }

    /// <summary>The periodogram at the lowest frequencies, as a share of its largest value at any.</summary>
    private static double[] LowFrequencyPower(Complex[] transform, int frequencies)
    {
        Limits.Check("The number of frequencies", frequencies, FewestFrequencies, (transform.Length - 1) / 2);
        double largest = transform.Skip(1).Max(z => z.Magnitude);
        double[] power = Array.ConvertAll(transform[1..(frequencies + 1)], z => Math.Pow(z.Magnitude / largest, 2));
        if (!(power.Max() > NegligiblePower))
        {
            throw new InputException(
                "The series is constant or repeats exactly, so its low frequencies give no estimate of d."
            );
        }

        return power;
    }

    /// <summary>A function of the frequency's number j, from 1, less its mean.</summary>
    private static double[] CenteredByFrequency(int frequencies, Func<int, double> function) =>
        Vectors.Centered([.. Enumerable.Range(1, frequencies).Select(function)]);

    private static Coefficient AsCoefficient(double d, double standardError, bool hasMissingValues) =>
        new("d", d, standardError, null, Caveat(d, hasMissingValues));

    private static string? Caveat(double d, bool hasMissingValues)
    {
        if (d >= HighestReliableD)
        {
            return "unreliable from 0.75 up: difference the series and add 1";
        }

        if (d <= LowestReliableD)
        {
            return "unreliable from -0.5 down: the series may be overdifferenced";
        }

        return hasMissingValues ? "missing values count as the mean, which pulls d towards zero" : null;
    }
}
