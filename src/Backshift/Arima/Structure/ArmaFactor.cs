using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>One factor of a multiplicative lag polynomial, such as 1 - sar1 L^12 - sar2 L^24.</summary>
/// <param name="IsAr">Whether it is autoregressive; otherwise it is a moving average.</param>
/// <param name="Order">The number of its coefficients.</param>
/// <param name="Period">The lag of its first coefficient; the others are at multiples of it.</param>
/// <param name="Offset">The place of its first coefficient in the model's vector of coefficients.</param>
internal readonly record struct ArmaFactor(bool IsAr, int Order, int Period, int Offset)
{
    /// <summary>The sign of the coefficients in the polynomial: 1 - ar1 L, but 1 + ma1 L.</summary>
    public int Sign => IsAr ? -1 : 1;

    /// <summary>The longest lag.</summary>
    public int Degree => Order * Period;

    /// <summary>The place after its last coefficient.</summary>
    public int End => Offset + Order;

    /// <summary>The places of its coefficients.</summary>
    public Range Range => Offset..End;

    /// <summary>
    /// The factor as a polynomial in L, from its constant 1 up, given all of the model's coefficients.
    /// </summary>
    public double[] Polynomial(ReadOnlySpan<double> coefficients) =>
        Polynomials.Factor(coefficients[Range], Sign, Period);
}
