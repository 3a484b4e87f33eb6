using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Chooses the classes and widths of a table in HTML. Cut at the edge of a phone, a number would read as another, so
/// there each row of a wide table folds into several lines: its first cell on the left, and the others in a grid beside
/// it. All widths are in characters.
/// </summary>
internal sealed class HtmlTableLayout
{
    private const int PhoneWidth = 42;
    private const int ColumnGap = 2;

    /// <summary>Longer text takes a line of its own in a folded row.</summary>
    private const int LongestGridCell = 13;

    /// <summary>A longer first cell would leave the grid too little room, so it stands above the grid.</summary>
    private const int LongestFirstCell = 10;

    /// <summary>A longer label is wrapped, and so needs only the width of its longest word.</summary>
    private const int LongestUnwrappedLabel = 10;

    private readonly ShownColumn[] columns;
    private readonly int[] widths;

    public HtmlTableLayout(ShownTable table)
    {
        columns = table.Columns;
        widths = Array.ConvertAll(columns, FoldedWidth);
    }

    public bool IsWiderThanPhone => columns.Sum(column => ColumnGap + FullWidth(column)) > PhoneWidth;

    /// <summary>The attributes of a table element that folds, with a space in front.</summary>
    public string FoldingAttributes()
    {
        bool firstIsHeading = IsLongText(0);
        string classes = firstIsHeading ? "fold headed" : "fold";
        int firstWidth = firstIsHeading ? 0 : widths[0] + 1;

        IEnumerable<int> gridWidths = widths.Where((_, column) => column > 0 && !IsLongText(column));
        int cellWidth = gridWidths.DefaultIfEmpty(LongestGridCell).Max() + 1;
        return Invariant($" class=\"{classes}\" style=\"--first:{firstWidth}ch;--cell:{cellWidth}ch\"");
    }

    /// <summary>The attributes of a column's cells, with a space in front; empty where they need none.</summary>
    public string CellAttributes(int column)
    {
        if (columns[column].IsNumeric)
        {
            return " class=\"n\"";
        }

        if (columns[column].IsProse)
        {
            return " class=\"prose long\"";
        }

        return IsLongText(column) ? " class=\"long\"" : "";
    }

    private static int FullWidth(ShownColumn column) => column.Cells.Append(column.Label).Max(cell => cell.Length);

    private static int FoldedWidth(ShownColumn column)
    {
        string[] labelLines = column.Label.Length > LongestUnwrappedLabel ? column.Label.Split(' ') : [column.Label];
        return column.Cells.Concat(labelLines).Max(cell => cell.Length);
    }

    private bool IsLongText(int column)
    {
        int longest = column == 0 ? LongestFirstCell : LongestGridCell;
        return !columns[column].IsNumeric && widths[column] > longest;
    }
}
