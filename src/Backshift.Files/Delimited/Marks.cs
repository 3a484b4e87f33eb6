using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Finds the marks of delimited text, which are its separators, quotes and line ends, as bits.</summary>
internal static class Marks
{
    /// <summary>The characters whose marks fill a long.</summary>
    public const int StretchLength = 4 * CharBlock.Length;

    /// <summary>A bit for each mark in the block that starts at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint InBlock(char[] text, int start, char separator)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            return WithoutVectors(text.AsSpan(start, CharBlock.Length), separator);
        }

        Vector128<byte> bytes = CharBlock.Bytes(text, start);
        Vector128<byte> matches =
            Vector128.Equals(bytes, Vector128.Create((byte)separator))
            | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\r'));
        return matches.ExtractMostSignificantBits();
    }

    /// <summary>A bit for each mark in the stretch that starts at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong InStretch(char[] text, int start, char separator)
    {
        const int Block = CharBlock.Length;
        ulong first = InBlock(text, start, separator);
        ulong second = InBlock(text, start + Block, separator);
        ulong third = InBlock(text, start + (2 * Block), separator);
        ulong fourth = InBlock(text, start + (3 * Block), separator);
        return first | (second << Block) | (third << (2 * Block)) | (fourth << (3 * Block));
    }

    private static uint WithoutVectors(ReadOnlySpan<char> block, char separator)
    {
        uint marks = 0;
        for (int i = 0; i < block.Length; i++)
        {
            if (block[i] == separator || block[i] is '"' or '\n' or '\r')
            {
                marks |= 1u << i;
            }
        }

        return marks;
    }
}
