using Backshift.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Backshift.Regression;

/// <summary>
/// The limit of the largest Wald statistic of a break (Andrews 1993): the supremum of |B(r)|^2 / (r (1 - r)) over
/// [trim, 1 - trim], for a Brownian bridge B of k dimensions.
/// </summary>
/// <remarks>
/// In the time s = log(r / (1 - r)) that ratio is a stationary diffusion with the generator 2 x f'' + (k - x) f' and a
/// chi-square density g (DeLong 1981). It passes c if it starts above c or else reaches it. As a function of the
/// interval's length, the chance of the second has the Laplace transform c g(c) M'(c / 2) / (p^2 M(c / 2)), where M is
/// Kummer's function with the parameters p and k / 2. Its series has positive terms only, so small p-values keep their
/// digits, for any k. Hansen's (1997) p-values take the supremum over a grid, and so do these.
/// </remarks>
/// <param name="coefficients">k.</param>
/// <param name="trim">The share of the sample that is left out at each end.</param>
internal sealed class SupWaldDistribution(int coefficients, double trim)
{
    /// <summary>The step in r of Hansen's grid.</summary>
    private const double GridStep = 0.001;

    /// <summary>
    /// Watching a Brownian motion only at steps moves its barrier by this many standard deviations of a step:
    /// -zeta(1/2) / sqrt(2 pi) (Siegmund 1985).
    /// </summary>
    private const double Overshoot = 0.5826;

    /// <summary>Half the terms of Stehfest's (1970) inversion. More would lose to rounding what they gain.</summary>
    private const int HalfTerms = 7;

    private const double SeriesTolerance = 1e-17;

    /// <summary>The sums of Kummer's series are divided by this whenever they pass it.</summary>
    private const double Rescaling = 1e200;

    private static readonly double[] StehfestWeights = [.. Enumerable.Range(1, 2 * HalfTerms).Select(StehfestWeight)];

    /// <summary>The length of the interval in the time s.</summary>
    private readonly double length = 2 * Math.Log((1 - trim) / trim);

    public double PValue(double statistic)
    {
        if (!(length > 0))
        {
            return Tails.ChiSquare(statistic, coefficients);
        }

        // A step in s is GridStep / (r (1 - r)). This is the mean of its root over the interval.
        double stepDeviation = Math.Sqrt(GridStep) * 8 * Math.Sinh(length / 4) / length;
        double barrier = Math.Pow(Math.Sqrt(statistic) + (Overshoot * stepDeviation), 2);
        double startsAbove = Tails.ChiSquare(barrier, coefficients);
        double density = Math.Exp(ChiSquared.PDFLn(coefficients, barrier));
        if (!(density > 0))
        {
            return startsAbove;
        }

        double spacing = Math.Log(2) / length;
        double inverse = 0;
        for (int i = 0; i < StehfestWeights.Length; i++)
        {
            double p = (i + 1) * spacing;
            inverse += StehfestWeights[i] * KummerElasticity(p, coefficients / 2.0, barrier / 2) / (p * p);
        }

        return Math.Min(1, startsAbove + (2 * density * spacing * inverse));
    }

    public double CriticalValue(double size) => Tails.Invert(PValue, size);

    /// <summary>z M'(z) / M(z), where M(z) is the sum over j of (a)_j z^j / ((b)_j j!).</summary>
    private static double KummerElasticity(double a, double b, double z)
    {
        double term = 1;
        double sum = 1;
        double weightedSum = 0;
        for (int j = 1; j < z || term > SeriesTolerance * sum; j++)
        {
            term *= (a + j - 1) * z / ((b + j - 1) * j);
            sum += term;
            weightedSum += j * term;
            if (sum > Rescaling)
            {
                term /= Rescaling;
                sum /= Rescaling;
                weightedSum /= Rescaling;
            }
        }

        return weightedSum / sum;
    }

    private static double StehfestWeight(int i)
    {
        double sum = 0;
        for (int j = (i + 1) / 2; j <= Math.Min(i, HalfTerms); j++)
        {
            double choices = SpecialFunctions.Binomial(HalfTerms, j) * SpecialFunctions.Binomial(2 * j, j);
            sum += Math.Pow(j, HalfTerms + 1) * choices * SpecialFunctions.Binomial(j, i - j);
        }

        double sign = (i + HalfTerms) % 2 == 0 ? 1 : -1;
        return sign * sum / SpecialFunctions.Factorial(HalfTerms);
    }
}
