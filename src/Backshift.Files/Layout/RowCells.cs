using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Questions about cells that several layouts ask.</summary>
internal static class RowCells
{
    /// <summary>The numbers among the cells from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static int CountNumbers(Row row, int start, int end)
    {
        int count = 0;
        for (int column = start; column < Math.Min(end, row.Count); column++)
        {
            count += IsNumber(row, column) ? 1 : 0;
        }

        return count;
    }

    public static bool IsNumber(Row row, int column) =>
        row.TryGetNumber(column, out _) || (!row[column].IsEmpty && NumberText.IsNumber(row[column]));

    /// <summary>
    /// Whether a row is plainly a comment. A name or a value may start with # too, but not with a space after.
    /// </summary>
    public static bool IsComment(Row row) =>
        row[0] is ['#', ' ' or '#' or '-' or '\t', ..] || (row[0] is "#" && row.Width == 1);

    /// <summary>The year that a cell of four digits is; else 0.</summary>
    public static int Year(ReadOnlySpan<char> cell)
    {
        if (cell.Length != "yyyy".Length || cell.ContainsAnyExceptInRange('0', '9'))
        {
            return 0;
        }

        int year = (int)DateText.Read(cell).Number;
        return year is >= Data.UsualYears.Earliest and <= Data.UsualYears.Latest ? year : 0;
    }

    /// <summary>
    /// Whether a cell of a cross-table has no value. Such a table must fill the places where it has none, as with
    /// "..", "---" or "***". A lone hyphen is no such filler, since it often means zero.
    /// </summary>
    public static bool IsVacant(ReadOnlySpan<char> cell, string[] missingMarks)
    {
        bool isFiller = cell is ['.' or '-' or '*', _, ..] && !cell.ContainsAnyExcept(cell[0]);
        return isFiller || cell is "…" || NumberText.IsMissing(cell) || Words.IsAmong(cell, missingMarks);
    }
}
