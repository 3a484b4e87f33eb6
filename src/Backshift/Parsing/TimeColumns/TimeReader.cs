namespace Backshift.Parsing;

/// <summary>Reads the time of a row.</summary>
/// <param name="Main">The column that holds the time, or its coarsest part.</param>
/// <param name="Name">That column's name.</param>
/// <param name="Parts">The columns that hold finer parts, from coarse to fine.</param>
internal sealed record TimeReader(int Main, string Name, TimePart[] Parts)
{
    /// <summary>How the main column is spelt, where that is not in one of the usual ways.</summary>
    public ColumnSpelling? Spelling { get; init; }

    public bool Uses(int column) => column == Main || Array.Exists(Parts, part => part.Column == column);

    public bool Has(PartUnit unit) => Array.Exists(Parts, part => part.Unit == unit);

    public TimeReader With(TimePart part) => this with { Parts = [.. Parts, part] };

    public ParsedTime Read(Row row)
    {
        ParsedTime time = Spelling is null || row.HoldsDate(Main) ? row.TimeAt(Main) : Spelling.Read(row[Main]);
        if (!time.IsTime)
        {
            time = ReadFootnoted(row[Main]);
        }

        foreach (TimePart part in Parts)
        {
            time = part.Refine(time, row);
        }

        return time;
    }

    /// <summary>
    /// Reads times that have no parts, up to the first that has a footnote or is no time, and returns their number.
    /// </summary>
    public int ReadPlain(PlainRows rows, Span<ParsedTime> times)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            ReadOnlySpan<char> cell = rows[row, Main];
            ParsedTime time = Spelling is null ? DateText.Read(cell) : Spelling.Read(cell);
            if (!time.IsTime)
            {
                return row;
            }

            times[row] = time;
        }

        return rows.Count;
    }

    /// <summary>The row's time as it is written, for messages.</summary>
    public string Spell(Row row)
    {
        string[] cells = [row[Main].ToString(), .. Parts.Select(part => row[part.Column].ToString())];
        return string.Join(' ', cells).Trim();
    }

    /// <summary>The latest periods are often marked as provisional: 2023*, 2023 Q4 (p) or 2023-12 [r].</summary>
    private ParsedTime ReadFootnoted(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> bare = text is [.., '[', _, ']'] ? text[..^"[r]".Length] : StatusFlags.Strip(text);
        bare = bare.TrimEnd("*†¹²³ ");
        if (bare.Length == text.Length || bare.Length < "yyyy".Length)
        {
            return default;
        }

        return Spelling is null ? DateText.Read(bare) : Spelling.Read(bare);
    }
}
