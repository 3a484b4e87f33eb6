using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>
/// A run of rows of text that each have one cell for each column. They are read a column at a time, which costs a
/// fraction of what taking each as a <see cref="Row"/> does. The default value has no rows.
/// </summary>
/// <param name="Text">The characters, with room for a <see cref="CharBlock"/> after the last cell.</param>
/// <param name="Bounds">The start and end in the text of each cell, in pairs, row after row.</param>
/// <param name="Width">The number of cells in a row.</param>
/// <param name="First">How many rows of the bounds come before these.</param>
/// <param name="Count">The number of rows.</param>
internal readonly record struct PlainRows(char[] Text, int[] Bounds, int Width, int First, int Count)
{
    /// <summary>The <see cref="Row.Number"/> of the first row, given only by a source of many files.</summary>
    public long FirstNumber { get; init; }

    /// <summary>A cell's text without the spaces round it.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (int start, int end) = BoundsOf(row, column);
            return Text.AsSpan(start, end - start).Trim();
        }
    }

    /// <summary>Where a cell starts and ends in the text, with any spaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Start, int End) BoundsOf(int row, int column)
    {
        int place = 2 * (((First + row) * Width) + column);
        return (Bounds[place], Bounds[place + 1]);
    }

    /// <summary>The first rows, up to <paramref name="count"/>.</summary>
    public PlainRows Take(int count) => this with { Count = Math.Min(Count, count) };

    /// <summary>The rows after the first <paramref name="count"/>.</summary>
    public PlainRows Skip(int count) => this with { First = First + count, Count = Count - count };

    /// <summary>The first rows, for as long as they have just this text in a column.</summary>
    public PlainRows TakeWhileEqual(int column, ReadOnlySpan<char> cell)
    {
        var sought = new SoughtText(cell);
        for (int row = 0; row < Count; row++)
        {
            (int start, int end) = BoundsOf(row, column);
            if (end - start != cell.Length || !sought.IsAt(Text, start))
            {
                return Take(row);
            }
        }

        return this;
    }
}
