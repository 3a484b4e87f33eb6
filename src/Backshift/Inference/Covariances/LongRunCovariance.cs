using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The kernel estimate of the variance of a sum of scores (Newey and West 1987; Andrews 1991): the sum over all pairs
/// of rows in one unit of k((t - s) / bandwidth) u(t) u(s)', where t and s are periods, so that rows on either side of
/// a gap are as far apart as their dates.
/// </summary>
internal static class LongRunCovariance
{
    /// <summary>The rows that are transformed together, which stay in the cache meanwhile.</summary>
    private const int BlockRows = 512;

    /// <summary>
    /// The long-run covariance of <paramref name="map"/> times the scores, and the choices behind it in words.
    /// </summary>
    /// <param name="scores">One array for each estimating function. They are overwritten.</param>
    /// <param name="rows">The period and unit of each row.</param>
    /// <param name="settings">The kernel, the bandwidth and the prewhitening.</param>
    /// <param name="map">
    /// A square matrix, such as the bread. Applying it before the sums keeps the digits that it would cancel after
    /// them.
    /// </param>
    /// <param name="constant">The column that Andrews' rule leaves out, or -1.</param>
    /// <param name="cancellation">Stops the sums.</param>
    public static (double[,] Matrix, string Choices) Estimate(
        double[][] scores,
        RowIndex rows,
        Covariance settings,
        double[,] map,
        int constant,
        CancellationToken cancellation = default
    )
    {
        int lags = Lags(settings, rows.Count);

        // Andrews' rule weighs the columns against each other, so it needs them in their own coordinates.
        double[][] inOwnCoordinates = scores;
        if (settings.Prewhiten)
        {
            Prewhitening whitened = Prewhitening.Apply(scores, rows, cancellation);
            rows = whitened.Rows;
            map = Matrices.Multiply(Matrices.Multiply(map, whitened.ToOwnCoordinates), whitened.Recolouring);
            if (settings.AndrewsBandwidth)
            {
                double[][] copy = Array.ConvertAll(scores, column => column[..]);
                inOwnCoordinates = Transform(copy, whitened.ToOwnCoordinates, cancellation);
            }
        }

        double bandwidth = settings.AndrewsBandwidth
            ? AndrewsBandwidth.Of(inOwnCoordinates, rows, settings.Kernel, constant, cancellation)
            : lags + 1;
        Transform(scores, map, cancellation);
        var smoother = new KernelSmoother(settings.Kernel, bandwidth, rows);
        return (SmoothedCrossProducts(scores, smoother, rows.Count, cancellation), Choices(settings, lags, bandwidth));
    }

    /// <summary>Replaces each row u by <paramref name="map"/> u, in place, and returns the columns.</summary>
    public static double[][] Transform(double[][] columns, double[,] map, CancellationToken cancellation = default)
    {
        int length = columns[0].Length;
        var block = new double[columns.Length * BlockRows];
        for (int start = 0; start < length; start += BlockRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(BlockRows, length - start);
            for (int j = 0; j < columns.Length; j++)
            {
                Array.Copy(columns[j], start, block, j * BlockRows, count);
            }

            for (int i = 0; i < columns.Length; i++)
            {
                Span<double> target = columns[i].AsSpan(start, count);
                target.Clear();
                for (int j = 0; j < columns.Length; j++)
                {
                    Vectors.AddScaled(target, block.AsSpan(j * BlockRows, count), map[i, j]);
                }
            }
        }

        return columns;
    }

    /// <summary>The lags that were given, or else floor(4 (n / 100)^(2/9)) (Newey and West 1994).</summary>
    private static int Lags(Covariance settings, int count)
    {
        if (settings is { AndrewsBandwidth: true, Lags: not null })
        {
            throw new InputException("Give either the number of HAC lags or Andrews' bandwidth, not both.");
        }

        int most = count - 1;
        int byRule = Math.Min(most, (int)(4 * Math.Pow(count / 100.0, 2.0 / 9)));
        return Limits.Check("The number of HAC lags", settings.Lags ?? byRule, least: 0, most);
    }

    /// <summary>
    /// U' K U, for the first <paramref name="count"/> rows of the scores U and the kernel's weights K.
    /// </summary>
    private static double[,] SmoothedCrossProducts(
        double[][] scores,
        KernelSmoother smoother,
        int count,
        CancellationToken cancellation
    )
    {
        var smoothed = new double[count];
        var matrix = new double[scores.Length, scores.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            smoother.Apply(scores[i], smoothed);
            for (int j = 0; j <= i; j++)
            {
                double product = Vectors.Dot(smoothed, scores[j]);
                matrix[i, j] = product;
                matrix[j, i] = product;
            }
        }

        return matrix;
    }

    private static string Choices(Covariance settings, int lags, double bandwidth)
    {
        string width = settings switch
        {
            { AndrewsBandwidth: true } => $"Andrews' bandwidth {Wording.Number(bandwidth, digits: 4)}",
            { Kernel: HacKernel.QuadraticSpectral } => $"bandwidth {Wording.Number(bandwidth)}",
            _ => Wording.Count(lags, "lag"),
        };
        string prewhitening = settings.Prewhiten ? "VAR(1) prewhitening" : "no prewhitening";
        return $"{Wording.Kebab(settings.Kernel)} kernel, {width}, {prewhitening}, no small-sample factor";
    }
}
