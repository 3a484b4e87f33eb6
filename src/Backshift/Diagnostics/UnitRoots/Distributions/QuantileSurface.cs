using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// A distribution that depends on the size of the sample, as a response surface: its quantile at the probability of
/// the normal deviate z is P0(z) + P1(z) / n + P2(z) / n^2 + ...
/// </summary>
/// <param name="polynomials">P0, P1 and so on, each from its constant term up.</param>
internal sealed class QuantileSurface(params double[][] polynomials)
{
    /// <summary>The polynomials were fitted up to this deviate. Beyond it the quantiles go on in a line.</summary>
    private const double WidestDeviate = 3.5;

    /// <summary>That line runs through the quantiles at the widest deviate and this far inside it.</summary>
    private const double LastStep = 0.5;

    private const double DeviateTolerance = 1e-12;

    /// <summary>The quantile at a probability from 0.0002 to 0.9998.</summary>
    public double Quantile(double probability, double n) => AtDeviate(Tails.NormalQuantile(probability), n);

    /// <summary>The critical values of a test that rejects for low values.</summary>
    public CriticalValues LowerTail(double n) => CriticalValues.Of(size => Quantile(size, n));

    /// <summary>The probability of a value below <paramref name="statistic"/>.</summary>
    public double Below(double statistic, double n) => Tails.Normal(-Deviate(statistic, n));

    /// <summary>The probability of a value above <paramref name="statistic"/>.</summary>
    public double Above(double statistic, double n) => Tails.Normal(Deviate(statistic, n));

    private double Deviate(double statistic, double n)
    {
        if (statistic < AtDeviate(-WidestDeviate, n))
        {
            return Extrapolate(-WidestDeviate, -WidestDeviate + LastStep);
        }

        if (statistic > AtDeviate(WidestDeviate, n))
        {
            return Extrapolate(WidestDeviate, WidestDeviate - LastStep);
        }

        return Bisection.Minimize(z => AtDeviate(z, n) - statistic, -WidestDeviate, WidestDeviate, DeviateTolerance);

        double Extrapolate(double end, double inside)
        {
            double slope = (AtDeviate(end, n) - AtDeviate(inside, n)) / (end - inside);
            return end + ((statistic - AtDeviate(end, n)) / slope);
        }
    }

    private double AtDeviate(double z, double n)
    {
        double quantile = 0;
        for (int power = polynomials.Length - 1; power >= 0; power--)
        {
            quantile = (quantile / n) + MathNet.Numerics.Polynomial.Evaluate(z, polynomials[power]);
        }

        return quantile;
    }
}
