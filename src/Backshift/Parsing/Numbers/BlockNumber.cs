using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Backshift.Parsing;

/// <summary>
/// The tuned twin of <see cref="NumberText.TryPlain"/>, for a cell amid other text. It reads the block of characters
/// that ends with the cell all at once, so that no branch depends on a number's sign, length or place of its mark.
/// </summary>
internal static class BlockNumber
{
    private const int NoMark = -1;

    /// <summary>A block's digits may follow a number below this, and all still fit a long.</summary>
    private const ulong HeadLimit = 100;

    private const ulong TenToThe8 = 100_000_000;
    private const ulong TenToThe15 = 1_000_000_000_000_000;

    /// <summary>Reads digits with at most a minus and a decimal mark. False proves nothing.</summary>
    /// <param name="text">The characters, which go on after the cell.</param>
    /// <param name="start">Where the cell starts.</param>
    /// <param name="end">Where it ends.</param>
    /// <param name="mark">The decimal mark, which is ASCII.</param>
    /// <param name="value">The double nearest to the decimal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(char[] text, int start, int end, char mark, out double value)
    {
        int minuses = text[start] == '-' ? 1 : 0;
        int first = start + minuses;
        Digits digits =
            end - first <= CharBlock.Length ? OfBlock(text, first, end, mark) : OfTwoBlocks(text, first, end, mark);
        if (!digits.AreValid || !NumberText.TryScale(digits.Value, Math.Max(0, digits.Decimals), out double magnitude))
        {
            value = 0;
            return false;
        }

        value = magnitude * (1 - (2 * minuses));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Digits OfBlock(char[] text, int start, int end, char mark)
    {
        int length = end - start;
        if (end < CharBlock.Length || length > CharBlock.Length || !BitConverter.IsLittleEndian)
        {
            return default;
        }

        // The characters before the cell count as leading zeros.
        Vector128<byte> bytes = CharBlock.Bytes(text, end - CharBlock.Length);
        Vector128<byte> values = (bytes - Vector128.Create((byte)'0')) & PlacesAfter(CharBlock.Length - 1 - length);
        uint others = Vector128.GreaterThan(values, Vector128.Create((byte)9)).ExtractMostSignificantBits();
        uint marks = Vector128.Equals(bytes, Vector128.Create((byte)mark)).ExtractMostSignificantBits() & others;
        int markCount = BitOperations.PopCount(marks);
        if (others != marks || markCount > 1 || length <= markCount)
        {
            return default;
        }

        // The digits before the mark move up by one place, to close its gap.
        int markAt = BitOperations.Log2((marks << 1) | 1) - 1;
        Vector128<byte> moved = Vector128.Shuffle(
            values,
            Vector128.Create(byte.MaxValue, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14)
        );
        ulong number = Join(Vector128.ConditionalSelect(PlacesAfter(markAt), values, moved));
        return new Digits(number, markCount == 0 ? NoMark : CharBlock.Length - 1 - markAt, AreValid: true);
    }

    /// <summary>A double that is written in full has up to 17 digits, perhaps after zeros.</summary>
    private static Digits OfTwoBlocks(char[] text, int start, int end, char mark)
    {
        Digits head = OfBlock(text, start, end - CharBlock.Length, mark);
        Digits tail = OfBlock(text, end - CharBlock.Length, end, mark);
        if (!head.AreValid || !tail.AreValid || head.Value >= HeadLimit)
        {
            return default;
        }

        if (tail.Decimals != NoMark)
        {
            return new Digits((head.Value * TenToThe15) + tail.Value, tail.Decimals, head.Decimals == NoMark);
        }

        int decimals = head.Decimals == NoMark ? NoMark : head.Decimals + CharBlock.Length;
        return new Digits((head.Value * 10 * TenToThe15) + tail.Value, decimals, AreValid: true);
    }

    /// <summary>All ones in the places of a block that come after one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> PlacesAfter(int place)
    {
        Vector128<sbyte> places = Vector128.Create((sbyte)0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        return Vector128.GreaterThan(places, Vector128.Create((sbyte)place)).AsByte();
    }

    /// <summary>The number that sixteen digits spell: neighbours are joined into twos, fours and eights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Join(Vector128<byte> digits)
    {
        Vector128<ushort> ones = digits.AsUInt16();
        Vector128<uint> twos = (((ones & Vector128.Create((ushort)0xFF)) * (ushort)10) + (ones >>> 8)).AsUInt32();
        Vector128<ulong> fours = (((twos & Vector128.Create(0xFFFFu)) * 100u) + (twos >>> 16)).AsUInt64();
        return (Eight(fours.ToScalar()) * TenToThe8) + Eight(fours.GetElement(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Eight(ulong twoFours) => ((ulong)(uint)twoFours * 10_000) + (twoFours >> 32);

    /// <summary>Digits as a whole number, and how many of them follow the mark, if there is one.</summary>
    private readonly record struct Digits(ulong Value, int Decimals, bool AreValid);
}
