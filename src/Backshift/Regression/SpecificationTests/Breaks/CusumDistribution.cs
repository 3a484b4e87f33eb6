using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The distribution of the largest |W(r)| / (1 + 2 r) over [0, 1], for a Brownian motion W.</summary>
internal static class CusumDistribution
{
    /// <summary>Below this the p-value is 1 to the last digit, and the series is slow.</summary>
    private const double LeastStatistic = 0.05;

    /// <summary>The series stops at a weight this far below its first.</summary>
    private const double Tolerance = 1e-17;

    /// <summary>
    /// The chance of crossing either of the lines a (1 + 2 r) and -a (1 + 2 r), by the method of images (Anderson
    /// 1960). The image at 2 j a has the weight (-1)^j exp(-4 j^2 a^2).
    /// </summary>
    public static double PValue(double a)
    {
        if (a < LeastStatistic)
        {
            return 1;
        }

        double Weight(int j) => Math.Exp(-4 * j * j * a * a);
        double oneSide = Tails.Normal(3 * a);
        for (int j = 1; Weight(j) > Tolerance * Weight(1); j++)
        {
            double endsInside = Tails.Normal(((2 * j) - 3) * a) - Tails.Normal(((2 * j) + 3) * a);
            oneSide += (j % 2 == 1 ? 1 : -1) * Weight(j) * endsInside;
        }

        return Math.Min(1, 2 * oneSide);
    }

    public static double CriticalValue(double size) => Tails.Invert(PValue, size);
}
