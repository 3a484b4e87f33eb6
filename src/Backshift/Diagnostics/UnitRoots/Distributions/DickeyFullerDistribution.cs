using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// The distribution of Dickey and Fuller's t ratio in a sample of n rows. Its quantiles at the probabilities of the
/// normal deviates -3.5, -3, ..., 3.5 are b0 + b1 / n + b2 / n^2, response surfaces fitted to MacKinnon's (1996)
/// numerical distribution functions for n from 20 up.
/// </summary>
internal static class DickeyFullerDistribution
{
    /// <summary>The shortest sample to which the response surfaces were fitted.</summary>
    public const int FewestRows = 20;

    private const int Points = 15;
    private const double LowestDeviate = -3.5;
    private const double DeviateStep = 0.5;

    // Each table has one row for each normal deviate, lowest first.
    private static readonly ResponseSurface[] WithoutConstant =
    [
        new(-3.6788, -9.28, -32.1),
        new(-3.1988, -5.77, -10.5),
        new(-2.7268, -3.06, -3.0),
        new(-2.2640, -1.18, -1.2),
        new(-1.8108, -0.06, -0.8),
        new(-1.3705, 0.45, -0.4),
        new(-0.9428, 0.60, -0.2),
        new(-0.4999, 0.64, 0.2),
        new(0.0271, 0.73, -0.2),
        new(0.5785, 0.75, 0.8),
        new(1.1262, 1.05, 2.1),
        new(1.6665, 1.82, 5.6),
        new(2.1994, 3.32, 12.2),
        new(2.7292, 5.71, 23.6),
        new(3.2533, 9.14, 49.4),
    ];

    private static readonly ResponseSurface[] WithConstant =
    [
        new(-4.4542, -16.75, -110.1),
        new(-4.0125, -11.56, -61.8),
        new(-3.5788, -7.60, -29.6),
        new(-3.1553, -4.54, -13.1),
        new(-2.7431, -2.29, -4.7),
        new(-2.3424, -0.76, -0.8),
        new(-1.9520, 0.22, 0.3),
        new(-1.5661, 0.76, 0.6),
        new(-1.1657, 1.11, 1.0),
        new(-0.7147, 1.52, 1.5),
        new(-0.2233, 1.80, 1.5),
        new(0.2785, 2.11, 3.4),
        new(0.7818, 2.73, 6.7),
        new(1.2849, 3.80, 16.3),
        new(1.7859, 5.62, 31.1),
    ];

    private static readonly ResponseSurface[] WithTrend =
    [
        new(-4.9463, -21.40, -158.1),
        new(-4.5210, -15.07, -94.2),
        new(-4.1020, -10.30, -48.9),
        new(-3.6932, -6.56, -21.9),
        new(-3.2965, -3.59, -9.1),
        new(-2.9118, -1.48, -1.8),
        new(-2.5402, -0.01, 1.3),
        new(-2.1805, 0.92, 2.2),
        new(-1.8277, 1.51, 2.0),
        new(-1.4656, 1.97, 3.3),
        new(-1.0651, 2.63, 5.1),
        new(-0.6235, 3.20, 5.5),
        new(-0.1649, 3.78, 7.2),
        new(0.3040, 4.46, 13.7),
        new(0.7747, 5.83, 20.7),
    ];

    /// <summary>
    /// The probability of a ratio below <paramref name="statistic"/> under a unit root. Beyond 0.0002 and 0.9998 it is
    /// extrapolated.
    /// </summary>
    public static double Probability(double statistic, DeterministicTerms terms, int rows)
    {
        double deviate = Interpolate(Quantiles(terms, rows), Deviates(), at: statistic);
        return Tails.Normal(-deviate);
    }

    public static CriticalValues CriticalValues(DeterministicTerms terms, int rows) =>
        Inference.CriticalValues.Of(size =>
            Interpolate(Deviates(), Quantiles(terms, rows), at: Tails.NormalQuantile(size))
        );

    private static double[] Deviates() =>
        [.. Enumerable.Range(0, Points).Select(i => LowestDeviate + (i * DeviateStep))];

    private static double[] Quantiles(DeterministicTerms terms, int rows)
    {
        ResponseSurface[] surfaces = terms switch
        {
            DeterministicTerms.None => WithoutConstant,
            DeterministicTerms.Constant => WithConstant,
            _ => WithTrend,
        };
        return Array.ConvertAll(surfaces, surface => surface.Quantile(rows));
    }

    /// <summary>
    /// Lagrange's cubic through the four points about <paramref name="at"/>, or past the ends, the line through the
    /// last two.
    /// </summary>
    private static double Interpolate(double[] x, double[] y, double at)
    {
        int below = x.Count(value => value < at);
        bool isOutside = below is 0 or Points;
        int count = isOutside ? 2 : 4;
        int first = Math.Clamp(below - 2, 0, Points - count);
        double sum = 0;
        for (int i = first; i < first + count; i++)
        {
            double term = y[i];
            for (int j = first; j < first + count; j++)
            {
                if (j != i)
                {
                    term = term * (at - x[j]) / (x[i] - x[j]);
                }
            }

            sum += term;
        }

        return sum;
    }

    /// <summary>One quantile as a function of the number of rows n: b0 + b1 / n + b2 / n^2.</summary>
    private sealed record ResponseSurface(double B0, double B1, double B2)
    {
        public double Quantile(int rows) => B0 + (B1 * (1.0 / rows)) + (B2 * (1.0 / rows / rows));
    }
}
