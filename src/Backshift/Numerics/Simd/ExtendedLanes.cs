using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// The arithmetic of <see cref="DoubleDouble"/> in every lane of a vector. The vector's multiply-add must be fused, or
/// a product has only the digits of a double.
/// </summary>
internal readonly struct ExtendedLanes<T>(T high, T low) : ILanes<ExtendedLanes<T>>
    where T : unmanaged, ILanes<T>
{
    private readonly T high = high;
    private readonly T low = low;

    public static int Count => T.Count;

    public static bool IsExtended => true;

    public double First => high.First;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ExtendedLanes<T> operator +(ExtendedLanes<T> a, ExtendedLanes<T> b) => Sum(a, b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ExtendedLanes<T> operator -(ExtendedLanes<T> a, ExtendedLanes<T> b) => Difference(a, b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ExtendedLanes<T> operator *(ExtendedLanes<T> a, ExtendedLanes<T> b) => Product(a, b);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ExtendedLanes<T> operator /(ExtendedLanes<T> a, ExtendedLanes<T> b)
    {
        T quotient = a.high / b.high;
        ExtendedLanes<T> remainder = Difference(a, Product(b, new(quotient, default)));
        return Normalize(quotient, remainder.high / b.high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLanes<T> All(double value) => new(T.All(value), default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLanes<T> Load(ref double source) => new(T.Load(ref source), default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ExtendedLanes<T> MultiplyAdd(ExtendedLanes<T> a, ExtendedLanes<T> b, ExtendedLanes<T> c) =>
        Sum(Product(a, b), c);

    public static bool Below(ExtendedLanes<T> a, ExtendedLanes<T> b) => T.Below(a.high, b.high);

    public static ExtendedLanes<T> Log(ExtendedLanes<T> a) => new(T.Log(a.high), default);

    public void Store(ref double target) => high.Store(ref target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ExtendedLanes<T> Sum(ExtendedLanes<T> a, ExtendedLanes<T> b)
    {
        T sum = a.high + b.high;
        T fromB = sum - a.high;
        T fromA = sum - fromB;
        T roundingError = a.high - fromA + (b.high - fromB);
        return Normalize(sum, roundingError + a.low + b.low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ExtendedLanes<T> Difference(ExtendedLanes<T> a, ExtendedLanes<T> b) =>
        Sum(a, new(default(T) - b.high, default(T) - b.low));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ExtendedLanes<T> Product(ExtendedLanes<T> a, ExtendedLanes<T> b)
    {
        T product = a.high * b.high;
        T roundingError = T.MultiplyAdd(a.high, b.high, default(T) - product);
        return Normalize(product, roundingError + (a.high * b.low) + (a.low * b.high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ExtendedLanes<T> Normalize(T large, T small)
    {
        T sum = large + small;
        return new(sum, small - (sum - large));
    }
}
