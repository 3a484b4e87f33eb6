using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The periodogram |sum of (x(t) - mean) exp(-i w t)|^2 / (2 pi n) at the Fourier frequencies, and its moving average with modified Daniell
/// weights. Both estimate the density whose integral over w from -pi to pi is the variance. A hole counts as the mean.
/// </summary>
public sealed class Spectrum : IDescribable
{
    private const int WidestWindow = 5000;

    private readonly double[] frequencies, periodogram, smoothed;
    private readonly Warning[] warnings;

    private Spectrum(ReadOnlySpan<double> values, int halfWidth)
    {
        int n = values.Length;
        HalfWidth = halfWidth;
        double[] ordinates = Fourier.Periodogram(values), weights = Vectors.Filled((2 * halfWidth) + 1, 0.5 / halfWidth);
        weights[0] = weights[^1] = halfWidth == 0 ? 1 : 0.25 / halfWidth;
        DegreesOfFreedom = 2 / Vectors.Dot(weights, weights);
        periodogram = ordinates[1..];
        frequencies = [.. Enumerable.Range(1, periodogram.Length).Select(j => (double)j / n)];

        // The periodogram is even and periodic. Centring empties its ordinate at zero, so its neighbour stands in.
        double[] extended = [.. Enumerable.Range(1 - halfWidth, periodogram.Length + (2 * halfWidth)).Select(j => ordinates[Math.Max(1, Math.Min(Math.Abs(j), n - j))])];
        smoothed = [.. periodogram.Select((_, i) => Vectors.Dot(weights, extended.AsSpan(i)))];
        warnings = Vectors.Observed(values) < n ? [new(WarningCode.MissingValues, "In the spectrum a missing value counts as the mean, which flattens the peaks and fills the troughs.")] : [];
    }

    /// <summary>The frequencies j / n in cycles a period, from the lowest above zero up to one half.</summary>
    public IReadOnlyList<double> Frequencies => frequencies;

    /// <summary>The periodogram at each frequency.</summary>
    public IReadOnlyList<double> Periodogram => periodogram;

    /// <summary>The smoothed spectrum at each frequency.</summary>
    public IReadOnlyList<double> Smoothed => smoothed;

    /// <summary>How many frequencies on each side enter an average; the outermost has half the weight.</summary>
    public int HalfWidth { get; }

    /// <summary>The degrees of freedom of the chi-square distribution that a smoothed ordinate has, away from the two ends.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The spectrum of a series, in which NaN is a hole.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="halfWidth">How many frequencies on each side to average; by default sqrt(n) / 4, and at least 1. With 0 nothing is smoothed.</param>
    /// <exception cref="InputException">The series is too short, or the window is wider than its frequencies.</exception>
    public static Spectrum Of(ReadOnlySpan<double> values, int? halfWidth = null)
    {
        Observations.Require(values, 3, "A spectrum");
        return new Spectrum(values, Limits.Check("The half-width of the spectral window", halfWidth ?? Math.Max(1, (int)(Math.Sqrt(values.Length) / 4)), 0, Math.Min(WidestWindow, (values.Length - 1) / 2)));
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        (double low, double high) = Factors();
        return new("Spectrum",
        [
            new FieldSection("statistics", "Statistics",
            [
                new("spectrum_half_width", "half-width of the spectral window", HalfWidth),
                new("spectrum_df", "its degrees of freedom", DegreesOfFreedom),
                new("peak_cycle", "periods in the strongest cycle", periodogram.Max() > 0 ? 1 / frequencies[Array.IndexOf(periodogram, periodogram.Max())] : double.NaN),
            ]),
            new TableSection("spectrum", "Spectrum", frequencies.Length,
            [
                new("frequency", "frequency", i => frequencies[i]),
                new("cycle", "periods a cycle", i => 1 / frequencies[i]),
                new("periodogram", "periodogram", i => periodogram[i]),
                new("smoothed", "smoothed", i => smoothed[i]),
                new("lower", "lower 95%", i => low * smoothed[i]),
                new("upper", "upper 95%", i => high * smoothed[i]),
            ]),
            new ChartSection("Periodogram and smoothed spectrum", Chart, Main: true),
        ],
        warnings);
    }

    /// <summary>The spectrum as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal Chart Chart()
    {
        // An ordinate that is only rounding would stretch a logarithmic axis over thirty decades.
        double floor = 1e-14 * periodogram.Max();
        double[] Shown(double[] values, double factor) => Array.ConvertAll(values, value => value > floor ? value * factor : double.NaN);
        (double low, double high) = Factors();
        return new Chart("cycles a period", "spectral density",
        [
            new Layer(LayerKind.Band, "95% interval", frequencies, Shown(smoothed, low), Shown(smoothed, high)),
            new Layer(LayerKind.Points, "periodogram", frequencies, Shown(periodogram, 1)),
            new Layer(LayerKind.Line, "smoothed", frequencies, Shown(smoothed, 1)),
        ])
        { LogY = true };
    }

    private (double Low, double High) Factors()
    {
        double Factor(double tail) => DegreesOfFreedom / Tails.Invert(x => Tails.ChiSquare(x, DegreesOfFreedom), tail);
        return (Factor(0.025), Factor(0.975));
    }
}
