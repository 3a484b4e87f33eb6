using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Cuts delimited text into rows, whose cells point into its buffer. A line ends with LF, CR or both; quotes are those
/// of RFC 4180.
/// </summary>
/// <remarks>
/// A line with no quotes is cut a block of characters at a time, with vectors. Any other, and every line of a file that
/// is separated by spaces, is cut one character at a time, in Tokenizer.Quotes.cs.
/// </remarks>
/// <param name="reader">The text.</param>
/// <param name="capacity">The characters that the buffer holds at first. It grows to hold a longer line.</param>
internal sealed partial class Tokenizer(TextReader reader, int capacity = 1 << 16)
{
    /// <summary>The separator of a file with one column.</summary>
    public const char NoSeparator = '\n';

    /// <summary>The characters that are looked at together.</summary>
    private const int BlockLength = 16;

    /// <summary>
    /// The room past the buffer's capacity: for the second half of a surrogate pair, for a line feed that follows the
    /// text so that a search needs no other end, and for a block that reaches past that.
    /// </summary>
    private const int Padding = 2 + BlockLength;

    private const int GrowthFactor = 4;

    /// <summary>In place of the end of a line that cannot be cut by blocks.</summary>
    private const int NotPlain = -1;

    private readonly Row row = new();
    private char[] buffer = new char[capacity + Padding];

    /// <summary>Where in the buffer the next line starts.</summary>
    private int lineStart;

    /// <summary>Where in the buffer the text that has been read ends.</summary>
    private int textEnd;
    private long lineNumber = 1;
    private bool readerHasEnded;

    public char Separator { get; set; } = ',';

    /// <summary>What mends each line, where spaces lay out a table.</summary>
    public SpacedLines? SpacedLines { get; set; }

    private int PresentCapacity => buffer.Length - Padding;

    /// <summary>The start of the text, up to what the buffer holds.</summary>
    public ReadOnlySpan<char> Peek() => Peek(capacity);

    /// <summary>The start of the text: at least <paramref name="length"/> characters, if it has so many.</summary>
    public ReadOnlySpan<char> Peek(int length)
    {
        while (!readerHasEnded && textEnd < length)
        {
            Fill();
        }

        return buffer.AsSpan(0, textEnd);
    }

    /// <summary>The next row, which holds until the next call; null at the end.</summary>
    public Row? Next()
    {
        while (true)
        {
            if (lineStart >= textEnd)
            {
                if (readerHasEnded)
                {
                    return null;
                }

                Fill();
                continue;
            }

            int innerBreaks = 0;
            int lineEnd = Separator == ' ' ? NotPlain : CutPlainLine();
            bool isPlain = lineEnd >= 0;
            if (!isPlain)
            {
                lineEnd = CutAnyLine(out innerBreaks);
            }

            // The line may go on in text that is still unread, and a CR at the very end may have its LF still to come.
            if (!readerHasEnded && (lineEnd >= textEnd || (lineEnd == textEnd - 1 && buffer[lineEnd] == '\r')))
            {
                Fill();
                continue;
            }

            if (lineEnd - lineStart > FileLimits.LineLength)
            {
                throw LineTooLong(lineEnd - lineStart);
            }

            if (!isPlain)
            {
                RemoveQuotes();
            }

            row.Number = lineNumber;
            SpacedLines?.Mend(row, lineStart);
            MovePast(lineEnd, innerBreaks);
            return row;
        }
    }

    /// <summary>
    /// Passes over lines at hand that start with the first cell of the last row, at far less cost than cutting them.
    /// </summary>
    /// <remarks>
    /// It is optimised from its first call, since it skims much of a large file before the runtime would recompile it.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SkipSameFirstCell()
    {
        ReadOnlySpan<char> cell = buffer.AsSpan(row.Bounds[0], row.Bounds[1] - row.Bounds[0]);
        while (Separator != ' ' && NextLineStartsWith(cell))
        {
            // Next is left to deal with a line that may not be whole, that has a quote, or that ends within the cell.
            int lineEnd = NextQuoteOrLineEnd();
            if (lineEnd >= textEnd - 1 || buffer[lineEnd] == '"' || lineEnd < lineStart + cell.Length)
            {
                return;
            }

            MovePast(lineEnd, innerBreaks: 0);
        }
    }

