using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Backshift.Numerics;

/// <summary>
/// The loops of <see cref="Vectors"/> on 256 bits, with the same operations in the same order. Such code cannot be
/// compiled ahead of time, so it is kept for long spans, and a short series starts without it. Each method does the
/// whole blocks at the start of its spans and returns their length, which is 0 on a narrower processor.
/// </summary>
internal static class WideVectors
{
    /// <summary>From this length on, the wider loop repays its call and its compiling.</summary>
    public const int ShortestSpan = 200;

    private const int Block = 8;
    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(Kernel)]
    public static (int Length, double Sum) Dot(ref double x, ref double y, int length)
    {
        if (!Vector256.IsHardwareAccelerated)
        {
            return default;
        }

        Vector256<double> front = default;
        Vector256<double> back = default;
        nuint end = (nuint)(length - (length % Block));
        for (nuint i = 0; i < end; i += Block)
        {
            front += Four(ref x, i) * Four(ref y, i);
            back += Four(ref x, i + 4) * Four(ref y, i + 4);
        }

        double sum = Vector128.Sum(front.GetLower() + front.GetUpper() + (back.GetLower() + back.GetUpper()));
        return ((int)end, sum);
    }

    [MethodImpl(Kernel)]
    public static int AddScaled(ref double target, ref double source, int length, double factor)
    {
        if (!Vector256.IsHardwareAccelerated)
        {
            return 0;
        }

        Vector256<double> factors = Vector256.Create(factor);
        nuint end = (nuint)(length - (length % Block));
        for (nuint i = 0; i < end; i += Block)
        {
            Vector256<double> front = Four(ref target, i) + (Four(ref source, i) * factors);
            Vector256<double> back = Four(ref target, i + 4) + (Four(ref source, i + 4) * factors);
            front.StoreUnsafe(ref target, i);
            back.StoreUnsafe(ref target, i + 4);
        }

        return (int)end;
    }

    [MethodImpl(Kernel)]
    public static int AddProducts(ref double target, ref double x, ref double y, int length, double factor)
    {
        if (!Vector256.IsHardwareAccelerated)
        {
            return 0;
        }

        Vector256<double> factors = Vector256.Create(factor);
        nuint end = (nuint)(length - (length % Block));
        for (nuint i = 0; i < end; i += Block)
        {
            Vector256<double> front = Four(ref target, i) + (Four(ref x, i) * Four(ref y, i) * factors);
            Vector256<double> back = Four(ref target, i + 4) + (Four(ref x, i + 4) * Four(ref y, i + 4) * factors);
            front.StoreUnsafe(ref target, i);
            back.StoreUnsafe(ref target, i + 4);
        }

        return (int)end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(ref double start, nuint index) => Vector256.LoadUnsafe(ref start, index);
}
