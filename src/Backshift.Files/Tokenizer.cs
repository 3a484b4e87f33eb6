using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Backshift.Data;

namespace Backshift.Files;

/// <summary>Cuts delimited text into rows, whose cells point into its buffer. A line ends with LF, CR or both; quotes are those of RFC 4180.</summary>
internal sealed class Tokenizer(TextReader reader, int capacity = 1 << 16)
{
    /// <summary>The separator of a file with one column.</summary>
    public const char NoSeparator = '\n';

    /// <summary>The characters looked at together. The text is followed by a line feed and this much room, so that a search needs no other end.</summary>
    private const int Block = 16;

    private readonly Row row = new();
    private char[] text = new char[capacity + Block + 2];
    private int position, end;
    private long line = 1;
    private bool ended;

    public char Separator { get; set; } = ',';

    /// <summary>The start of the text, up to what the buffer holds.</summary>
    public ReadOnlySpan<char> Peek() => Peek(capacity);

    /// <summary>The start of the text: at least <paramref name="length"/> characters, if it has so many.</summary>
    public ReadOnlySpan<char> Peek(int length)
    {
        while (!ended && end < length)
        {
            Fill();
        }

        return text.AsSpan(0, end);
    }

    public Row? Next()
    {
        while (true)
        {
            if (position >= end)
            {
                if (ended)
                {
                    return null;
                }

                Fill();
                continue;
            }

            int breaks = 0, stop = Separator == ' ' ? -1 : CutPlain();
            bool isPlain = stop >= 0;
            stop = isPlain ? stop : CutQuoted(out breaks);

            // A CR at the very end may have its LF still to come.
            if (!ended && (stop >= end || (stop == end - 1 && text[stop] == '\r')))
            {
                Fill();
                continue;
            }

            if (stop - position > FileLimits.LineLength)
            {
                throw LongLine(stop - position);
            }

            if (!isPlain)
            {
                Unquote();
            }

            row.Number = line;
            Pass(stop, breaks);
            return row;
        }
    }

    /// <summary>Passes over lines at hand that start with the first cell of the last row, at far less cost than cutting them.</summary>
    public void SkipAlike()
    {
        ReadOnlySpan<char> cell = text.AsSpan(row.Bounds[0], row.Bounds[1] - row.Bounds[0]);
        while (Separator != ' ' && end - position > cell.Length && text[position + cell.Length] == Separator && text.AsSpan(position, cell.Length).SequenceEqual(cell))
        {
            int stop = position;
            uint marks;
            while ((marks = Marks(MemoryMarshal.Cast<char, ushort>(text.AsSpan(stop, Block)), NoSeparator)) == 0)
            {
                stop += Block;
            }

            stop += BitOperations.TrailingZeroCount(marks);
            if (stop >= end - 1 || text[stop] == '"' || stop < position + cell.Length)
            {
                return;
            }

            Pass(stop, breaks: 0);
        }
    }

    private void Pass(int stop, int breaks) => (line, position) = (line + 1 + breaks, stop + (text[stop] == '\r' && text[stop + 1] == '\n' ? 2 : 1));

    /// <summary>Finds the cells of a line with no quotes, and returns where it ends; -1 if it has a quote.</summary>
    private int CutPlain()
    {
        char[] chars = text;
        char separator = Separator;
        int cell = 0, start = position;
        for (int at = position; ; at += Block)
        {
            int[] bounds = row.Reserve(cell + Block);
            ReadOnlySpan<ushort> block = MemoryMarshal.Cast<char, ushort>(chars.AsSpan(at, Block));
            for (uint marks = Marks(block, separator); marks != 0; marks &= marks - 1)
            {
                int i = at + BitOperations.TrailingZeroCount(marks);
                char c = chars[i];
                if (c == '"')
                {
                    return -1;
                }

                bounds[2 * cell] = start;
                bounds[(2 * cell++) + 1] = i;
                start = i + 1;
                if (c is '\n' or '\r')
                {
                    FileLimits.CheckColumns(cell);
                    row.Count = cell;
                    return i;
                }
            }

            FileLimits.CheckColumns(cell);
        }
    }

    /// <summary>A bit for each separator, quote and line end. The separator is ASCII, so no wider character is narrowed to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Marks(ReadOnlySpan<ushort> block, char separator)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            uint marks = 0;
            for (int i = 0; i < Block; i++)
            {
                marks |= block[i] == separator || block[i] is '"' or '\n' or '\r' ? 1u << i : 0;
            }

