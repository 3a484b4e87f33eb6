namespace Backshift.Diagnostics;

/// <summary>
/// The limit of the KPSS statistic: a sum of squared normals over u^2, for the positive roots u of a Fredholm
/// determinant D. About a level D = sin(u) / u, and about a trend D = 12 (2 - u sin u - 2 cos u) / u^4.
/// </summary>
internal static class KpssDistribution
{
    /// <summary>The nodes of the midpoint rule on each interval.</summary>
    private const int Nodes = 200;

    /// <summary>Below this the tail is 1 to every digit, and the sum would need ever more terms.</summary>
    private const double SmallestStatistic = 0.002;

    /// <summary>Interval k adds about exp(-2 pi^2 x k^2), which is negligible once x k^2 reaches this.</summary>
    private const double NegligibleFrom = 4;

    /// <summary>Each iteration for a root of tan x = x gains more than a digit.</summary>
    private const int RootIterations = 20;

    /// <summary>
    /// P(statistic &gt; x), by Smirnov's formula: the alternating sum, over the intervals on which D is negative, of
    /// the integrals of 2 exp(-x u^2 / 2) / (pi u sqrt(-D)).
    /// </summary>
    public static double Tail(double x, bool trend)
    {
        if (x < SmallestStatistic)
        {
            return 1;
        }

        double sum = 0;
        for (int k = 1; k == 1 || x * k * k < NegligibleFrom; k++)
        {
            (double low, double high) = NegativeInterval(k, trend);
            int sign = k % 2 == 1 ? 1 : -1;
            for (int node = 0; node < Nodes; node++)
            {
                // A cosine substitution absorbs the inverse square roots at both ends.
                (double sine, double cosine) = Math.SinCos(Math.PI * (node + 0.5) / Nodes);
                double u = (low + high + ((high - low) * cosine)) / 2;
                double numerator = (high - low) * sine * Math.Exp(-x * u * u / 2);
                sum += sign * numerator / (u * Math.Sqrt(-Determinant(u, trend)) * Nodes);
            }
        }

        return Math.Clamp(sum, 0, 1);
    }

    private static double Determinant(double u, bool trend)
    {
        if (trend)
        {
            return 12 * (2 - (u * Math.Sin(u)) - (2 * Math.Cos(u))) / Math.Pow(u, 4);
        }

        return Math.Sin(u) / u;
    }

    /// <summary>The k-th interval, from 1, on which the determinant is negative.</summary>
    private static (double Low, double High) NegativeInterval(int k, bool trend)
    {
        if (trend)
        {
            return (Math.PI * (2 * k), 2 * TangentRoot(k));
        }

        double low = Math.PI * ((2 * k) - 1);
        return (low, low + Math.PI);
    }

    /// <summary>The k-th positive solution of tan x = x.</summary>
    private static double TangentRoot(int k)
    {
        double x = (k + 0.5) * Math.PI;
        for (int iteration = 0; iteration < RootIterations; iteration++)
        {
            x = (k * Math.PI) + Math.Atan(x);
        }

        return x;
    }
}
