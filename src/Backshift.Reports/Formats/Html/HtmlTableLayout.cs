using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Chooses the classes and widths of a table in HTML. Cut at the edge of the page, a number would read as another. So
/// long text wraps, and on a page that is still too narrow each row folds into several lines: its first cell on the
/// left, and the others in a grid beside it. All widths are in digits of a wide font.
/// </summary>
internal sealed class HtmlTableLayout
{
    private const double ColumnGap = 2;

    /// <summary>Longer text takes a line of its own in a folded row.</summary>
    private const int LongestGridCell = 13;

    /// <summary>A longer first cell would leave the grid too little room, so it stands above the grid.</summary>
    private const int LongestFirstCell = 10;

    /// <summary>A longer word is broken, and a column of sentences is kept as wide.</summary>
    private const int LongestWord = 20;

    /// <summary>A phone of 360 pixels; a tablet of 641; and the page at its widest, or a sheet of paper.</summary>
    private static readonly PageWidth[] Pages = [new("phone", 40), new("tablet", 69), new("desk", 98)];

    private readonly ShownColumn[] columns;
    private readonly double[] widths;

    public HtmlTableLayout(ShownColumn[] columns)
    {
        this.columns = columns;
        widths = Array.ConvertAll(columns, FoldedWidth);
    }

    /// <summary>The attributes of a table element that folds on some pages, with a space in front; or none.</summary>
    public string FoldingAttributes()
    {
        // A phone has too little room to wrap text in columns.
        bool foldsOnPhone = columns.Sum(column => ColumnGap + FullWidth(column)) > Pages[0].Width;
        if (!foldsOnPhone)
        {
            return "";
        }

        bool firstIsHeading = IsLongText(0);
        IEnumerable<PageWidth> narrow = Pages.Skip(1).Where(page => !Fits(columns, page));
        string classes = string.Concat(narrow.Select(page => $" fold-{page.Name}")) + (firstIsHeading ? " headed" : "");
        double firstWidth = firstIsHeading ? 0 : Math.Ceiling(widths[0]) + 1;

        IEnumerable<double> gridWidths = widths.Where((_, column) => column > 0 && !IsLongText(column));
        double cellWidth = Math.Ceiling(gridWidths.DefaultIfEmpty(LongestGridCell).Max()) + 1;
        return Invariant($" class=\"fold{classes}\" style=\"--first:{firstWidth}ch;--cell:{cellWidth}ch\"");
    }

    /// <summary>
    /// Each way to divide the columns, with the classes that hide it on the pages that it is not for.
    /// </summary>
    public IEnumerable<(string Classes, List<ShownColumn[]> Panels)> Panels()
    {
        List<ShownColumn[]> On(PageWidth page) => ColumnPanels.Divide(columns, keys: 1, panel => Fits(panel, page));
        foreach (IGrouping<int, PageWidth> alike in Pages.GroupBy(page => On(page).Count))
        {
            yield return (string.Concat(Pages.Except(alike).Select(page => $" no-{page.Name}")), On(alike.First()));
        }
    }

    /// <summary>The attributes of a cell, with a space in front; empty where it needs none.</summary>
    public string CellAttributes(int column, string text, bool isNumber)
    {
        string classes = columns[column] switch
        {
            { IsNumeric: true } => "n",
            { IsProse: true } => "prose long",
            _ => IsLongText(column) ? "long" : "",
        };
        if (!isNumber && Words(text).Any(word => Width(word) > LongestWord))
        {
            classes += " broken";
        }

        if (!isNumber && columns[column].IsNumeric && text.Contains(' ', StringComparison.Ordinal))
        {
            classes += " words";
        }

        return classes == "" ? "" : $" class=\"{classes.TrimStart()}\"";
    }

    private static bool Fits(ShownColumn[] columns, PageWidth page) =>
        columns.Sum(column => ColumnGap + LeastWidth(column)) <= page.Width;

    private static double Width(string text) => text.Sum(Width);

    private static double Width(char character) =>
        character switch
        {
            '.' or ',' or ':' or ' ' or 'i' or 'j' or 'l' => 0.55,
            '(' or ')' or '[' or ']' or '-' or 'f' or 'r' or 't' => 0.7,
            '*' => 0.8,
            'm' or 'w' or 'M' or 'W' or '%' or '@' => 1.6,
            '<' or '>' or '+' or '=' or '^' or '~' or '&' or '#' => 1.35,
            _ when char.IsUpper(character) => 1.25,
            _ => character < '\u1100' ? 1 : 1.7,
        };

    /// <summary>A heading is bold.</summary>
    private static double LabelWidth(string text) => 1.15 * Width(text);

    private static string[] Words(string text) => text.Split(' ');

    private static double FullWidth(ShownColumn column) =>
        column.Cells.Select(Width).Append(LabelWidth(column.Label)).Max();

    private static double FoldedWidth(ShownColumn column) =>
        column.Cells.Select(Width).Concat(Words(column.Label).Select(LabelWidth)).Max();

    /// <summary>The width of a column whose headings and long text are wrapped.</summary>
    private static double LeastWidth(ShownColumn column)
    {
        bool wraps = column.IsNumeric || FoldedWidth(column) > LongestGridCell;
        double OfWord(string word) => Math.Min(Width(word), LongestWord);
        double OfCell(string text, bool isNumber) => isNumber || !wraps ? Width(text) : Words(text).Max(OfWord);
        double label = Words(column.Label).Max(word => Math.Min(Width(word), LongestWord) * LabelWidth("0"));
        double least = column.IsProse ? LongestWord : 0;
        return column.Cells.Zip(column.IsNumber, OfCell).Append(label).Append(least).Max();
    }

    private bool IsLongText(int column)
    {
        int longest = column == 0 ? LongestFirstCell : LongestGridCell;
        return !columns[column].IsNumeric && widths[column] > longest;
    }

    private sealed record PageWidth(string Name, double Width);
}
