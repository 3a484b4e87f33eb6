using Backshift.Data;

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

/// <summary>Tells notes from data. In doubt a row is data, so that a slip in it is refused and not dropped.</summary>
internal static class Notes
{
    private const int ShortestSentence = 30;

    private static readonly string[] Summaries = ["total", "totals", "subtotal", "grand", "sum", "average", "mean", "summe", "gesamt", "insgesamt", "mittelwert", "totale", "totaal", "somme", "moyenne", "suma"];

    /// <summary>The kind of a row whose time, if the file has times, cannot be read.</summary>
    /// <param name="row">The row.</param>
    /// <param name="header">The header, if there is one.</param>
    /// <param name="time">The time column, or -1.</param>
    /// <param name="id">The id column, or -1.</param>
    public static RowKind KindOf(Row row, Row? header, int time, int id)
    {
        int width = row.Width, first = 0, numbers = 0, missing = 0;
        if (width == 0)
        {
            return RowKind.Empty;
        }

        while (row[first].IsEmpty)
        {
            first++;
        }

        bool hasWords = false, hasDigits = false;
        for (int cell = first; cell < width; cell++)
        {
            numbers += cell != id && NumberText.IsNumber(row[cell]) ? 1 : 0;
            missing += !row[cell].IsEmpty && NumberText.IsMissing(row[cell]) ? 1 : 0;
            hasWords |= HasWord(row[cell]);
            hasDigits |= row[cell].ContainsAnyInRange('0', '9');
        }

        ReadOnlySpan<char> lead = row[first];
        bool isLabel = !char.IsAsciiDigit(lead[0]), isProse = isLabel && lead.ContainsAny(' ', ':') && HasWord(lead);
        if ((lead[0] == '#' && (lead.Length == 1 || !char.IsAsciiLetterUpper(lead[1]) || isProse) && (time >= 0 || numbers == 0 || isProse)) || (header is not null && Repeats(row, header)))
        {
            return RowKind.Aside;
        }

        if (time < 0)
        {
            bool isSummary = first != id && IsSummary(lead) && numbers > 0, isRule = width == 1 && lead is ['`', '`', '`', ..] or ['\x1A'] or ['-', '-', '-', ..];
            return isSummary || isRule || (numbers + missing == 0 && (isProse || (first == id && width == 1)) && (header?.Width != 1 || lead.Contains(':') || !hasDigits)) ? RowKind.Note : RowKind.Data;
        }

        return IsSummary(row[time]) || (row[time].IsEmpty && IsSummary(width > 1 && NumberText.IsNumber(lead) ? row[width - 1] : lead)) ? RowKind.Aside
            : numbers == 0 ? (hasWords || !hasDigits ? RowKind.Note : RowKind.Data)
            : isProse && (lead.Contains(": ", StringComparison.Ordinal) || lead[^1] == ':' || (first == time && lead.Length >= ShortestSentence)) ? RowKind.Note : RowKind.Data;
    }

    private static bool IsSummary(ReadOnlySpan<char> text) => NumberText.IsAmong(text.IndexOfAny(' ', ':') is >= 0 and var end ? text[..end] : text, Summaries);

    /// <summary>Whether the text has three letters in a row.</summary>
    private static bool HasWord(ReadOnlySpan<char> text)
    {
        int run = 0;
        for (int i = 0; i < text.Length && run < 3; i++)
        {
            run = char.IsLetter(text[i]) ? run + 1 : 0;
        }

        return run == 3;
    }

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
}
