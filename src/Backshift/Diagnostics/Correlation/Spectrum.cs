using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>
/// The periodogram |sum of (x(t) - mean) exp(-i w t)|^2 / (2 pi n) at the Fourier frequencies, and its moving average
/// with modified Daniell weights (Bloomfield 2000). Both estimate the density whose integral over w from -pi to pi is
/// the variance. A missing value counts as the mean.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Spectrum>))]
public sealed class Spectrum : IDescribable
{
    internal const string ChartHeading = "Periodogram and smoothed spectrum";

    private const int WidestWindow = 5000;

    /// <summary>
    /// An ordinate below this share of the largest is only rounding. It is not drawn, since it would stretch a
    /// logarithmic axis over thirty decades.
    /// </summary>
    private const double SmallestDrawnShare = 1e-14;

    private readonly double[] frequencies;
    private readonly double[] periodogram;
    private readonly double[] smoothed;
    private readonly bool hasMissingValues;

    private Spectrum(ReadOnlySpan<double> values, int halfWidth)
    {
        int n = values.Length;
        double[] ordinates = Fourier.Periodogram(values);
        double[] weights = DaniellWeights(halfWidth);
        HalfWidth = halfWidth;
        DegreesOfFreedom = 2 / Vectors.Dot(weights, weights);
        periodogram = ordinates[1..];
        frequencies = [.. Enumerable.Range(1, periodogram.Length).Select(j => (double)j / n)];
        smoothed = Smooth(ordinates, weights, n);
        hasMissingValues = Vectors.CountObserved(values) < n;
    }

    /// <summary>The frequencies j / n in cycles a period, from the lowest above zero up to one half.</summary>
    public IReadOnlyList<double> Frequencies => frequencies;

    /// <summary>The periodogram at each frequency.</summary>
    public IReadOnlyList<double> Periodogram => periodogram;

    /// <summary>The smoothed spectrum at each frequency.</summary>
    public IReadOnlyList<double> Smoothed => smoothed;

    /// <summary>How many frequencies on each side enter an average; the outermost has half the weight.</summary>
    public int HalfWidth { get; }

    /// <summary>
    /// The degrees of freedom of the chi-square distribution that a smoothed ordinate has, away from the two ends.
    /// </summary>
    public double DegreesOfFreedom { get; }

    /// <summary>The spectrum of a series, in which NaN is a missing value.</summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="halfWidth">
    /// How many frequencies on each side to average; by default sqrt(n) / 4, and at least 1. With 0 nothing is
    /// smoothed.
    /// </param>
    /// <exception cref="InputException">
    /// The series is too short, or the window is wider than its frequencies.
    /// </exception>
    public static Spectrum Of(ReadOnlySpan<double> values, int? halfWidth = null)
    {
        Observations.Require(values, fewest: 3, "A spectrum");
        int width = halfWidth ?? Math.Max(1, (int)(Math.Sqrt(values.Length) / 4));
        int widest = Math.Min(WidestWindow, (values.Length - 1) / 2);
        Limits.Check("The half-width of the spectral window", width, 0, widest);
        return new Spectrum(values, width);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[] statistics =
        [
            new("spectrum_half_width", "half-width of the spectral window", HalfWidth),
            new("spectrum_df", "its degrees of freedom", DegreesOfFreedom),
            new("peak_cycle", "periods in the strongest cycle", StrongestCycle()),
        ];
        Section[] sections =
        [
            new FieldSection("statistics", "Statistics", statistics),
            Table(),
            new ChartSection(ChartHeading, Chart, Main: true),
        ];
        return new Description("Spectrum", sections, Warnings());
    }

    /// <summary>The spectrum as a table.</summary>
    public override string ToString() => Describe().ToString();

    internal Chart Chart()
    {
        double smallest = SmallestDrawnShare * periodogram.Max();
        double[] Drawn(double[] values, double factor) =>
            Array.ConvertAll(values, value => value > smallest ? value * factor : double.NaN);

        (double lower, double upper) = IntervalFactors();
        Layer[] layers =
        [
            new(LayerKind.Band, "95% interval", frequencies, Drawn(smoothed, lower), Drawn(smoothed, upper)),
            new(LayerKind.Points, "periodogram", frequencies, Drawn(periodogram, factor: 1)),
            new(LayerKind.Line, "smoothed", frequencies, Drawn(smoothed, factor: 1)),
        ];
        return new Chart("cycles a period", "spectral density", layers) { LogY = true };
    }

    /// <summary>Equal weights that sum to one, with half as much at each end.</summary>
    private static double[] DaniellWeights(int halfWidth)
    {
        if (halfWidth == 0)
        {
            return [1];
        }

        double[] weights = Vectors.Filled((2 * halfWidth) + 1, 0.5 / halfWidth);
        weights[0] /= 2;
        weights[^1] /= 2;
        return weights;
    }

    /// <summary>The moving average about each ordinate but that at zero, for a series of the given length.</summary>
    private static double[] Smooth(double[] ordinates, double[] weights, int length)
    {
        int halfWidth = weights.Length / 2;
        int count = ordinates.Length - 1;
        double[] extended = [.. Enumerable.Range(1 - halfWidth, count + (2 * halfWidth)).Select(OrdinateAt)];
        return [.. Enumerable.Range(0, count).Select(i => Vectors.Dot(weights, extended.AsSpan(i)))];

        // The periodogram is even and periodic. Centring empties its ordinate at zero, so its neighbour stands in.
        double OrdinateAt(int j)
        {
            int reflected = Math.Min(Math.Abs(j), length - j);
            return ordinates[Math.Max(1, reflected)];
        }
    }

    /// <summary>The number of periods in the cycle with the largest ordinate; NaN for a constant series.</summary>
    private double StrongestCycle()
    {
        double largest = periodogram.Max();
        return largest > 0 ? 1 / frequencies[Array.IndexOf(periodogram, largest)] : double.NaN;
    }

    /// <summary>What multiplies a smoothed ordinate to give its 95% limits: df over a chi-square quantile.</summary>
    private (double Lower, double Upper) IntervalFactors()
    {
        double Factor(double tail) => DegreesOfFreedom / Tails.Invert(x => Tails.ChiSquare(x, DegreesOfFreedom), tail);
        return (Factor(tail: 0.025), Factor(tail: 0.975));
    }

    private TableSection Table()
    {
        (double lower, double upper) = IntervalFactors();
        TableColumn[] columns =
        [
            new("frequency", "frequency", i => frequencies[i]),
            new("cycle", "periods a cycle", i => 1 / frequencies[i]),
            new("periodogram", "periodogram", i => periodogram[i]),
            new("smoothed", "smoothed", i => smoothed[i]),
            new("lower", "lower 95%", i => lower * smoothed[i]),
            new("upper", "upper 95%", i => upper * smoothed[i]),
        ];
        return new TableSection("spectrum", "Spectrum", frequencies.Length, columns);
    }

    private Warning[] Warnings()
    {
        const string Flattened =
            "In the spectrum a missing value counts as the mean, which flattens the peaks and fills the troughs.";
        return hasMissingValues ? [new Warning(WarningCode.MissingValues, Flattened)] : [];
    }
}
