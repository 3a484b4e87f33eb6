using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>L^Shift N(L) / D(L), for a denominator whose constant is 1.</summary>
internal sealed record LagRatio(double[] Numerator, double[] Denominator, int Shift = 0)
{
    /// <summary>A sum this small beside its largest term is what rounding leaves of zero.</summary>
    private const double CancelledShare = 1e-12;

    /// <summary>The value at L = 1, which is the sum of the power series' coefficients.</summary>
    public double Total => SumOf(Numerator) / Denominator.Sum();

    /// <summary>The derivative at L = 1, which is the sum of those coefficients, each times its lag.</summary>
    public double Moment
    {
        get
        {
            double unshifted =
                (DerivativeAtOne(Numerator) - (Total * DerivativeAtOne(Denominator))) / Denominator.Sum();
            return (Shift * Total) + unshifted;
        }
    }

    /// <summary>Whether the series dies down: every root of the denominator lies outside the unit circle.</summary>
    public bool IsStable => SumOf(Denominator) > 0 && Polynomials.ToPartials(Vectors.Scaled(Denominator.AsSpan(1), -1));

    /// <summary>Whether the series goes on for ever.</summary>
    public bool IsInfinite => Denominator.Length > 1;

    /// <summary>The sum of some values, which is zero where only rounding keeps it from that.</summary>
    public static double SumOf(double[] values)
    {
        double sum = values.Sum();
        return Math.Abs(sum) < CancelledShare * Vectors.Largest(values) ? 0 : sum;
    }

    public LagRatio Times(LagRatio other)
    {
        double[] numerator = Polynomials.Multiply(Numerator, other.Numerator);
        double[] denominator = Polynomials.Multiply(Denominator, other.Denominator);
        return new LagRatio(numerator, denominator, Shift + other.Shift);
    }

    /// <summary>The first terms of the power series.</summary>
    public double[] Series(int count)
    {
        if (Shift >= count)
        {
            return new double[count];
        }

        return [.. new double[Shift], .. Polynomials.Divide(Numerator, Denominator, count - Shift)];
    }

    private static double DerivativeAtOne(double[] polynomial) =>
        polynomial.Select((value, power) => value * power).Sum();
}
