using System.Globalization;
using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>One row of cells as text, with no string for a cell. A source fills the same row again and again.</summary>
internal sealed class Row
{
    private int used;
    private bool[] typed = [];

    /// <summary>The characters of the cells. A reader of text points this at its own buffer.</summary>
    public char[] Text { get; set; } = [];

    /// <summary>The start and end in <see cref="Text"/> of each cell.</summary>
    public int[] Bounds { get; private set; } = new int[16];

    public int Count { get; set; }

    /// <summary>The line or row of the source, from 1.</summary>
    public long Number { get; set; }

    /// <summary>A cell without the spaces round it; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < Count ? Text.AsSpan(Bounds[2 * cell], Bounds[(2 * cell) + 1] - Bounds[2 * cell]).Trim() : default;
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            int width = Count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>Whether the source held the cell as a number, so that its decimal mark is a point whatever the text cells use.</summary>
    public bool IsTyped(int cell) => cell < typed.Length && cell < Count && typed[cell];

    /// <summary>Makes room for the bounds of <paramref name="cells"/> cells.</summary>
    public int[] Reserve(int cells)
    {
        if (2 * cells > Bounds.Length)
        {
            int[] larger = new int[4 * cells];
            Bounds.CopyTo(larger, 0);
            Bounds = larger;
        }

        return Bounds;
    }

    public void Clear(long number) => (Number, Count, used) = (number, 0, 0);

    public void Add(ReadOnlySpan<char> cell, bool isTyped = false)
    {
        if (used + cell.Length > Text.Length)
        {
            char[] larger = new char[2 * (used + cell.Length)];
            Text.AsSpan(0, used).CopyTo(larger);
            Text = larger;
        }

        if (isTyped && Count >= typed.Length)
        {
            Array.Resize(ref typed, 2 * (Count + 1));
        }

        if (Count < typed.Length)
        {
            typed[Count] = isTyped;
        }

        cell.CopyTo(Text.AsSpan(used));
        int[] bounds = Reserve(Count + 1);
        bounds[2 * Count] = used;
        bounds[(2 * Count++) + 1] = used += cell.Length;
    }

    /// <summary>Adds a value of a database, workbook or record, spelled so that it reads back exactly.</summary>
    public void AddValue(object? value)
    {
        switch (value)
        {
            case null or DBNull:
                Add([]);
                break;
            case string text:
                Add(text);
                break;
            case bool flag:
                Add(flag ? "true" : "false");
                break;
            case DateTime or DateTimeOffset or DateOnly or TimeOnly:
                AddFormatted(
                    (ISpanFormattable)value,
                    value is DateTime date
                        ? (date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF")
                        : "O",
                    isTyped: false
                );
                break;
            case double or float or decimal or Half or long or int or short or sbyte or ulong or uint or ushort or byte:
                AddFormatted((ISpanFormattable)value, null, isTyped: true);
                break;
            default:
                Add(IdText.Of(value));
                break;
        }
    }

    /// <summary>A row that keeps these cells when the source moves on.</summary>
    public Row Copy()
    {
        int length = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            length += this[cell].Length;
        }

        var copy = new Row
        {
            Number = Number,
            Text = new char[length],
            Bounds = new int[2 * Count],
        };
        for (int cell = 0; cell < Count; cell++)
        {
            copy.Add(this[cell], IsTyped(cell));
        }

        return copy;
    }

    private void AddFormatted(ISpanFormattable value, string? format, bool isTyped)
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        Add(text[..length], isTyped);
    }
}
