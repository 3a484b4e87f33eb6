using System.Numerics;
using Backshift.Numerics;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// The Fourier transforms of a response and its regressors as real rows whose cross-products are those of the data. Neighbouring frequencies, at which
/// the spectral density is all but equal, are pooled into a band of a few rows. The first band is frequency zero.
/// </summary>
internal sealed class Spectrum
{
    /// <summary>Pools so that no band is wider than pi / <paramref name="bands"/>, nor than its own frequency over an eighth of that number.</summary>
    public Spectrum(Complex[][] transforms, int bands)
    {
        int n = Length = transforms[0].Length, widest = Math.Max(1, n / 2 / bands);
        List<double[]> rows = [];
        List<Band> found = [];
        for (int first = 0, width; first <= n / 2; first += width)
        {
            width = Math.Min(Math.Clamp(first / (bands / 8), 1, widest), (n / 2) + 1 - first);
            double[][] parts = Array.ConvertAll(transforms, transform => RealParts(transform, first, width));
            int count = parts[0].Length;
            double[][] pooled = count > 2 && count > parts.Length ? Semidefinite.Factor(Matrices.CrossProducts(parts)) : [.. Enumerable.Range(0, count).Select(i => Array.ConvertAll(parts, part => part[i]))];
            rows.AddRange(pooled.Length > 0 ? pooled : [new double[parts.Length]]);

            // The mean of n values averages the density over frequencies up to about pi / n.
            double frequency = first == 0 ? Math.PI / n : Math.PI * ((2 * first) + width - 1) / n;
            found.Add(new(Complex.FromPolarCoordinates(1, frequency), Math.Log(2 * Math.Sin(frequency / 2)), count, rows.Count));
        }

        Bands = [.. found];
        Columns = [.. transforms.Select((_, c) => rows.Select(row => row[c]).ToArray())];
    }

    public int Length { get; }

    public Band[] Bands { get; }

    public double[][] Columns { get; }

    /// <summary>A constant needs no transform, and would get rounding at every frequency from one.</summary>
    public static Complex[] Transform(double[] values)
    {
        if (values.AsSpan().ContainsAnyExcept(values[0]))
        {
            return Fourier.Transform(values, values.Length);
        }

        var transform = new Complex[values.Length];
        transform[0] = values[0] * values.Length;
        return transform;
    }

    private static double[] RealParts(Complex[] transform, int first, int width)
    {
        int n = transform.Length;
        List<double> parts = new(2 * width);
        for (int j = first; j < first + width; j++)
        {
            bool paired = j > 0 && 2 * j < n;
            double scale = Math.Sqrt((paired ? 2.0 : 1) / n);
            parts.Add(scale * transform[j].Real);
            if (paired)
            {
                parts.Add(scale * transform[j].Imaginary);
            }
        }

        return [.. parts];
    }

    /// <summary>A band at frequency w: exp(i w), log(2 sin(w / 2)), the observations that it stands for, and the row after its last.</summary>
    public readonly record struct Band(Complex Point, double LogDistance, int Count, int End);
}
