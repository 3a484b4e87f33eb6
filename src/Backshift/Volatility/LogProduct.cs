using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>A sum of logarithms kept as a product, whose exponent is moved out now and then. A loop that uses it makes no call, and so keeps its registers.</summary>
internal struct LogProduct()
{
    private const long One = 1023L << 52, Fraction = (1L << 52) - 1;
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
        if (product is < 1e-100 or > 1e100)
        {
            long bits = BitConverter.DoubleToInt64Bits(product);
            exponent += (bits >> 52) - 1023;
            product = product is > 1e-300 and < 1e300 ? BitConverter.Int64BitsToDouble((bits & Fraction) | One) : double.NaN;
        }
    }
}
