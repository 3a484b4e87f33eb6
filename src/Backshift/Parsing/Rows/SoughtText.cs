using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Backshift.Parsing;

/// <summary>A text that is looked for in row after row, as an id is. A short one takes a single comparison.</summary>
internal readonly ref struct SoughtText
{
    private readonly ReadOnlySpan<char> sought;

    /// <summary>The first characters, and then zeros.</summary>
    private readonly Vector128<ushort> head;

    /// <summary>All ones in the places of those characters.</summary>
    private readonly Vector128<ushort> mask;

    public SoughtText(ReadOnlySpan<char> text)
    {
        sought = text;
        int length = Math.Min(text.Length, CharBlock.HalfLength);
        Span<char> padded = stackalloc char[CharBlock.HalfLength];
        text[..length].CopyTo(padded);
        head = CharBlock.Half(padded, start: 0);
        mask = Vector128.LessThan(Vector128.Create((ushort)0, 1, 2, 3, 4, 5, 6, 7), Vector128.Create((ushort)length));
    }

    /// <summary>Whether it stands at a place in a text, which must have room for half a block from there on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsAt(char[] text, int start) =>
        (CharBlock.Half(text, start) & mask) == head
        && (sought.Length <= CharBlock.HalfLength || text.AsSpan(start).StartsWith(sought));
}
