using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// The kernel estimate of the variance of a sum of scores: the sum over all pairs of rows in one unit of k((t - s) / bandwidth) u(t) u(s)',
/// where t and s are periods, so that rows on either side of a gap are as far apart as their dates.
/// </summary>
internal static class LongRunCovariance
{
    /// <summary>The long-run covariance of <paramref name="map"/> times the scores, and the choices behind it in words.</summary>
    /// <param name="scores">One array for each estimating function. They are overwritten.</param>
    /// <param name="rows">The period and unit of each row.</param>
    /// <param name="settings">The kernel, the bandwidth and the prewhitening.</param>
    /// <param name="map">A square matrix, such as the bread. Applying it before the sums keeps the digits that it would cancel after them.</param>
    /// <param name="constant">The column that Andrews' rule leaves out, or -1.</param>
    /// <param name="cancellation">Stops the sums.</param>
    public static (double[,] Matrix, string Choices) Estimate(double[][] scores, RowIndex rows, Covariance settings, double[,] map, int constant, CancellationToken cancellation = default)
    {
        if (settings is { AndrewsBandwidth: true, Lags: not null })
        {
            throw new InputException("Give either the number of HAC lags or Andrews' bandwidth, not both.");
        }

        int lags = Limits.Check("The number of HAC lags", settings.Lags ?? Math.Min(rows.Count - 1, (int)(4 * Math.Pow(rows.Count / 100.0, 2.0 / 9))), 0, rows.Count - 1);
        double[][] original = scores;
        if (settings.Prewhiten)
        {
            // The scores of a regressor far from zero are nearly those of the constant, and I - A would square that ill conditioning.
            double[,] back = Orthogonalize(scores, cancellation);
            (rows, double[,] recolouring) = Prewhiten(scores, rows, cancellation);
            original = settings.AndrewsBandwidth ? Transform(Array.ConvertAll(scores, column => column[..]), back, cancellation) : scores;
            map = Matrices.Multiply(Matrices.Multiply(map, back), recolouring);
        }

        double bandwidth = settings.AndrewsBandwidth ? AndrewsBandwidth(original, rows, settings.Kernel, constant, cancellation) : lags + 1;
        Transform(scores, map, cancellation);
        var smoother = new KernelSmoother(settings.Kernel, bandwidth, rows);
        var smoothed = new double[rows.Count];
        var matrix = new double[scores.Length, scores.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            smoother.Apply(scores[i], smoothed);
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = matrix[j, i] = Vectors.Dot(smoothed, scores[j]);
            }
        }

