using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>
/// Andrews' (1991) plug-in bandwidth from an AR(1) fit to each column of scores, all with the same weight:
/// c (alpha n)^(1/3) for Bartlett's kernel, and c (alpha n)^(1/5) for the others.
/// </summary>
internal static class AndrewsBandwidth
{
    /// <summary>An autoregression with a constant fits fewer pairs exactly.</summary>
    private const int LeastPairs = 3;

    /// <param name="scores">One array for each estimating function.</param>
    /// <param name="rows">The period and unit of each row.</param>
    /// <param name="kernel">The kernel that the bandwidth is for.</param>
    /// <param name="constant">The constant's column, which is left out unless it is the only one; or -1.</param>
    /// <param name="cancellation">Stops the autoregressions.</param>
    public static double Of(
        double[][] scores,
        RowIndex rows,
        HacKernel kernel,
        int constant,
        CancellationToken cancellation
    )
    {
        double[][] columns = [.. scores.Where((_, i) => i != constant || scores.Length == 1)];
        double alpha = Alpha(columns, rows, kernel, cancellation);
        if (!double.IsFinite(alpha))
        {
            throw new InputException(
                "The scores have a unit root, so Andrews' bandwidth is infinite. Give the number of HAC lags."
            );
        }

        return kernel switch
        {
            HacKernel.Bartlett => 1.1447 * Math.Cbrt(alpha * rows.Count),
            HacKernel.Parzen => 2.6614 * Math.Pow(alpha * rows.Count, 0.2),
            _ => 1.3221 * Math.Pow(alpha * rows.Count, 0.2),
        };
    }

    /// <summary>
    /// The mean over the columns of 4 rho^2 / (1 - rho^2)^2 for Bartlett's kernel, and of 4 rho^2 / (1 - rho)^4 for the
    /// others, with the weights sigma^4 / (1 - rho)^4.
    /// </summary>
    private static double Alpha(double[][] columns, RowIndex rows, HacKernel kernel, CancellationToken cancellation)
    {
        int[] followers = rows.RowsWithPredecessors();
        if (followers.Length < LeastPairs)
        {
            throw new InputException("Andrews' bandwidth needs at least 3 pairs of adjacent observations.");
        }

        // In a common unit the fourth powers stay within the range of a double.
        double unit = columns.Max(column => Vectors.Unit(column.AsSpan(0, rows.Count)));
        double[] ones = Vectors.Filled(rows.Count, 1);
        double weightedSum = 0;
        double totalWeight = 0;
        foreach (double[] column in columns)
        {
            // The constant, the column one period back, and the column itself.
            double[][] reduced = RowReduction.Of([ones, column, column], [0, 1, 0], followers, cancellation);
            LeastSquares autoregression = LeastSquares.Fit(reduced[..2], reduced[2], cancellation);
            double rho = autoregression.Coefficients[1];
            double sigma = Math.Sqrt(autoregression.SumOfSquares) / unit;
            double weight = Math.Pow(sigma / (1 - rho), 4);
            double secondFactor = kernel == HacKernel.Bartlett ? 1 + rho : 1 - rho;
            weightedSum += weight * 4 * rho * rho / Math.Pow((1 - rho) * secondFactor, 2);
            totalWeight += weight;
        }

        return totalWeight == 0 ? 0 : weightedSum / totalWeight;
    }
}
