using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>The gamma variables from which t and GED shocks are drawn.</summary>
internal static class GammaDraws
{
    /// <summary>
    /// A gamma variable of unit scale and a shape of at least 1, by Marsaglia and Tsang's (2000) rejection method.
    /// </summary>
    public static double Gamma(this SeededRandom random, double shape)
    {
        double d = shape - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = random.Normal();
            double root = 1 + (c * z);
            double cube = root * root * root;
            if (root <= 0)
            {
                continue;
            }

            double logAcceptance = (0.5 * z * z) + (d * (1 - cube + Math.Log(cube)));
            if (Math.Log(random.Uniform()) < logAcceptance)
            {
                return d * cube;
            }
        }
    }
}
