namespace Backshift.Numerics;

/// <summary>A number of about 32 digits, held as an unevaluated sum of two doubles (Dekker 1971).</summary>
internal readonly struct DoubleDouble(double high, double low = 0)
{
    /// <summary>The nearest double.</summary>
    public double High { get; } = high;

    /// <summary>What the nearest double leaves out.</summary>
    public double Low { get; } = low;

    public static implicit operator DoubleDouble(double value) => new(value);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        // Knuth's two-sum recovers the rounding error of an addition exactly.
        double sum = a.High + b.High;
        double fromB = sum - a.High;
        double fromA = sum - fromB;
        double roundingError = a.High - fromA + (b.High - fromB);
        return Normalize(sum, roundingError + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double roundingError = Math.FusedMultiplyAdd(a.High, b.High, -product);
        return Normalize(product, roundingError + (a.High * b.Low) + (a.Low * b.High));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        DoubleDouble remainder = a - (b * quotient);
        return Normalize(quotient, remainder.High / b.High);
    }

    private static DoubleDouble Normalize(double large, double small)
    {
        double sum = large + small;
        return new DoubleDouble(sum, small - (sum - large));
    }
}
