using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>L^Shift N(L) / D(L), for a denominator whose constant is 1.</summary>
internal sealed record LagRatio(double[] Numerator, double[] Denominator, int Shift = 0)
{
    /// <summary>A sum this small beside its largest term is what rounding leaves of zero.</summary>
    private const double Cancelled = 1e-12;

    /// <summary>The value at L = 1.</summary>
    public double Total => SumOf(Numerator) / Denominator.Sum();

    /// <summary>The derivative at L = 1.</summary>
    public double Moment => (Shift * Total) + ((Slope(Numerator) - (Total * Slope(Denominator))) / Denominator.Sum());

    /// <summary>Whether the series dies down: every root of the denominator lies outside the unit circle.</summary>
    public bool IsStable => SumOf(Denominator) > 0 && Polynomials.ToPartials(Vectors.Scaled(Denominator.AsSpan(1), -1));

    /// <summary>The sum of some values, which is zero where only rounding keeps it from that.</summary>
    public static double SumOf(double[] values)
    {
        double sum = values.Sum();
        return Math.Abs(sum) < Cancelled * Vectors.Largest(values) ? 0 : sum;
    }

    public LagRatio Times(LagRatio other) =>
        new(
            Polynomials.Multiply(Numerator, other.Numerator),
            Polynomials.Multiply(Denominator, other.Denominator),
            Shift + other.Shift
        );

    /// <summary>The first terms of the power series.</summary>
    public double[] Series(int count) =>
        Shift >= count
            ? new double[count]
            : [.. new double[Shift], .. Polynomials.Divide(Numerator, Denominator, count - Shift)];

    private static double Slope(double[] polynomial) => polynomial.Select((value, power) => value * power).Sum();
}
