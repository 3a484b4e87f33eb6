using MathNet.Numerics;

namespace Backshift.Numerics;

/// <summary>Upper tail probabilities, each computed directly: one less a distribution function has no digits left below 1e-12.</summary>
internal static class Tails
{
    private static readonly double Root2 = Math.Sqrt(2);

    /// <summary>P(Z &gt; z).</summary>
    public static double Normal(double z) => 0.5 * SpecialFunctions.Erfc(z / Root2);

    public static double NormalDensity(double z) => Math.Exp(-0.5 * z * z) / Constants.Sqrt2Pi;

    /// <summary>The z with P(Z &lt; z) = <paramref name="probability"/>.</summary>
    public static double NormalQuantile(double probability) => -Root2 * SpecialFunctions.ErfcInv(2 * probability);

    public static double ChiSquare(double x, double degrees) => x switch
    {
        _ when double.IsNaN(x) || !(degrees > 0) => double.NaN,
        <= 0 => 1,
        double.PositiveInfinity => 0,
        _ => SpecialFunctions.GammaUpperRegularized(degrees / 2, x / 2),
    };

    /// <summary>P(T &gt; t).</summary>
    public static double StudentT(double t, double degrees)
    {
        double tail = 0.5 * F(t * t, 1, degrees);
        return t < 0 ? 1 - tail : tail;
    }

    public static double F(double x, double numerator, double denominator) => x switch
    {
        _ when double.IsNaN(x) || !(numerator > 0 && denominator > 0) => double.NaN,
        <= 0 => 1,

        // Here the argument below would round to 1 in a large sample, and the tail is too near 1 to lose digits by a subtraction.
        < 1 => 1 - SpecialFunctions.BetaRegularized(numerator / 2, denominator / 2, numerator * x / (denominator + (numerator * x))),
        _ => SpecialFunctions.BetaRegularized(denominator / 2, numerator / 2, denominator / (denominator + (numerator * x))),
    };

    /// <summary>The t with P(T &lt; t) = <paramref name="probability"/>.</summary>
    public static double StudentTQuantile(double probability, double degrees) =>
        Math.Sign(probability - 0.5) * Invert(t => StudentT(t, degrees), Math.Min(probability, 1 - probability));

    /// <summary>The positive x at which a falling tail function equals <paramref name="probability"/>.</summary>
    public static double Invert(Func<double, double> tail, double probability)
    {
        double low = 0, high = 1;
        while (tail(high) > probability && high < 1e300)
        {
            (low, high) = (high, 2 * high);
        }

        for (int i = 0; i < 200 && high - low > 1e-15 * high; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = tail(middle) > probability ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
