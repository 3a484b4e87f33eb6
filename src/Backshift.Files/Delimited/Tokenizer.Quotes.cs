namespace Backshift.Files;

// Lines with quotes, and lines that are separated by spaces.
internal sealed partial class Tokenizer
{
    /// <summary>
    /// Finds the cells of any line, with their quotes still on, and returns where it ends. The text is not changed,
    /// since the line may not yet be whole.
    /// </summary>
    /// <param name="innerBreaks">The number of line breaks within quotes.</param>
    private int CutAnyLine(out int innerBreaks)
    {
        innerBreaks = 0;
        row.Count = 0;
        for (int i = lineStart; ; i++)
        {
            i = SkipSpaces(i);
            int cellStart = i;
            if (buffer[i] == '"')
            {
                int close = ClosingQuote(i + 1);
                if (close < 0)
                {
                    RequireMoreText();
                    return textEnd;
                }

                ReadOnlySpan<char> inside = buffer.AsSpan(i + 1, close - i - 1);
                int breaks = Math.Max(inside.Count('\n'), inside.Count('\r'));
                if (breaks > 0)
                {
                    RequireOneCell(inside, close);
                }

                innerBreaks += breaks;
                i = close + 1;
            }

            while (!EndsCell(i))
            {
                i++;
            }

            int[] bounds = row.Reserve(row.Count + 1);
            bounds[2 * row.Count] = cellStart;
            bounds[(2 * row.Count) + 1] = i;

            // Spaces at the end of a line start no further cell.
            bool isTrailingSpace = Separator == ' ' && cellStart == i && row.Count > 0;
            row.Count += isTrailingSpace ? 0 : 1;
            FileLimits.CheckColumns(row.Count);
            if (buffer[i] is '\n' or '\r')
            {
                return i;
            }
        }
    }

    /// <summary>A quote that is still open may yet be closed, unless the text has ended.</summary>
    private void RequireMoreText()
    {
        if (readerHasEnded)
        {
            throw StrayQuote();
        }
    }

    /// <summary>
    /// Refuses quotes on different lines that only seem to be a pair, and would swallow the rows between them. Within
    /// one line there is no such danger, and text after the closing quote just makes both plain characters.
    /// </summary>
    /// <param name="inside">The text between the quotes.</param>
    /// <param name="close">The place of the second quote.</param>
    private void RequireOneCell(ReadOnlySpan<char> inside, int close)
    {
        int next = Separator == ' ' ? close + 1 : SkipSpaces(close + 1);

        // Such as two ditto marks, each a cell of its own.
        bool eachStandsAlone = inside[^1] == Separator && (inside[0] == Separator || inside[0] is '\n' or '\r');
        if (!EndsCell(next) || eachStandsAlone)
        {
            throw StrayQuote();
        }
    }

    private bool EndsCell(int i) =>
        buffer[i] == Separator || buffer[i] is '\n' or '\r' || (Separator == ' ' && buffer[i] == '\t');

    private int SkipSpaces(int i)
    {
        while (buffer[i] == ' ' || (buffer[i] == '\t' && Separator != '\t'))
        {
            i++;
        }

        return i;
    }

    /// <summary>
    /// The first quote from <paramref name="from"/> on that is not doubled; -1 if the text at hand has none.
    /// </summary>
    private int ClosingQuote(int from)
    {
        while (true)
        {
            int offset = buffer.AsSpan(from, textEnd - from).IndexOf('"');
            if (offset < 0)
            {
                return -1;
            }

            int quote = from + offset;
            if (buffer[quote + 1] != '"')
            {
                return quote;
            }

            from = quote + 2;
        }
    }

    /// <summary>Takes the quotes off the row's cells, and makes doubled ones single, in place.</summary>
    private void RemoveQuotes()
    {
        for (int cell = 0; cell < row.Count; cell++)
        {
            int start = row.Bounds[2 * cell];
            int length = row[cell].Length;
            int last = start + length - 1;
            if (length < 2 || buffer[start] != '"' || buffer[last] != '"')
            {
                continue;
            }

            if (length == 2 && row.Count == 1)
            {
                // Writers quote the one empty cell of a row to tell a missing value from an empty line.
                "NA".CopyTo(buffer.AsSpan(start));
                continue;
            }

            int to = start;
            int from = start + 1;
            while (from < last)
            {
                bool isDoubledQuote = buffer[from] == '"' && buffer[from + 1] == '"';
                buffer[to++] = buffer[from];
                from += isDoubledQuote ? 2 : 1;
            }

            row.Bounds[(2 * cell) + 1] = to;
        }
    }

    private InputException StrayQuote() =>
        new(
            Invariant($"Line {lineNumber} has a quote (\") that is not closed where its cell ends. ")
                + "Remove it, or double it and put the whole cell in quotes."
        );
}
