namespace Backshift.Diagnostics;

/// <summary>
/// The limit of the KPSS statistic: a sum of squared normals over u^2, for the positive roots u of a Fredholm determinant D.
/// About a level D = sin(u) / u, and about a trend D = 12 (2 - u sin u - 2 cos u) / u^4.
/// </summary>
internal static class KpssDistribution
{
    private const int Nodes = 200;

    /// <summary>P(statistic &gt; x), by Smirnov's alternating sum of integrals over the intervals on which D is negative.</summary>
    public static double Tail(double x, bool trend)
    {
        // Below this the probability is 1 to every digit, and the sum would need ever more terms.
        if (x < 0.002)
        {
            return 1;
        }

        double sum = 0;
        for (int k = 1; k == 1 || x * k * k < 4; k++)
        {
            double low = Math.PI * (trend ? 2 * k : (2 * k) - 1), high = trend ? 2 * TangentRoot(k) : low + Math.PI;
            for (int node = 0; node < Nodes; node++)
            {
                // A cosine substitution absorbs the inverse square roots at both ends.
                (double sine, double cosine) = Math.SinCos(Math.PI * (node + 0.5) / Nodes);
                double u = (low + high + ((high - low) * cosine)) / 2;
                double determinant = trend ? 12 * (2 - (u * Math.Sin(u)) - (2 * Math.Cos(u))) / Math.Pow(u, 4) : Math.Sin(u) / u;
                sum += (k % 2 == 1 ? 1 : -1) * (high - low) * sine * Math.Exp(-x * u * u / 2) / (u * Math.Sqrt(-determinant) * Nodes);
            }
        }

        return Math.Clamp(sum, 0, 1);
    }

    /// <summary>The k-th positive solution of tan x = x.</summary>
    private static double TangentRoot(int k)
    {
        double x = (k + 0.5) * Math.PI;
        for (int i = 0; i < 20; i++)
        {
            x = (k * Math.PI) + Math.Atan(x);
        }

        return x;
    }
}
