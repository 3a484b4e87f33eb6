namespace Backshift.Files;

/// <summary>Looks past a long run of titles, so that the separator is judged on the table and not on them.</summary>
internal static class TitleLines
{
    /// <summary>Up to this many titles leave enough of the table among the lines that are judged.</summary>
    private const int FewLines = 100;

    /// <summary>The lines kept above the first values, for the header and a row of units.</summary>
    private const int HeaderLines = 3;

    /// <summary>Far down, it takes this many lines of values together to tell a table from a note.</summary>
    private const int LeastRun = 3;

    /// <summary>How far into the text the table is looked for.</summary>
    private const int MostCharacters = 2_000_000;

    /// <summary>The text from the top of the table on; or of the file, where that is near enough.</summary>
    public static ReadOnlySpan<char> Skip(Tokenizer tokenizer, int? headerLine)
    {
        ReadOnlySpan<char> text = tokenizer.Peek();
        int? titles = CountTitles(text, headerLine);
        if (titles is null or > FewLines)
        {
            text = tokenizer.Peek(MostCharacters);
            titles = CountTitles(text, headerLine);
        }

        if (titles is null or <= FewLines)
        {
            return text;
        }

        ReadOnlySpan<char> table = TextLines.Skip(text, titles.Value);
        return table.IsEmpty ? text : table;
    }

    /// <summary>The text of some lines; or of the file, where they lie too far down.</summary>
    public static ReadOnlySpan<char> Within(Tokenizer tokenizer, RowRange lines)
    {
        ReadOnlySpan<char> text = tokenizer.Peek(MostCharacters);
        ReadOnlySpan<char> table = TextLines.Skip(text, (int)Math.Min(lines.First - 1, MostCharacters));
        int count = (int)Math.Min(lines.Last - lines.First + 1 ?? MostCharacters, MostCharacters);
        table = table[..^TextLines.Skip(table, count).Length];
        return table.IsEmpty ? text : TextLines.Skip(table, CountTitles(table, headerLine: null) ?? 0);
    }

    /// <summary>About how many lines stand above the header; 0 for few, and null if no table is in sight.</summary>
    private static int? CountTitles(ReadOnlySpan<char> text, int? headerLine)
    {
        if (headerLine > 0)
        {
            return headerLine - 1;
        }

        int run = 0;
        int? ifNoRun = null;
        for (int line = 0; !text.IsEmpty; line++)
        {
            ReadOnlySpan<char> rest = TextLines.Skip(text, 1);
            run = HasValue(text[..^rest.Length]) ? run + 1 : 0;
            if (run > 0 && line <= FewLines)
            {
                ifNoRun = 0;
            }

            if (run == LeastRun)
            {
                int titles = line + 1 - LeastRun - HeaderLines;
                return line < FewLines + LeastRun ? 0 : titles;
            }

            text = rest;
        }

        return ifNoRun;
    }

    /// <summary>Whether some stretch between possible separators has digits and no letters.</summary>
    private static bool HasValue(ReadOnlySpan<char> line)
    {
        if (line.StartsWith('#'))
        {
            return false;
        }

        bool hasDigit = false;
        bool hasLetter = false;
        foreach (char c in line)
        {
            if (c is not ('\t' or ';' or '|' or ','))
            {
                hasDigit |= char.IsAsciiDigit(c);
                hasLetter |= char.IsLetter(c);
            }
            else if (hasDigit && !hasLetter)
            {
                return true;
            }
            else
            {
                hasDigit = false;
                hasLetter = false;
            }
        }

        return hasDigit && !hasLetter;
    }
}
