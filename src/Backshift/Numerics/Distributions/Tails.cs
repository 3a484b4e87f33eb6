using MathNet.Numerics;

namespace Backshift.Numerics;

/// <summary>
/// Upper tail probabilities, each computed directly: one less a distribution function has no digits left below 1e-12.
/// </summary>
internal static class Tails
{
    /// <summary>The search for a quantile looks no further than this, which can still be doubled.</summary>
    private const double LargestQuantile = 1e300;

    /// <summary>The relative width of the bracket at which a quantile has all the digits of a double.</summary>
    private const double QuantileTolerance = 1e-15;

    /// <summary>Ends the search for a quantile at zero, which no relative width would.</summary>
    private const int MostBisections = 200;

    /// <summary>Newton's method squares the error, so a step this small leaves about 1e-12.</summary>
    private const double LastNewtonStep = 1e-6;

    private const int MostNewtonSteps = 20;

    private static readonly double Root2 = Math.Sqrt(2);

    /// <summary>P(Z &gt; z).</summary>
    public static double Normal(double z) => 0.5 * SpecialFunctions.Erfc(z / Root2);

    public static double NormalDensity(double z) => Math.Exp(-0.5 * z * z) / Constants.Sqrt2Pi;

    /// <summary>The z with P(Z &lt; z) = <paramref name="probability"/>.</summary>
    public static double NormalQuantile(double probability) => -Root2 * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>P(X &gt; x) for a chi-square, by the upper incomplete gamma function.</summary>
    public static double ChiSquare(double x, double degrees)
    {
        if (double.IsNaN(x) || !(degrees > 0))
        {
            return double.NaN;
        }

        return x switch
        {
            <= 0 => 1,
            double.PositiveInfinity => 0,
            _ => SpecialFunctions.GammaUpperRegularized(degrees / 2, x / 2),
        };
    }

    /// <summary>P(T &gt; t), from the F distribution of its square.</summary>
    public static double StudentT(double t, double degrees)
    {
        double tail = 0.5 * F(t * t, 1, degrees);
        return t < 0 ? 1 - tail : tail;
    }

    /// <summary>P(F &gt; x) with the given degrees of freedom, by the incomplete beta function.</summary>
    public static double F(double x, double numerator, double denominator)
    {
        if (double.IsNaN(x) || !(numerator > 0 && denominator > 0))
        {
            return double.NaN;
        }

        if (x <= 0)
        {
            return 1;
        }

        double total = denominator + (numerator * x);
        if (x < 1)
        {
            // In a large sample the argument of the direct form would round to 1, and this tail is too near 1 to lose
            // digits by a subtraction.
            return 1 - SpecialFunctions.BetaRegularized(numerator / 2, denominator / 2, numerator * x / total);
        }

        return SpecialFunctions.BetaRegularized(denominator / 2, numerator / 2, denominator / total);
    }

    /// <summary>The t with P(T &lt; t) = <paramref name="probability"/>.</summary>
    public static double StudentTQuantile(double probability, double degrees)
    {
        double smallerTail = Math.Min(probability, 1 - probability);
        return Math.Sign(probability - 0.5) * Invert(t => StudentT(t, degrees), smallerTail);
    }

    /// <summary>
    /// The t with P(T &gt; t) = <paramref name="tail"/>, for a tail up to a tenth. Out there log P is smooth and
    /// concave in log t, so Newton's method takes a few steps where bisection takes fifty.
    /// </summary>
    public static double FarStudentTQuantile(double tail, double degrees)
    {
        double logScale = -SpecialFunctions.BetaLn(degrees / 2, 0.5) - (Math.Log(degrees) / 2);
        double z = -NormalQuantile(tail);

        // The first term of the Cornish-Fisher expansion.
        double t = z + (z * ((z * z) + 1) / (4 * degrees));
        for (int i = 0; i < MostNewtonSteps; i++)
        {
            double probability = StudentT(t, degrees);
            double density = Math.Exp(logScale - ((degrees + 1) / 2 * Math.Log(1 + (t * t / degrees))));
            double step = Math.Log(probability / tail) * probability / (t * density);
            t *= Math.Exp(step);
            if (Math.Abs(step) < LastNewtonStep)
            {
                break;
            }
        }

        return t;
    }

    /// <summary>
    /// The positive x at which a falling tail function equals <paramref name="probability"/>, by bisection.
    /// </summary>
    public static double Invert(Func<double, double> tail, double probability)
    {
        double low = 0;
        double high = 1;
        while (tail(high) > probability && high < LargestQuantile)
        {
            low = high;
            high *= 2;
        }

        for (int i = 0; i < MostBisections && high - low > QuantileTolerance * high; i++)
        {
            double middle = (low + high) / 2;
            if (tail(middle) > probability)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return (low + high) / 2;
    }
}
