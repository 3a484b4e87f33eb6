using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>
/// Two vectors as one. A short recursion waits on its own last step, so a second, independent one runs beside it almost
/// free.
/// </summary>
internal readonly struct TwinLanes<T>(T low, T high) : ILanes<TwinLanes<T>>
    where T : unmanaged, ILanes<T>
{
    private readonly T low = low;
    private readonly T high = high;

    public static int Count => 2 * T.Count;

    public static bool IsExtended => T.IsExtended;

    public double First => low.First;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator +(TwinLanes<T> a, TwinLanes<T> b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator -(TwinLanes<T> a, TwinLanes<T> b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator *(TwinLanes<T> a, TwinLanes<T> b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> operator /(TwinLanes<T> a, TwinLanes<T> b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> All(double value) => new(T.All(value), T.All(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> Load(ref double source) =>
        new(T.Load(ref source), T.Load(ref Unsafe.Add(ref source, T.Count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TwinLanes<T> MultiplyAdd(TwinLanes<T> a, TwinLanes<T> b, TwinLanes<T> c) =>
        new(T.MultiplyAdd(a.low, b.low, c.low), T.MultiplyAdd(a.high, b.high, c.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Below(TwinLanes<T> a, TwinLanes<T> b) => T.Below(a.low, b.low) && T.Below(a.high, b.high);

    public static TwinLanes<T> Log(TwinLanes<T> a) => new(T.Log(a.low), T.Log(a.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target)
    {
        low.Store(ref target);
        high.Store(ref Unsafe.Add(ref target, T.Count));
    }
}
