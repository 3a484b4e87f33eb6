using Backshift.Numerics;

namespace Backshift.Multivariate;

/// <summary>
/// The limiting distributions of Johansen's statistics with an unrestricted constant and drift, by the number of common
/// trends, K - r. With one trend both are chi-square with 1 degree of freedom. With more, each is a shifted gamma
/// distribution, fitted to simulated quantiles by benchmarks/critical-values/johansen.
/// </summary>
internal static class JohansenDistribution
{
    public const int MostTrends = 20;

    /// <summary>From two trends on.</summary>
    private static readonly ShiftedGamma[] OfTrace =
    [
        new(8.34, 3.824, 1.028),
        new(19.54, 5.660, 0.671),
        new(34.68, 7.423, 0.512),
        new(53.73, 9.140, 0.418),
        new(76.78, 10.869, 0.346),
        new(103.72, 12.635, 0.311),
        new(134.76, 14.359, 0.254),
        new(169.72, 16.053, 0.236),
        new(208.68, 17.677, 0.219),
        new(251.63, 19.390, 0.200),
        new(298.60, 21.126, 0.180),
        new(349.55, 22.935, 0.164),
        new(404.61, 24.762, 0.160),
        new(463.63, 26.583, 0.147),
        new(526.63, 28.346, 0.119),
        new(593.68, 30.170, 0.118),
        new(664.67, 31.850, 0.117),
        new(739.35, 33.488, 0.121),
        new(818.24, 35.341, 0.106),
    ];

    /// <summary>From two trends on.</summary>
    private static readonly ShiftedGamma[] OfLargest =
    [
        new(7.55, 3.561, 1.073),
        new(13.09, 4.350, 0.835),
        new(18.55, 4.952, 0.730),
        new(23.98, 5.449, 0.661),
        new(29.48, 5.884, 0.613),
        new(34.95, 6.288, 0.567),
        new(40.49, 6.602, 0.560),
        new(46.00, 6.889, 0.543),
        new(51.57, 7.156, 0.508),
        new(57.15, 7.390, 0.494),
        new(62.75, 7.675, 0.492),
        new(68.38, 7.966, 0.489),
        new(74.04, 8.231, 0.487),
        new(79.62, 8.507, 0.500),
        new(85.25, 8.658, 0.490),
        new(90.95, 8.828, 0.473),
        new(96.58, 9.048, 0.457),
        new(102.18, 9.212, 0.431),
        new(107.79, 9.396, 0.443),
    ];

    /// <summary>The p-value of the trace statistic.</summary>
    public static double Trace(double statistic, int trends) => Tail(OfTrace, statistic, trends);

    /// <summary>The p-value of the largest-eigenvalue statistic.</summary>
    public static double Largest(double statistic, int trends) => Tail(OfLargest, statistic, trends);

    private static double Tail(ShiftedGamma[] table, double statistic, int trends) =>
        trends == 1 ? Tails.ChiSquare(statistic, degrees: 1) : table[trends - 2].Tail(statistic);

    private readonly record struct ShiftedGamma(double Mean, double Deviation, double Skewness)
    {
        /// <summary>The tail of the chi-square with this skewness, as many standard deviations from its mean.</summary>
        public double Tail(double statistic)
        {
            double degrees = 8 / (Skewness * Skewness);
            double score = (statistic - Mean) / Deviation;
            return Tails.ChiSquare(degrees + (score * Math.Sqrt(2 * degrees)), degrees);
        }
    }
}
