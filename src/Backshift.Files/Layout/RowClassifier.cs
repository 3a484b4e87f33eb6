using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>What a row below the header is.</summary>
internal enum RowKind
{
    Data,
    Empty,

    /// <summary>A comment, a subtotal or the header again, which may stand anywhere.</summary>
    Aside,

    /// <summary>Text that may only follow the data.</summary>
    Note,
}

/// <summary>Tells notes from data. In doubt a row is data, so that a typo in it is refused and not dropped.</summary>
/// <param name="header">The header, if there is one.</param>
/// <param name="timeColumn">The time column, or -1.</param>
/// <param name="idColumn">The id column, or -1.</param>
internal sealed class RowClassifier(Row? header, int timeColumn, int idColumn)
{
    /// <summary>Text this long in the time column is a sentence, and no misspelt date.</summary>
    private const int ShortestSentence = 30;

    /// <summary>Fewer letters together may be a mistyped number or a code, such as Q1.</summary>
    private const int ShortestWord = 3;

    /// <summary>The DOS end-of-file character.</summary>
    private const char EndOfFile = '\x1A';

    private static readonly string[] SummaryWords =
    [
        "total",
        "totals",
        "subtotal",
        "grand",
        "sum",
        "average",
        "mean",
        "summe",
        "gesamt",
        "insgesamt",
        "mittelwert",
        "totale",
        "totaal",
        "somme",
        "moyenne",
        "suma",
    ];

    /// <summary>Whether a row is the header again, as where files were joined.</summary>
    public static bool Repeats(Row row, Row header)
    {
        for (int cell = 0; cell < Math.Max(row.Count, header.Count); cell++)
        {
            if (!row[cell].TrimStart('\uFEFF').Equals(header[cell], StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The kind of a row whose time, if the file has times, cannot be read.</summary>
    public RowKind KindOf(Row row)
    {
        int width = row.Width;
        if (width == 0)
        {
            return RowKind.Empty;
        }

        var contents = new RowContents(row, width, idColumn);
        if (IsComment(contents) || (header is not null && Repeats(row, header)))
        {
            return RowKind.Aside;
        }

        if (timeColumn < 0)
        {
            return IsNoteAmongUntimedRows(contents) ? RowKind.Note : RowKind.Data;
        }

        if (IsSubtotal(row, contents))
        {
            return RowKind.Aside;
        }

        return IsNoteAmongTimedRows(contents) ? RowKind.Note : RowKind.Data;
    }

    private bool IsComment(in RowContents row)
    {
        if (row.Lead[0] != '#')
        {
            return false;
        }

        if (row.LeadIsPhrase)
        {
            return true;
        }

        // A spreadsheet's error, such as #REF!, is a faulty value. With no times, so may be any cell beside a number.
        bool isErrorValue = row.Lead is ['#', >= 'A' and <= 'Z', ..];
        return !isErrorValue && (timeColumn >= 0 || row.NumberCount == 0);
    }

    /// <summary>With no times, a total cannot be passed over amid the data: it may be a row with that label.</summary>
    private bool IsNoteAmongUntimedRows(in RowContents row)
    {
        bool isTotal = row.LeadColumn != idColumn && StartsWithSummaryWord(row.Lead) && row.NumberCount > 0;
        bool isRule =
            row.Width == 1
            && row.Lead is ['`', '`', '`', ..] or ['-', '-', '-', ..] or [EndOfFile] or ['_', '_', '_', ..];
        if (isTotal || isRule)
        {
            return true;
        }

        if (row.NumberCount > 0 || row.MissingMarkCount > 0)
        {
            return false;
        }

        // In a lone column, text with digits may be a typo such as "12 units", unless it is a label with a colon.
        bool mayBeTypo = header?.Width == 1 && row.HasDigits && !row.Lead.Contains(':');
        bool isOnlyAnId = row.LeadColumn == idColumn && row.Width == 1;
        return !mayBeTypo && (row.LeadIsPhrase || isOnlyAnId);
    }

    /// <summary>Whether a word such as Total stands for the time, or labels a row that has no time.</summary>
    private bool IsSubtotal(Row row, in RowContents contents)
    {
        if (!row[timeColumn].IsEmpty)
        {
            return StartsWithSummaryWord(row[timeColumn]);
        }

        bool labelComesLast = contents.Width > 1 && NumberText.IsNumber(contents.Lead);
        return StartsWithSummaryWord(labelComesLast ? row[contents.Width - 1] : contents.Lead);
    }

    private bool IsNoteAmongTimedRows(in RowContents row)
    {
        if (row.NumberCount == 0)
        {
            // Digits with no word are more likely a mistyped date.
            return row.HasWords || !row.HasDigits;
        }

        // Beside a number, the text must be plainly a label or a sentence.
        bool isLabel = row.Lead.Contains(": ", StringComparison.Ordinal) || row.Lead.EndsWith(':');
        bool isSentence = row.LeadColumn == timeColumn && row.Lead.Length >= ShortestSentence;
        return row.LeadIsPhrase && (isLabel || isSentence);
    }

    /// <summary>Whether text starts with a word such as Total or Average.</summary>
    public static bool StartsWithSummaryWord(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny(' ', ':');
        return Words.IsAmong(end < 0 ? text : text[..end], SummaryWords);
    }

    private static bool HasWord(ReadOnlySpan<char> text)
    {
        int letters = 0;
        for (int i = 0; i < text.Length && letters < ShortestWord; i++)
        {
            letters = char.IsLetter(text[i]) ? letters + 1 : 0;
        }

        return letters == ShortestWord;
    }

    /// <summary>What the rules ask about a row that is not empty.</summary>
    private readonly ref struct RowContents
    {
        public RowContents(Row row, int width, int idColumn)
        {
            Width = width;
            while (row[LeadColumn].IsEmpty)
            {
                LeadColumn++;
            }

            Lead = row[LeadColumn];
            LeadIsPhrase = !char.IsAsciiDigit(Lead[0]) && Lead.ContainsAny(' ', ':') && HasWord(Lead);
            for (int column = LeadColumn; column < width; column++)
            {
                ReadOnlySpan<char> cell = row[column];
                NumberCount += column != idColumn && NumberText.IsNumber(cell) ? 1 : 0;
                MissingMarkCount += !cell.IsEmpty && NumberText.IsMissing(cell) ? 1 : 0;
                HasWords |= HasWord(cell);
                HasDigits |= cell.ContainsAnyInRange('0', '9');
            }
        }

        public int Width { get; }

        /// <summary>The first cell that is not empty.</summary>
        public ReadOnlySpan<char> Lead { get; }

        public int LeadColumn { get; }

        /// <summary>Whether the lead is words with a space or a colon among them, and starts with no digit.</summary>
        public bool LeadIsPhrase { get; }

        /// <summary>The cells that are numbers, apart from the id.</summary>
        public int NumberCount { get; }

        /// <summary>The cells that spell a missing value, such as NA.</summary>
        public int MissingMarkCount { get; }

        public bool HasWords { get; }

        public bool HasDigits { get; }
    }
}
