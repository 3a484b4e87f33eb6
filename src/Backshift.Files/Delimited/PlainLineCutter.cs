using System.Numerics;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// Cuts many plain lines at once. A plain line has one cell for each column, and any quotes in it wrap a whole cell
/// that holds no mark.
/// </summary>
/// <remarks>
/// The places of all marks are listed first, and then dealt out to the cells, as in Langdale and Lemire's reader of
/// JSON (2019). Neither step then has a branch that depends on the length of a cell.
/// </remarks>
internal sealed class PlainLineCutter(char separator, int width)
{
    /// <summary>The most characters that are cut at once. They and their bounds stay in the fastest cache.</summary>
    public const int ChunkLength = 4096;

    /// <summary>The most marks of a cell: two quotes and its end.</summary>
    private const int MarksOfQuotedCell = 3;

    private readonly int[] places = new int[ChunkLength + (2 * Marks.StretchLength)];
    private readonly int[] bounds = new int[2 * ChunkLength];
    private readonly int[] nextStarts = new int[ChunkLength];

    /// <summary>The plain lines from <paramref name="start"/> on that end before <paramref name="end"/>.</summary>
    /// <remarks>The text must have room for a stretch after that end, which is at most a chunk away.</remarks>
    public PlainRows Cut(char[] text, int start, int end)
    {
        int markCount = ListMarks(text, start, end);
        int lineCount = DealMarks(text, start, places.AsSpan(0, markCount));
        return new PlainRows(text, bounds, width, First: 0, lineCount);
    }

    /// <summary>Where the line starts that follows the first <paramref name="count"/> of the last cut.</summary>
    public int StartAfter(int count) => nextStarts[count - 1];

    private int ListMarks(char[] text, int start, int end)
    {
        int count = 0;
        for (int stretch = start; stretch < end; stretch += Marks.StretchLength)
        {
            ulong marks = Marks.InStretch(text, stretch, separator);
            if (end - stretch < Marks.StretchLength)
            {
                marks &= (1UL << (end - stretch)) - 1;
            }

            // Places are written four at a time, and any to spare are written over by the next stretch.
            int found = BitOperations.PopCount(marks);
            for (int done = 0; done < found; done += 4)
            {
                Span<int> four = places.AsSpan(count + done, 4);
                four[0] = stretch + BitOperations.TrailingZeroCount(marks);
                marks &= marks - 1;
                four[1] = stretch + BitOperations.TrailingZeroCount(marks);
                marks &= marks - 1;
                four[2] = stretch + BitOperations.TrailingZeroCount(marks);
                marks &= marks - 1;
                four[3] = stretch + BitOperations.TrailingZeroCount(marks);
                marks &= marks - 1;
            }

            count += found;
        }

        return count;
    }

    /// <summary>Writes the bounds of cells up to the first line that is not plain, and returns the lines.</summary>
    private int DealMarks(char[] text, int start, ReadOnlySpan<int> marks)
    {
        int[] cells = bounds;
        int written = 0;
        int lineCount = 0;
        int cellsLeft = width;
        int next = 0;
        while (next + MarksOfQuotedCell <= marks.Length)
        {
            int end = marks[next++];
            int after = end;
            if (text[end] == '"')
            {
                bool opensCell = end == start;
                start++;
                end = marks[next++];
                after = marks[next++];
                if (!opensCell || text[end] != '"' || after != end + 1)
                {
                    break;
                }
            }

            cells[written++] = start;
            cells[written++] = end;
            start = after + 1;
            char ending = text[after];
            cellsLeft--;
            if (cellsLeft > 0)
            {
                if (ending != separator)
                {
                    break;
                }

                continue;
            }

            if (ending is not ('\n' or '\r'))
            {
                break;
            }

            if (ending == '\r' && text[start] == '\n')
            {
                start++;
                next++;
            }

            nextStarts[lineCount++] = start;
            cellsLeft = width;
        }

        return lineCount;
    }
}
