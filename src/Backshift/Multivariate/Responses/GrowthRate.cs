using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The largest modulus of a model's roots, roughly, as the rate at which a shock grows or fades in the long run. This
/// is the power method, and is far cheaper than <see cref="CompanionRoots"/>, so that every bootstrap draw can have it.
/// </summary>
internal static class GrowthRate
{
    /// <summary>
    /// The periods of a block. Its sum of squares spans the cycles of all but the slowest complex roots.
    /// </summary>
    private const int LeastBlock = 100;

    /// <summary>The rate is that of the last block over the one before, by when the lesser roots have faded.</summary>
    private const int Blocks = 3;

    /// <summary>
    /// The rate per period, after shocks of the sizes in <paramref name="impact"/> to all the series.
    /// </summary>
    public static double Of(VarSystem system, double[,] impact)
    {
        int width = system.Width;
        int periods = Math.Max(LeastBlock, system.Lags);
        int carried = system.Lags * width;
        var recursion = new VarRecursion(system);
        var path = new double[carried + (periods * width)];
        for (int i = 0; i < width; i++)
        {
            path[carried + i] = impact[i, i];
        }

        double size = 0;
        for (int block = 0; block < Blocks; block++)
        {
            recursion.Run(path, firstPeriod: system.Lags);
            size = Size(path.AsSpan(carried), impact);
            if (size == 0 || !double.IsFinite(size))
            {
                return size == 0 ? 0 : double.PositiveInfinity;
            }

            // The next block starts from the end of this one, scaled so that this one has a size of 1.
            double[] end = Vectors.Scaled(path.AsSpan(path.Length - carried), 1 / size);
            Array.Clear(path);
            end.CopyTo(path, 0);
        }

        return Math.Pow(size, 1.0 / periods);
    }

    /// <summary>The length of a stretch of the path, with each series in units of its own shock.</summary>
    private static double Size(ReadOnlySpan<double> stretch, double[,] impact)
    {
        int width = impact.GetLength(0);
        double squares = 0;
        for (int i = 0; i < width; i++)
        {
            double reciprocal = 1 / impact[i, i];
            for (int place = i; place < stretch.Length; place += width)
            {
                double value = stretch[place] * reciprocal;
                squares += value * value;
            }
        }

        return Math.Sqrt(squares);
    }
}