    /// <summary>
    /// A bit for each separator, quote and line end in the block that starts at <paramref name="start"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Marks(char[] text, int start, char separator)
    {
        ReadOnlySpan<ushort> block = MemoryMarshal.Cast<char, ushort>(text.AsSpan(start, BlockLength));
        if (!Vector128.IsHardwareAccelerated)
        {
            return MarksWithoutVectors(block, separator);
        }

        // Wide characters are capped at 255 before they are narrowed. The marks are ASCII, so none can become one.
        Vector128<ushort> cap = Vector128.Create((ushort)byte.MaxValue);
        Vector128<ushort> lower = Vector128.Min(Vector128.Create(block), cap);
        Vector128<ushort> upper = Vector128.Min(Vector128.Create(block[(BlockLength / 2)..]), cap);
        Vector128<byte> bytes = Vector128.Narrow(lower, upper);
        Vector128<byte> matches =
            Vector128.Equals(bytes, Vector128.Create((byte)separator))
            | Vector128.Equals(bytes, Vector128.Create((byte)'"'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
            | Vector128.Equals(bytes, Vector128.Create((byte)'\r'));
        return matches.ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint MarksWithoutVectors(ReadOnlySpan<ushort> block, char separator)
    {
        uint marks = 0;
        for (int i = 0; i < BlockLength; i++)
        {
            if (block[i] == separator || block[i] is '"' or '\n' or '\r')
            {
                marks |= 1u << i;
            }
        }

        return marks;
    }

    /// <summary>
    /// Finds the cells of a line with no quotes, and returns where it ends; <see cref="NotPlain"/> if it has a quote.
    /// </summary>
    private int CutPlainLine()
    {
        char[] text = buffer;
        char separator = Separator;
        int cellCount = 0;
        int cellStart = lineStart;
        for (int blockStart = lineStart; ; blockStart += BlockLength)
        {
            int[] bounds = row.Reserve(cellCount + BlockLength);

            // Each round takes the lowest bit that is set, and then clears it.
            for (uint marks = Marks(text, blockStart, separator); marks != 0; marks &= marks - 1)
            {
                int index = blockStart + BitOperations.TrailingZeroCount(marks);
                char mark = text[index];
                if (mark == '"')
                {
                    return NotPlain;
                }

                bounds[2 * cellCount] = cellStart;
                bounds[(2 * cellCount) + 1] = index;
                cellCount++;
                cellStart = index + 1;
                if (mark is '\n' or '\r')
                {
                    FileLimits.CheckColumns(cellCount);
                    row.Count = cellCount;
                    return index;
                }
            }

            FileLimits.CheckColumns(cellCount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NextLineStartsWith(ReadOnlySpan<char> cell) =>
        textEnd - lineStart > cell.Length
        && buffer[lineStart + cell.Length] == Separator
        && buffer.AsSpan(lineStart, cell.Length).SequenceEqual(cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextQuoteOrLineEnd()
    {
        for (int blockStart = lineStart; ; blockStart += BlockLength)
        {
            uint marks = Marks(buffer, blockStart, NoSeparator);
            if (marks != 0)
            {
                return blockStart + BitOperations.TrailingZeroCount(marks);
            }
        }
    }

    /// <summary>
    /// Moves to the line after one that ends at <paramref name="lineEnd"/>, and has line breaks within its quotes.
    /// </summary>
    private void MovePast(int lineEnd, int innerBreaks)
    {
        bool isCrLf = buffer[lineEnd] == '\r' && buffer[lineEnd + 1] == '\n';
        lineStart = lineEnd + (isCrLf ? 2 : 1);
        lineNumber += 1 + innerBreaks;
    }

    /// <summary>Drops the lines that are done, and reads on to at least one more line end, if there is room.</summary>
    private void Fill()
    {
        MoveUnfinishedLineToFront();
        bool hasNewLineEnd = false;
        while (!hasNewLineEnd && !readerHasEnded && textEnd < PresentCapacity)
        {
            Span<char> free = buffer.AsSpan(textEnd, PresentCapacity + 1 - textEnd);
            int count = reader.Read(free);
            textEnd += count;
            readerHasEnded = count == 0;
            hasNewLineEnd = free[..count].ContainsAny('\n', '\r');
        }

        buffer[textEnd] = '\n';
    }

    /// <summary>The buffer grows if that line fills it, but only up to the limit on a line.</summary>
    private void MoveUnfinishedLineToFront()
    {
        ReadOnlySpan<char> unfinished = buffer.AsSpan(lineStart, textEnd - lineStart);
        if (unfinished.Length > FileLimits.LineLength)
        {
            throw LineTooLong(unfinished.Length);
        }

        if (lineStart == 0 && unfinished.Length >= PresentCapacity)
        {
            int largerCapacity = Math.Min(GrowthFactor * PresentCapacity, FileLimits.LineLength + 1);
            buffer = new char[largerCapacity + Padding];
        }

        unfinished.CopyTo(buffer);
        row.Text = buffer;
        lineStart = 0;
        textEnd = unfinished.Length;
    }

    private InputException LineTooLong(int length)
    {
        bool spansLines = buffer.AsSpan(lineStart, length).ContainsAny('\n', '\r');
        string otherCause = spansLines ? ", or has a quote that is never closed" : "";
        return new InputException(
            Invariant($"Line {lineNumber} is longer than the limit of {FileLimits.LineLength} characters{otherCause}.")
        );
    }
}
