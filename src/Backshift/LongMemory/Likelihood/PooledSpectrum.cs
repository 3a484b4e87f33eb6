using System.Numerics;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>
/// The Fourier transforms of a response and its regressors, as real rows whose cross-products are those of the data.
/// Neighbouring frequencies, at which the spectral density is all but equal, are pooled into a band of a few rows. The
/// first band is frequency zero.
/// </summary>
internal sealed class PooledSpectrum
{
    /// <summary>
    /// The density is steep near zero, so the bands widen gradually over the first eighth of the range.
    /// </summary>
    private const int TaperDivisor = 8;

    /// <summary>
    /// Pools so that no band is wider than pi / <paramref name="bands"/>, nor than its own frequency over an eighth of
    /// that number.
    /// </summary>
    public PooledSpectrum(Complex[][] transforms, int bands)
    {
        Length = transforms[0].Length;
        int frequencies = (Length / 2) + 1;
        int widest = Math.Max(1, Length / 2 / bands);
        List<double[]> rows = [];
        List<Band> pooled = [];
        int first = 0;
        while (first < frequencies)
        {
            int taperedWidth = Math.Clamp(first / (bands / TaperDivisor), 1, widest);
            int width = Math.Min(taperedWidth, frequencies - first);
            double[][] coefficients = RealCoefficients(transforms, first, width);
            int firstRow = rows.Count;
            rows.AddRange(Compress(coefficients));

            double frequency = CentralFrequency(first, width);
            Complex point = Complex.FromPolarCoordinates(1, frequency);
            double logDistance = Math.Log(2 * Math.Sin(frequency / 2));
            pooled.Add(new Band(point, logDistance, Count: coefficients[0].Length, firstRow, EndRow: rows.Count));
            first += width;
        }

        Bands = [.. pooled];
        Columns = Transpose([.. rows]);
    }

    /// <summary>The number of periods of the series.</summary>
    public int Length { get; }

    public Band[] Bands { get; }

    /// <summary>The rows of all the bands, for the response and then for each regressor.</summary>
    public double[][] Columns { get; }

    /// <summary>The Fourier transform of a column.</summary>
    public static Complex[] Transform(double[] values)
    {
        if (values.AsSpan().ContainsAnyExcept(values[0]))
        {
            return Fourier.Transform(values, values.Length);
        }

        // A constant needs no FFT, and would get rounding at every frequency from one.
        var transform = new Complex[values.Length];
        transform[0] = values[0] * values.Length;
        return transform;
    }

    private static double[][] RealCoefficients(Complex[][] transforms, int first, int width) =>
        Array.ConvertAll(transforms, transform => RealCoefficients(transform, first, width));

    /// <summary>The coefficients of the orthonormal cosines and sines at a run of frequencies.</summary>
    private static double[] RealCoefficients(Complex[] transform, int first, int width)
    {
        int n = transform.Length;
        List<double> coefficients = new(2 * width);
        for (int j = first; j < first + width; j++)
        {
            // The frequencies 0 and pi have no sine.
            bool hasSine = j > 0 && 2 * j < n;
            double scale = Math.Sqrt((hasSine ? 2.0 : 1) / n);
            coefficients.Add(scale * transform[j].Real);
            if (hasSine)
            {
                coefficients.Add(scale * transform[j].Imaginary);
            }
        }

        return [.. coefficients];
    }

    /// <summary>At least one row, and few, with the same cross-products as the columns of a band.</summary>
    private static double[][] Compress(double[][] columns)
    {
        int count = columns[0].Length;
        bool isSingleFrequency = count <= 2;
        if (isSingleFrequency || count <= columns.Length)
        {
            return Transpose(columns);
        }

        double[][] rows = Semidefinite.Factor(Matrices.CrossProducts(columns));
        return rows.Length > 0 ? rows : [new double[columns.Length]];
    }

    private static double[][] Transpose(double[][] vectors) =>
        [.. Enumerable.Range(0, vectors[0].Length).Select(i => Array.ConvertAll(vectors, vector => vector[i]))];

    private double CentralFrequency(int first, int width)
    {
        // The mean of n values averages the density over frequencies up to about pi / n.
        if (first == 0)
        {
            return Math.PI / Length;
        }

        return Math.PI * ((2 * first) + width - 1) / Length;
    }

    /// <summary>A band about the frequency w.</summary>
    /// <param name="Point">exp(i w).</param>
    /// <param name="LogDistance">The log of that point's distance from 1, which is 2 sin(w / 2).</param>
    /// <param name="Count">The number of observations that the band stands for.</param>
    /// <param name="FirstRow">Its first row.</param>
    /// <param name="EndRow">The row after its last.</param>
    public readonly record struct Band(Complex Point, double LogDistance, int Count, int FirstRow, int EndRow);
}
