namespace Backshift.Parsing;

/// <summary>
/// A way of writing times that is taken only for a whole column: one cell could not show it, or a title or a note might
/// be mistaken for it. Most are read by rewriting the cell in a spelling that <see cref="DateText"/> knows.
/// </summary>
/// <remarks>A new one is a class in the folder ColumnSpellings, and a line in <see cref="All"/>.</remarks>
internal abstract class ColumnSpelling
{
    /// <summary>No time is written in more characters, and so no longer text is searched for one.</summary>
    public const int LongestText = 100;

    /// <summary>Those that are tried unasked. Of two that read as many cells, the first is taken.</summary>
    public static ColumnSpelling[] All =>
        [
            new IntervalSpelling(),
            new HourOnlySpelling(),
            new CompactStampSpelling(),
            new DisplacedClockSpelling(),
            new YearWeekSpelling(),
            new YearBeforeMonthSpelling(),
            new FiscalSpelling(),
            new RomanSpelling(),
            new CodedPeriodSpelling(),
            new EastAsianSpelling(),
            new MinguoSpelling(),
            new SerializedDateSpelling(),
            new WordySpelling(),
        ];

    /// <summary>
    /// What the spelling takes for granted, to follow the column's name in a warning; null if nothing.
    /// </summary>
    public virtual string? Assumption => null;

    /// <summary>Whether it is a guess, which stands only if it leaves the rows in order.</summary>
    public virtual bool NeedsOrder => false;

    /// <summary>
    /// The cells that the usual spellings must fail on, lest they be typos, before this one is tried.
    /// </summary>
    public virtual int FewestCells => 1;

    /// <summary>
    /// The time that a cell spells in any way that is known; none for a bare number. It shows where a table has its
    /// times, which are then read as a column.
    /// </summary>
    public static ParsedTime ReadInAny(string text)
    {
        // No rarer spelling has fewer digits, and this spares most names the search.
        const int FewestDigits = 3;

        ParsedTime usual = DateText.ReadSpelled(text);
        if (usual.IsTime || text.Count(char.IsDigit) < FewestDigits || !UnreadableTimes.LooksLikeTime(text))
        {
            return usual;
        }

        IEnumerable<ColumnSpelling> certain = All.Where(spelling => spelling is { FewestCells: 1, NeedsOrder: false });
        return certain.Select(spelling => spelling.ReadOwn(text)).FirstOrDefault(time => time.IsTime);
    }

    /// <summary>Whether a cell is a sign of this spelling. A column must have one that is.</summary>
    public virtual bool IsShownBy(ReadOnlySpan<char> text) => true;

    /// <summary>Reads a cell, which may also be in a usual spelling.</summary>
    public virtual ParsedTime Read(ReadOnlySpan<char> text)
    {
        ParsedTime time = text.Length <= LongestText ? ReadOwn(text.ToString()) : default;
        return time.IsTime ? time : DateText.Read(text);
    }

    /// <summary>Reads a cell in this spelling; no time, if it is in another.</summary>
    protected abstract ParsedTime ReadOwn(string text);
}