        string width = settings.AndrewsBandwidth ? $"Andrews' bandwidth {Wording.Number(bandwidth, 4)}"
            : settings.Kernel == HacKernel.QuadraticSpectral ? $"bandwidth {Wording.Number(bandwidth)}"
            : Wording.Count(lags, "lag");
        return (matrix, $"{Wording.Kebab(settings.Kernel)} kernel, {width}, {(settings.Prewhiten ? "VAR(1) prewhitening" : "no prewhitening")}, no small-sample factor");
    }

    /// <summary>Replaces each row u by <paramref name="map"/> u, in place, and returns the columns.</summary>
    public static double[][] Transform(double[][] columns, double[,] map, CancellationToken cancellation = default)
    {
        const int Block = 512;
        int k = columns.Length, n = columns[0].Length;
        var copy = new double[k * Block];
        for (int start = 0; start < n; start += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Block, n - start);
            for (int j = 0; j < k; j++)
            {
                Array.Copy(columns[j], start, copy, j * Block, count);
            }

            for (int i = 0; i < k; i++)
            {
                Span<double> target = columns[i].AsSpan(start, count);
                target.Clear();
                for (int j = 0; j < k; j++)
                {
                    Vectors.AddScaled(target, copy.AsSpan(j * Block, count), map[i, j]);
                }
            }
        }

        return columns;
    }

    /// <summary>The rows that directly follow the row before them.</summary>
    private static int[] Followers(RowIndex rows) => [.. Enumerable.Range(0, rows.Count).Where(row => rows.Earlier(row, 1) >= 0)];

    /// <summary>Makes the columns orthonormal in place, if they are independent, and returns the matrix that turns a row back.</summary>
    private static double[,] Orthogonalize(double[][] scores, CancellationToken cancellation)
    {
        int k = scores.Length;
        double[][] reduced = RowReduction.Of(scores, new int[k], null, cancellation);
        LeastSquares factored = LeastSquares.Fit(reduced, new double[k], cancellation);
        if (factored.Rank < k)
        {
            return Matrices.Identity(k);
        }

        Transform(scores, Matrices.Transpose(factored.InverseFactor), cancellation);
        return Matrices.Create(k, k, (i, j) => j <= i ? Vectors.Dot(factored.Basis[j], reduced[i]) : 0);
    }

    /// <summary>Overwrites the first scores with the residuals of u(t) = A u(t - 1) + v(t), and returns their rows and (I - A)^-1 (Andrews and Monahan 1992).</summary>
    private static (RowIndex Rows, double[,] Recolouring) Prewhiten(double[][] scores, RowIndex rows, CancellationToken cancellation)
    {
        int k = scores.Length;
        int[] pairs = Followers(rows);
        if (pairs.Length <= k)
        {
            throw new InputException(Invariant($"Prewhitening needs at least {k + 1} pairs of adjacent observations, and there are {pairs.Length}."));
        }

        double[][] reduced = RowReduction.Of([.. scores, .. scores], [.. scores.Select(_ => 1), .. scores.Select(_ => 0)], pairs, cancellation);
        LeastSquares lagged = LeastSquares.Fit(reduced[..k], reduced[k], cancellation);
        double[][] slopes = Array.ConvertAll(reduced[k..], column => Matrices.Multiply(lagged.InverseFactor, Array.ConvertAll(lagged.Basis, direction => Vectors.Dot(direction, column))));
        double[] units = Array.ConvertAll(scores, column => Vectors.Unit(column)), before = new double[k];
        for (int place = 0; place < pairs.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j < k; j++)
            {
                before[j] = scores[j][pairs[place] - 1];
            }

            // Each residual lands on a row that no later pair reads.
            for (int i = 0; i < k; i++)
            {
                scores[i][place] = scores[i][pairs[place]] - Vectors.Dot(slopes[i], before);
            }
        }

        // I - A is factored in units that make the scores alike, so that its rank does not depend on those of the data.
        LeastSquares factored = LeastSquares.Fit([.. Enumerable.Range(0, k).Select(j => Enumerable.Range(0, k).Select(i => (i == j ? 1 : 0) - (slopes[i][j] * units[j] / units[i])).ToArray())], new double[k], cancellation);
        return factored.Rank == k
            ? (rows.Select(pairs), Matrices.Multiply(Matrices.Create(k, k, (i, j) => units[i] * factored.InverseFactor[i, j]), Matrices.Create(k, k, (i, j) => factored.Basis[i][j] / units[j])))
            : throw new InputException("The scores have a unit root, so they cannot be prewhitened. Leave prewhitening out, or difference the data.");
    }

    /// <summary>Andrews' (1991) plug-in bandwidth from an AR(1) fit to each column, all with the same weight.</summary>
    private static double AndrewsBandwidth(double[][] scores, RowIndex rows, HacKernel kernel, int constant, CancellationToken cancellation)
    {
        int[] pairs = Followers(rows);
        double[][] used = [.. scores.Where((_, i) => i != constant || scores.Length == 1)];
        double unit = used.Max(column => Vectors.Unit(column.AsSpan(0, rows.Count))), numerator = 0, denominator = 0;
        double[] ones = Vectors.Filled(rows.Count, 1);
        foreach (double[] column in pairs.Length > 2 ? used : throw new InputException("Andrews' bandwidth needs at least 3 pairs of adjacent observations."))
        {
            double[][] reduced = RowReduction.Of([ones, column, column], [0, 1, 0], pairs, cancellation);
            LeastSquares autoregression = LeastSquares.Fit(reduced[..2], reduced[2], cancellation);
            double rho = autoregression.Coefficients[1], weight = Math.Pow(Math.Sqrt(autoregression.SumOfSquares) / unit / (1 - rho), 4);
            numerator += weight * 4 * rho * rho / Math.Pow((1 - rho) * (kernel == HacKernel.Bartlett ? 1 + rho : 1 - rho), 2);
            denominator += weight;
        }

        double alpha = denominator == 0 ? 0 : numerator / denominator;
        return !double.IsFinite(alpha) ? throw new InputException("The scores have a unit root, so Andrews' bandwidth is infinite. Give the number of HAC lags.") : kernel switch
        {
            HacKernel.Bartlett => 1.1447 * Math.Cbrt(alpha * rows.Count),
            HacKernel.Parzen => 2.6614 * Math.Pow(alpha * rows.Count, 0.2),
            _ => 1.3221 * Math.Pow(alpha * rows.Count, 0.2),
        };
    }
}
