using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// A sum of logarithms kept as a product, whose exponent is moved out now and then. A loop that uses it makes no call,
/// and so keeps its registers.
/// </summary>
internal struct LogProduct()
{
    // The layout of an IEEE 754 double.
    private const int FractionBits = 52;
    private const long ExponentBias = 1023;
    private const long FractionMask = (1L << FractionBits) - 1;
    private const long BitsOfOne = ExponentBias << FractionBits;

    /// <summary>The exponent is moved out once the product is this many times above or below 1.</summary>
    private const double Far = 1e100;

    /// <summary>A product this far from 1 may have lost digits to underflow, or have overflowed.</summary>
    private const double TooFar = 1e300;

    private double product = 1;
    private long exponent;

    /// <summary>The sum; NaN if a factor was not positive, or was absurdly far from 1.</summary>
    public readonly double Sum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Log(product) + (exponent * Math.Log(2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor)
    {
        product *= factor;
        if (product is < 1 / Far or > Far)
        {
            long bits = BitConverter.DoubleToInt64Bits(product);
            exponent += (bits >> FractionBits) - ExponentBias;
            double significand = BitConverter.Int64BitsToDouble((bits & FractionMask) | BitsOfOne);
            product = product is > 1 / TooFar and < TooFar ? significand : double.NaN;
        }
    }
}
