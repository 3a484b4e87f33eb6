using System.Runtime.CompilerServices;

namespace Backshift.Numerics;

/// <summary>One lane of 32 digits, for the points at which doubles lose theirs.</summary>
internal readonly struct ExtendedLane(DoubleDouble value) : ILanes<ExtendedLane>
{
    private readonly DoubleDouble value = value;

    public static int Count => 1;

    public static bool IsExtended => true;

    public double First => value.High;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane operator +(ExtendedLane a, ExtendedLane b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane operator -(ExtendedLane a, ExtendedLane b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane operator *(ExtendedLane a, ExtendedLane b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane operator /(ExtendedLane a, ExtendedLane b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane All(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane Load(ref double source) => new(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedLane MultiplyAdd(ExtendedLane a, ExtendedLane b, ExtendedLane c) =>
        new((a.value * b.value) + c.value);

    public static bool Below(ExtendedLane a, ExtendedLane b) => a.value.High < b.value.High;

    public static ExtendedLane Log(ExtendedLane a) => new(Math.Log(a.value.High));

    public void Store(ref double target) => target = value.High;
}
