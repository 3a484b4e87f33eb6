using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The distribution of Dickey and Fuller's t ratio in a sample of n rows. Its quantiles at the probabilities of the normal deviates -3.5, -3, ..., 3.5
/// are b0 + b1 / n + b2 / n^2, response surfaces fitted to MacKinnon's (1996) numerical distribution functions for n from 20 up.
/// </summary>
internal static class DickeyFullerDistribution
{
    public const int FewestRows = 20;

    private const int Points = 15;
    private const double Lowest = -3.5, Step = 0.5;

    private static ReadOnlySpan<double> NoConstant =>
    [
        -3.6788, -3.1988, -2.7268, -2.2640, -1.8108, -1.3705, -0.9428, -0.4999, 0.0271, 0.5785, 1.1262, 1.6665, 2.1994, 2.7292, 3.2533,
        -9.28, -5.77, -3.06, -1.18, -0.06, 0.45, 0.60, 0.64, 0.73, 0.75, 1.05, 1.82, 3.32, 5.71, 9.14,
        -32.1, -10.5, -3.0, -1.2, -0.8, -0.4, -0.2, 0.2, -0.2, 0.8, 2.1, 5.6, 12.2, 23.6, 49.4,
    ];

    private static ReadOnlySpan<double> Constant =>
    [
        -4.4542, -4.0125, -3.5788, -3.1553, -2.7431, -2.3424, -1.9520, -1.5661, -1.1657, -0.7147, -0.2233, 0.2785, 0.7818, 1.2849, 1.7859,
        -16.75, -11.56, -7.60, -4.54, -2.29, -0.76, 0.22, 0.76, 1.11, 1.52, 1.80, 2.11, 2.73, 3.80, 5.62,
        -110.1, -61.8, -29.6, -13.1, -4.7, -0.8, 0.3, 0.6, 1.0, 1.5, 1.5, 3.4, 6.7, 16.3, 31.1,
    ];

    private static ReadOnlySpan<double> Trend =>
    [
        -4.9463, -4.5210, -4.1020, -3.6932, -3.2965, -2.9118, -2.5402, -2.1805, -1.8277, -1.4656, -1.0651, -0.6235, -0.1649, 0.3040, 0.7747,
        -21.40, -15.07, -10.30, -6.56, -3.59, -1.48, -0.01, 0.92, 1.51, 1.97, 2.63, 3.20, 3.78, 4.46, 5.83,
        -158.1, -94.2, -48.9, -21.9, -9.1, -1.8, 1.3, 2.2, 2.0, 3.3, 5.1, 5.5, 7.2, 13.7, 20.7,
    ];

    /// <summary>The probability of a ratio below <paramref name="statistic"/> under a unit root. Beyond 0.0002 and 0.9998 it is extrapolated.</summary>
    public static double Probability(double statistic, DeterministicTerms terms, int rows)
    {
        double[] quantiles = Quantiles(terms, rows);
        return Tails.Normal(-Interpolate(quantiles, Deviates(), statistic));
    }

    public static double FivePercentPoint(DeterministicTerms terms, int rows) => Interpolate(Deviates(), Quantiles(terms, rows), Tails.NormalQuantile(0.05));

    private static double[] Deviates() => [.. Enumerable.Range(0, Points).Select(i => Lowest + (i * Step))];

    private static double[] Quantiles(DeterministicTerms terms, int rows)
    {
        ReadOnlySpan<double> surface = terms == DeterministicTerms.None ? NoConstant : terms == DeterministicTerms.Constant ? Constant : Trend;
        double[] quantiles = surface[..Points].ToArray();
        Vectors.AddScaled(quantiles, surface[Points..], 1.0 / rows);
        Vectors.AddScaled(quantiles, surface[(2 * Points)..], 1.0 / rows / rows);
        return quantiles;
    }

    /// <summary>The cubic through the four points about <paramref name="at"/>, or past the ends, the line through the last two.</summary>
    private static double Interpolate(double[] x, double[] y, double at)
    {
        int below = x.Count(value => value < at), count = below is 0 or Points ? 2 : 4, first = Math.Clamp(below - 2, 0, Points - count);
        IEnumerable<int> near = Enumerable.Range(first, count);
        return near.Sum(i => near.Where(j => j != i).Aggregate(y[i], (product, j) => product * (at - x[j]) / (x[i] - x[j])));
    }
}
