using System.Runtime.CompilerServices;

namespace Backshift.Parsing;

/// <summary>
/// One row of cells. A source fills the same row again and again, and no cell has a string of its own. A cell is text,
/// or a typed number or time, which is read as it is and spelled only if its text is asked for.
/// </summary>
internal sealed class Row
{
    /// <summary>The start, in <see cref="Bounds"/>, of a typed cell that has no text yet.</summary>
    private const int Unspelled = -1;

    /// <summary>Stands among the values for a cell whose source held a number, but which has only its text.</summary>
    private static readonly object SpelledNumber = new();

    /// <summary>The value of each typed cell, and null for text. A row of text alone has none.</summary>
    private object?[] values = [];
    private int count;

    /// <summary>The cells before the first typed one. For these, one comparison is all that typed cells cost.</summary>
    private int textCells;

    /// <summary>The characters of <see cref="Text"/> that added cells have taken.</summary>
    private int used;

    /// <summary>The characters of the cells. A reader of text points this at its own buffer.</summary>
    public char[] Text { get; set; } = [];

    /// <summary>The start and end in <see cref="Text"/> of each cell, in pairs.</summary>
    public int[] Bounds { get; private set; } = new int[16];

    /// <summary>The number of cells. A reader of text sets it, having written their bounds itself.</summary>
    public int Count
    {
        get => count;
        set
        {
            count = value;
            textCells = value;
        }
    }

    /// <summary>The line or row of the source, from 1.</summary>
    public long Number { get; set; }

    /// <summary>Whether any cell holds a typed number or time.</summary>
    public bool HasValues => textCells < count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width
    {
        get
        {
            int width = count;
            while (width > 0 && this[width - 1].IsEmpty)
            {
                width--;
            }

            return width;
        }
    }

    /// <summary>A cell's text without the spaces round it; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < textCells ? StoredText(cell) : LaterText(cell);
    }

    /// <summary>A cell as a time, in which a bare number is one too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ParsedTime TimeAt(int cell) => cell < textCells ? DateText.Read(StoredText(cell)) : LaterTime(cell);

    /// <summary>Gives the number that a typed cell holds. If there is none, the cell's text must be read.</summary>
    public bool TryGetNumber(int cell, out double number)
    {
        number = 0;
        return cell >= textCells && TypedValue.TryGetNumber(ValueAt(cell), out number);
    }

    /// <inheritdoc cref="TypedValue.TryGetClock"/>
    public bool TryGetClock(int cell, out long ticks) => TypedValue.TryGetClock(ValueAt(cell), out ticks);

    /// <summary>Whether a cell holds a typed date, with or without a time of day.</summary>
    public bool HoldsDate(int cell) => TypedValue.IsDate(ValueAt(cell));

    /// <summary>
    /// Whether the source held the cell as a number, so that its decimal mark is a point whatever the text cells use.
    /// </summary>
    public bool IsTyped(int cell)
    {
        object? value = ValueAt(cell);
        return value is not null && (value == SpelledNumber || TypedValue.IsNumber(value));
    }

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

    public void Clear(long number)
    {
        Number = number;
        Count = 0;
        used = 0;
    }

    /// <summary>Adds a cell of text, which <paramref name="isTyped"/> if it spells a number of the source.</summary>
    public void Add(ReadOnlySpan<char> cell, bool isTyped = false)
    {
        Reserve(count + 1);
        StoreText(count, cell);
        StoreValue(count, isTyped ? SpelledNumber : null);
        if (textCells == count)
        {
            textCells++;
        }

        count++;
    }

    /// <summary>Adds a value of a database, workbook or record.</summary>
    public void AddValue(object? value)
    {
        if (!TypedValue.IsNumber(value) && !TypedValue.IsDate(value) && !TypedValue.TryGetClock(value, out _))
        {
            Add(TypedValue.OtherText(value));
            return;
        }

        Reserve(count + 1);
        Bounds[2 * count] = Unspelled;
        StoreValue(count, value);
        count++;
    }

    /// <summary>Adds a cell of another row, typed if it is; an empty one past that row's end.</summary>
    public void AddFrom(Row other, int cell)
    {
        if (other.HoldsValue(cell))
        {
            AddValue(other.values[cell]);
        }
        else
        {
            Add(other[cell], other.IsTyped(cell));
        }
    }

    /// <summary>A row that keeps these cells when the source moves on.</summary>
    public Row Copy()
    {
        int length = 0;
        for (int cell = 0; cell < count; cell++)
        {
            length += HoldsValue(cell) ? 0 : StoredText(cell).Length;
        }

        var copy = new Row
        {
            Number = Number,
            Text = new char[length],
            Bounds = new int[2 * count],
        };
        for (int cell = 0; cell < count; cell++)
        {
            copy.AddFrom(this, cell);
        }

        return copy;
    }

    private object? ValueAt(int cell) => cell < values.Length && cell < count ? values[cell] : null;

    private bool HoldsValue(int cell) => cell >= textCells && ValueAt(cell) is { } value && value != SpelledNumber;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> StoredText(int cell)
    {
        int start = Bounds[2 * cell];
        int end = Bounds[(2 * cell) + 1];
        return Text.AsSpan(start, end - start).Trim();
    }

    /// <summary>The text of a cell that may be typed, or lie past the end.</summary>
    private ReadOnlySpan<char> LaterText(int cell)
    {
        if (cell >= count)
        {
            return default;
        }

        if (Bounds[2 * cell] == Unspelled)
        {
            SpellValue(cell);
        }

        return StoredText(cell);
    }

    private ParsedTime LaterTime(int cell) =>
        TypedValue.TryGetTime(ValueAt(cell), out ParsedTime time) ? time : DateText.Read(LaterText(cell));

    private void SpellValue(int cell)
    {
        Span<char> buffer = stackalloc char[TypedValue.LongestText];
        StoreText(cell, TypedValue.Spell(values[cell]!, buffer));
    }

    private void StoreText(int cell, ReadOnlySpan<char> text)
    {
        int end = used + text.Length;
        if (end > Text.Length)
        {
            char[] larger = new char[2 * end];
            Text.AsSpan(0, used).CopyTo(larger);
            Text = larger;
        }

        text.CopyTo(Text.AsSpan(used));
        Bounds[2 * cell] = used;
        Bounds[(2 * cell) + 1] = end;
        used = end;
    }

    private void StoreValue(int cell, object? value)
    {
        if (value is not null && cell >= values.Length)
        {
            Array.Resize(ref values, 2 * (cell + 1));
        }

        if (cell < values.Length)
        {
            values[cell] = value;
        }
    }
}
