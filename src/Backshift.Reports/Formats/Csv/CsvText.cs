using System.Buffers;
using System.Globalization;

namespace Backshift.Reports;

/// <summary>Writes text as a cell of CSV that a spreadsheet will not run, and reads it back.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\";\t\r\n");

    /// <summary>
    /// A text cell. One that a spreadsheet would take for a formula gets an apostrophe in front; a plain number such as
    /// -5 is safe.
    /// </summary>
    public static string Encode(string text)
    {
        if (LooksLikeFormula(text))
        {
            text = "'" + text;
        }

        if (!text.AsSpan().ContainsAny(NeedQuotes))
        {
            return text;
        }

        return "\"" + text.Replace("\"", "\"\"", StringComparison.Ordinal) + "\"";
    }

    /// <summary>The text that a row's first cell was written from.</summary>
    public static string DecodeFirstCell(string row)
    {
        string text = row[..FirstCellLength(row)];
        if (text is ['"', .., '"'])
        {
            text = text[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        bool hasAddedApostrophe = text.StartsWith('\'') && LooksLikeFormula(text);
        return hasAddedApostrophe ? text[1..] : text;
    }

    /// <summary>Where each cell of a row starts.</summary>
    public static List<int> CellStarts(string row)
    {
        List<int> starts = [0];
        bool inQuotes = false;
        for (int i = 0; i < row.Length; i++)
        {
            inQuotes ^= row[i] == '"';
            if (row[i] == ',' && !inQuotes)
            {
                starts.Add(i + 1);
            }
        }

        return starts;
    }

    private static int FirstCellLength(string row)
    {
        bool inQuotes = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] == '"')
            {
                inQuotes = !inQuotes;
            }
            else if (row[i] == ',' && !inQuotes)
            {
                return i;
            }
        }

        return row.Length;
    }

    /// <summary>Apostrophes that are there already are looked past, so that two texts never become one.</summary>
    private static bool LooksLikeFormula(ReadOnlySpan<char> text)
    {
        text = text.TrimStart('\'');
        if (text is ['\t' or '\r' or '\n', ..])
        {
            return true;
        }

        return text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !IsFiniteNumber(text);
    }

    private static bool IsFiniteNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number);
}
