using System.Numerics;
using Backshift.Data;
using Backshift.Numerics;
using MathNet.Numerics.IntegralTransforms;
using Fft = MathNet.Numerics.IntegralTransforms.Fourier;

namespace Backshift.Inference;

/// <summary>
/// Multiplies a column by the matrix of a HAC kernel's weights without forming it. An instance is a workspace for one
/// thread.
/// </summary>
internal sealed class KernelSmoother
{
    /// <summary>With more lags than this, a convolution by Fourier transforms is the quicker.</summary>
    private const int MostDirectLags = 256;

    /// <summary>Below this the closed form of the quadratic-spectral kernel cancels, and its series serves.</summary>
    private const double LeastClosedForm = 0.01;

    private readonly RowIndex rows;

    /// <summary>The rows of each unit.</summary>
    private readonly List<(int Start, int End)> units;

    /// <summary>The weight of each lag, from 0.</summary>
    private readonly double[] weights;

    private Complex[] work = [];

    /// <summary>The transform of the weights at the length of <see cref="work"/>, over that length.</summary>
    private double[] spectrum = [];

    public KernelSmoother(HacKernel kernel, double bandwidth, RowIndex rows)
    {
        this.rows = rows;
        units = SplitIntoUnits(rows);

        // The quadratic-spectral kernel weighs every lag; the others end at the bandwidth.
        int longestLag = units.Max(unit => rows.Periods[unit.End - 1] - rows.Periods[unit.Start]);
        bool isEndless = kernel == HacKernel.QuadraticSpectral && bandwidth > 0;
        int lastLag = isEndless ? longestLag : (int)Math.Clamp(Math.Ceiling(bandwidth) - 1, 0, longestLag);
        weights = new double[lastLag + 1];
        weights[0] = 1;
        for (int lag = 1; lag <= lastLag; lag++)
        {
            weights[lag] = Weight(kernel, lag / bandwidth);
        }
    }

    public void Apply(double[] column, double[] result)
    {
        foreach ((int start, int end) in units)
        {
            int firstPeriod = rows.Periods[start];
            int periods = rows.Periods[end - 1] - firstPeriod + 1;
            if (periods == end - start)
            {
                Convolve(column.AsSpan(start..end), result.AsSpan(start..end));
                continue;
            }

            // The unit has gaps, which take zeros, so that a lag counts periods and not rows.
            var byPeriod = new double[periods];
            for (int row = start; row < end; row++)
            {
                byPeriod[rows.Periods[row] - firstPeriod] = column[row];
            }

            var smoothed = new double[periods];
            Convolve(byPeriod, smoothed);
            for (int row = start; row < end; row++)
            {
                result[row] = smoothed[rows.Periods[row] - firstPeriod];
            }
        }
    }

    private static List<(int Start, int End)> SplitIntoUnits(RowIndex rows)
    {
        List<(int Start, int End)> units = [];
        int start = 0;
        for (int row = 1; row <= rows.Count; row++)
        {
            bool endsUnit = row == rows.Count || (rows.Units is not null && rows.Units[row] != rows.Units[start]);
            if (endsUnit)
            {
                units.Add((start, row));
                start = row;
            }
        }

        return units;
    }

    /// <summary>The kernel at x = lag / bandwidth, as Andrews (1991) defines it.</summary>
    private static double Weight(HacKernel kernel, double x) =>
        kernel switch
        {
            HacKernel.Bartlett => 1 - x,
            HacKernel.Parzen => x <= 0.5 ? 1 - (6 * x * x * (1 - x)) : 2 * Math.Pow(1 - x, 3),
            _ => QuadraticSpectral(x),
        };

    private static double QuadraticSpectral(double x)
    {
        double z = 1.2 * Math.PI * x;
        if (z < LeastClosedForm)
        {
            return 1 - (z * z / 10) + (Math.Pow(z, 4) / 280);
        }

        return 3 / (z * z) * ((Math.Sin(z) / z) - Math.Cos(z));
    }

    private void Convolve(ReadOnlySpan<double> values, Span<double> result)
    {
        int lags = Math.Min(weights.Length, values.Length) - 1;
        if (lags > MostDirectLags)
        {
            // The padding keeps the ends of a circular convolution from reaching each other.
            int length = (int)BitOperations.RoundUpToPowerOf2((uint)(values.Length + lags));
            ConvolveByTransform(values, result, length);
            return;
        }

        values.CopyTo(result);
        for (int lag = 1; lag <= lags; lag++)
        {
            Vectors.AddScaled(result[lag..], values, weights[lag]);
            Vectors.AddScaled(result, values[lag..], weights[lag]);
        }
    }

    private void ConvolveByTransform(ReadOnlySpan<double> values, Span<double> result, int length)
    {
        if (work.Length != length)
        {
            TransformWeights(length);
        }

        for (int t = 0; t < length; t++)
        {
            work[t] = t < values.Length ? values[t] : 0;
        }

        Fft.Forward(work, FourierOptions.NoScaling);
        for (int j = 0; j < length; j++)
        {
            work[j] *= spectrum[j];
        }

        Fft.Inverse(work, FourierOptions.NoScaling);
        for (int t = 0; t < result.Length; t++)
        {
            result[t] = work[t].Real;
        }
    }

    /// <summary>The weights are laid symmetrically round a circle, so that their transform is real.</summary>
    private void TransformWeights(int length)
    {
        work = new Complex[length];
        for (int lag = 0; lag < Math.Min(weights.Length, (length / 2) + 1); lag++)
        {
            work[lag] = weights[lag];
            work[(length - lag) % length] = weights[lag];
        }

        Fft.Forward(work, FourierOptions.NoScaling);
        spectrum = Array.ConvertAll(work, value => value.Real / length);
    }
}
