using System.Runtime.CompilerServices;

namespace Backshift.Arima;

/// <summary>A product that may be too large for a double, as one factor and the logarithm of the rest.</summary>
internal readonly record struct SplitProduct(double Factor, double LogOfRest)
{
    /// <summary>Up to this x, two terms of the series for atanh(x) are exact to rounding.</summary>
    private const double NearlyEqual = 1e-4;

    public double Log() => LogOfRest + Math.Log(Factor);

    /// <summary>log(a / b), which is quick and keeps its digits where the two are nearly equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LogRatio(double a, double b)
    {
        // log(a / b) = 2 atanh(x).
        double x = (a - b) / (a + b);
        return Math.Abs(x) < NearlyEqual ? 2 * x * (1 + (x * x * (1.0 / 3))) : Math.Log(a / b);
    }

    /// <summary>The logarithm of this product over another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogRatioTo(SplitProduct other) => LogOfRest - other.LogOfRest + LogRatio(Factor, other.Factor);
}
