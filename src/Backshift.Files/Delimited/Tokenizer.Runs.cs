using System.Numerics;
using System.Runtime.CompilerServices;
using Backshift.Parsing;

namespace Backshift.Files;

// Runs of lines that are read, or passed over, with no row for each.
internal sealed partial class Tokenizer
{
    /// <summary>
    /// A cut repays its cost if its plain lines fill one part in so many of the text that it looked at.
    /// </summary>
    private const int WorthwhileShare = 4;

    private PlainLineCutter? cutter;

    /// <summary>The next lines, where they have been cut already.</summary>
    private PlainRows cutAhead;

    /// <summary>After a cut that found few plain lines, no other starts before this place in the buffer.</summary>
    private int nextCutStart;
    private bool lastLineWasPlain;

    /// <summary>The number of the next line.</summary>
    public long NextLine => lineNumber;

    /// <inheritdoc cref="RowSource.PeekPlain"/>
    public PlainRows PeekPlain(int width)
    {
        // A lone cell could not be told from an empty line.
        if (cutAhead.Count > 0 || lineStart < nextCutStart || width < 2 || Separator is ' ' or NoSeparator)
        {
            return cutAhead;
        }

        // The last character is left out, since a CR there may have its LF still to come.
        int end = Math.Min(lineStart + PlainLineCutter.ChunkLength, textEnd - 1);
        cutter ??= new PlainLineCutter(Separator, width);
        cutAhead = cutter.Cut(buffer, lineStart, end);
        int lengthCut = cutAhead.Count == 0 ? 0 : cutter.StartAfter(cutAhead.Count) - lineStart;
        if (WorthwhileShare * lengthCut < end - lineStart)
        {
            nextCutStart = end;
        }

        return cutAhead;
    }

    /// <inheritdoc cref="RowSource.SkipPlain"/>
    public void SkipPlain(int count)
    {
        cutAhead = cutAhead.Skip(count);
        lineStart = cutter!.StartAfter(cutAhead.First);
        lineNumber += count;
    }

    /// <inheritdoc cref="RowSource.TrySkipSameFirstCell"/>
    /// <remarks>Only the start and the end of each line are looked at.</remarks>
    public bool TrySkipSameFirstCell()
    {
        if (!lastLineWasPlain || row.Count < 2)
        {
            return false;
        }

        cutAhead = default;
        ReadOnlySpan<char> cellAndSeparator = buffer.AsSpan(row.Bounds[0]..row.Bounds[2]);
        SkipLinesThatStartWith(cellAndSeparator);
        return true;
    }

    /// <summary>Passes over the next lines, for as long as they start with a text.</summary>
    /// <remarks>
    /// It is optimised from its first call, since it skims much of a large file before the runtime would recompile it.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SkipLinesThatStartWith(ReadOnlySpan<char> prefix)
    {
        char[] text = buffer;
        var start = new SoughtText(prefix);
        if (!start.IsAt(text, lineStart))
        {
            return;
        }

        for (int stretch = lineStart; ; stretch += Marks.StretchLength)
        {
            for (ulong marks = Marks.InStretch(text, stretch, NoSeparator); marks != 0; marks &= marks - 1)
            {
                // Next is left to deal with a line that may not be whole, or that has a quote.
                int index = stretch + BitOperations.TrailingZeroCount(marks);
                if (index >= textEnd - 1 || text[index] == '"')
                {
                    return;
                }

                if (text[index] == '\r' && text[index + 1] == '\n')
                {
                    continue;
                }

                lineStart = index + 1;
                lineNumber++;
                if (!start.IsAt(text, lineStart))
                {
                    return;
                }
            }
        }
    }
}
