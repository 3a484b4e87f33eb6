using System.Numerics;
using Backshift.Data;
using Backshift.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Backshift.Inference;

/// <summary>Multiplies a column by the matrix of a HAC kernel's weights without forming it. An instance is a workspace for one thread.</summary>
internal sealed class KernelSmoother
{
    /// <summary>With more lags than this, a convolution by Fourier transforms is the quicker.</summary>
    private const int MostDirectLags = 256;

    private readonly RowIndex rows;
    private readonly List<(int Start, int End)> units = [];
    private readonly double[] weights;
    private Complex[] work = [];
    private double[] spectrum = [];

    public KernelSmoother(HacKernel kernel, double bandwidth, RowIndex rows)
    {
        this.rows = rows;
        for (int start = 0, row = 1; row <= rows.Count; row++)
        {
            if (row == rows.Count || (rows.Units is { } unit && unit[row] != unit[start]))
            {
                units.Add((start, row));
                start = row;
            }
        }

        int longest = units.Max(unit => rows.Periods[unit.End - 1] - rows.Periods[unit.Start]);
        weights = new double[1 + (kernel == HacKernel.QuadraticSpectral && bandwidth > 0 ? longest : (int)Math.Clamp(Math.Ceiling(bandwidth) - 1, 0, longest))];
        for (int lag = 0; lag < weights.Length; lag++)
        {
            weights[lag] = lag == 0 ? 1 : Weight(kernel, lag / bandwidth);
        }
    }

    public void Apply(double[] column, double[] result)
    {
        foreach ((int start, int end) in units)
        {
            int origin = rows.Periods[start], length = rows.Periods[end - 1] - origin + 1;
            if (length == end - start)
            {
                Convolve(column.AsSpan(start..end), result.AsSpan(start..end));
                continue;
            }

            double[] spread = new double[length], smoothed = new double[length];
            for (int row = start; row < end; row++)
            {
                spread[rows.Periods[row] - origin] = column[row];
            }

            Convolve(spread, smoothed);
            for (int row = start; row < end; row++)
            {
                result[row] = smoothed[rows.Periods[row] - origin];
            }
        }
    }

    private static double Weight(HacKernel kernel, double x) => kernel switch
    {
        HacKernel.Bartlett => 1 - x,
        HacKernel.Parzen => x <= 0.5 ? 1 - (6 * x * x * (1 - x)) : 2 * Math.Pow(1 - x, 3),

        // Near zero the closed form cancels, and its series serves.
        _ => 1.2 * Math.PI * x is var z && z < 0.01 ? 1 - (z * z / 10) + (Math.Pow(z, 4) / 280) : 3 / (z * z) * ((Math.Sin(z) / z) - Math.Cos(z)),
    };

    private void Convolve(ReadOnlySpan<double> values, Span<double> result)
    {
        int lags = Math.Min(weights.Length, values.Length) - 1;
        if (lags > MostDirectLags)
        {
            ConvolveByTransform(values, result, (int)BitOperations.RoundUpToPowerOf2((uint)(values.Length + lags)));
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
            work = new Complex[length];
            for (int lag = 0; lag < Math.Min(weights.Length, (length / 2) + 1); lag++)
            {
                work[lag] = work[(length - lag) % length] = weights[lag];
            }

            MathNet.Numerics.IntegralTransforms.Fourier.Forward(work, FourierOptions.NoScaling);
            spectrum = Array.ConvertAll(work, z => z.Real / length);
        }

        for (int t = 0; t < length; t++)
        {
            work[t] = t < values.Length ? values[t] : 0;
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Forward(work, FourierOptions.NoScaling);
        for (int j = 0; j < length; j++)
        {
            work[j] *= spectrum[j];
        }

        MathNet.Numerics.IntegralTransforms.Fourier.Inverse(work, FourierOptions.NoScaling);
        for (int t = 0; t < result.Length; t++)
        {
            result[t] = work[t].Real;
        }
    }
}
