using System.Numerics;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Cuts delimited text into rows, whose cells point into its buffer. A line ends with LF, CR or both; quotes are those
/// of RFC 4180.
/// </summary>
/// <remarks>
/// A line with no quotes is cut a block of characters at a time, with vectors. Any other, and every line of a file that
/// is separated by spaces, is cut one character at a time, in Tokenizer.Quotes.cs. Most lines of a long file are
/// neither, but are taken many at a time, in Tokenizer.Runs.cs.
/// </remarks>
/// <param name="reader">The text.</param>
/// <param name="capacity">The characters that the buffer holds at first. It grows to hold a longer line.</param>
internal sealed partial class Tokenizer(TextReader reader, int capacity = 1 << 16)
{
    /// <summary>The separator of a file with one column.</summary>
    public const char NoSeparator = '\n';

    /// <summary>
    /// The room past the buffer's capacity: for the second half of a surrogate pair, for a line feed that follows the
    /// text so that a search needs no other end, and for a stretch that reaches past that.
    /// </summary>
    private const int Padding = 2 + Marks.StretchLength;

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
            lastLineWasPlain = isPlain;
            if (cutAhead.Count > 0)
            {
                cutAhead = cutAhead.Skip(1);
            }

            return row;
        }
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
        for (int blockStart = lineStart; ; blockStart += CharBlock.Length)
        {
            int[] bounds = row.Reserve(cellCount + CharBlock.Length);

            // Each round takes the lowest bit that is set, and then clears it.
            for (uint marks = Marks.InBlock(text, blockStart, separator); marks != 0; marks &= marks - 1)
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
        nextCutStart = 0;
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
