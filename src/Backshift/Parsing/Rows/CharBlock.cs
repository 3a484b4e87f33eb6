using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Backshift.Parsing;

/// <summary>Loads characters into vectors, to look at many of them together.</summary>
internal static class CharBlock
{
    /// <summary>The characters of a block, which fill a vector as bytes.</summary>
    public const int Length = 16;

    /// <summary>The characters that fill a vector as they are.</summary>
    public const int HalfLength = Length / 2;

    /// <summary>
    /// The block that starts at <paramref name="start"/>. A wide character becomes 255, so that none can pass for
    /// ASCII.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<byte> Bytes(char[] text, int start)
    {
        ref ushort first = ref FirstOf(text.AsSpan(start, Length));
        Vector128<ushort> cap = Vector128.Create((ushort)byte.MaxValue);
        Vector128<ushort> lower = Vector128.Min(Vector128.LoadUnsafe(ref first), cap);
        Vector128<ushort> upper = Vector128.Min(Vector128.LoadUnsafe(ref first, HalfLength), cap);
        return Vector128.Narrow(lower, upper);
    }

    /// <summary>The half block that starts at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ushort> Half(ReadOnlySpan<char> text, int start) =>
        Vector128.LoadUnsafe(ref FirstOf(text.Slice(start, HalfLength)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref ushort FirstOf(ReadOnlySpan<char> text) =>
        ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(text));
}