            return marks;
        }

        Vector128<ushort> most = Vector128.Create((ushort)byte.MaxValue);
        Vector128<byte> bytes = Vector128.Narrow(Vector128.Min(Vector128.Create(block), most), Vector128.Min(Vector128.Create(block[8..]), most));
        return (Vector128.Equals(bytes, Vector128.Create((byte)separator)) | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\n')) | Vector128.Equals(bytes, Vector128.Create((byte)'\r'))).ExtractMostSignificantBits();
    }

    /// <summary>Finds the cells of any line, with their quotes still on, and returns where it ends. Nothing is changed, since the line may not yet be whole.</summary>
    private int CutQuoted(out int breaks)
    {
        breaks = row.Count = 0;
        for (int i = position; ; i++)
        {
            i = SkipSpaces(i);
            int start = i;
            if (text[i] == '"')
            {
                int close = ClosingQuote(i + 1);
                if (close < 0)
                {
                    return ended ? throw StrayQuote() : end;
                }

                // Text after the closing quote makes both quotes plain characters. That is safe only within one line.
                ReadOnlySpan<char> inside = text.AsSpan(i + 1, close - i - 1);
                int lines = Math.Max(inside.Count('\n'), inside.Count('\r'));
                if (lines > 0 && (!EndsCell(Separator == ' ' ? close + 1 : SkipSpaces(close + 1)) || (inside[^1] == Separator && (inside[0] == Separator || inside[0] is '\n' or '\r'))))
                {
                    throw StrayQuote();
                }

                (i, breaks) = (close + 1, breaks + lines);
            }

            while (!EndsCell(i))
            {
                i++;
            }

            int[] bounds = row.Reserve(row.Count + 1);
            (bounds[2 * row.Count], bounds[(2 * row.Count) + 1]) = (start, i);
            row.Count += Separator == ' ' && start == i && row.Count > 0 ? 0 : 1;
            FileLimits.CheckColumns(row.Count);
            if (text[i] is '\n' or '\r')
            {
                return i;
            }
        }
    }

    private bool EndsCell(int i) => text[i] == Separator || text[i] is '\n' or '\r' || (Separator == ' ' && text[i] == '\t');

    private int SkipSpaces(int i)
    {
        while (text[i] == ' ' || (text[i] == '\t' && Separator != '\t'))
        {
            i++;
        }

        return i;
    }

    private int ClosingQuote(int i)
    {
        while (text.AsSpan(i, end - i).IndexOf('"') is >= 0 and var found)
        {
            i += found;
            if (text[i + 1] != '"')
            {
                return i;
            }

            i += 2;
        }

        return -1;
    }

    private void Unquote()
    {
        for (int cell = 0; cell < row.Count; cell++)
        {
            int start = row.Bounds[2 * cell], length = row[cell].Length;
            if (length < 2 || text[start] != '"' || text[start + length - 1] != '"')
            {
                continue;
            }

            if (length == 2 && row.Count == 1)
            {
                // Writers quote the one empty cell of a row to tell a missing value from an empty line.
                "NA".CopyTo(text.AsSpan(start));
                continue;
            }

            int to = start;
            for (int from = start + 1; from < start + length - 1; from += text[from] == '"' && text[from + 1] == '"' ? 2 : 1)
            {
                text[to++] = text[from];
            }

            row.Bounds[(2 * cell) + 1] = to;
        }
    }

    private InputException StrayQuote() => new(Invariant($"Line {line} has a quote (\") that is not closed where its cell ends. Remove it, or double it and put the whole cell in quotes."));

    private InputException LongLine(int length)
    {
        bool spansLines = text.AsSpan(position, length).ContainsAny('\n', '\r');
        string other = spansLines ? ", or has a quote that is never closed" : "";
        return new(Invariant($"Line {line} is longer than the limit of {FileLimits.LineLength} characters{other}."));
    }

    /// <summary>Drops the lines that are done, and reads on to at least one more line end.</summary>
    private void Fill()
    {
        int kept = end - position, room = text.Length - Block - 2;
        if (kept > FileLimits.LineLength)
        {
            throw LongLine(kept);
        }

        char[] target = position == 0 && kept >= room ? new char[Math.Min(4 * room, FileLimits.LineLength + 1) + Block + 2] : text;
        text.AsSpan(position, kept).CopyTo(target);
        (text, row.Text, position, end) = (target, target, 0, kept);
        for (bool whole = false; !whole && !ended && end < text.Length - Block - 2;)
        {
            Span<char> free = text.AsSpan(end, text.Length - Block - 1 - end);
            int count = reader.Read(free);
            (end, ended, whole) = (end + count, count == 0, free[..count].ContainsAny('\n', '\r'));
        }

        text[end] = '\n';
    }
}
