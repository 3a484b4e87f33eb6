using System.Globalization;
using System.Text;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Writes a table that <see cref="TableScript"/> can sort and filter. On a page that is too narrow each row folds: its
/// name and small chart on one line, its numbers in a grid below, and then its notes. Widths are in digits.
/// </summary>
internal sealed class RankedTable
{
    private const int TabletWidth = 69;
    private const int DeskWidth = 104;
    private const int ColumnGap = 2;

    /// <summary>The least room for a small chart, or for text, which wraps.</summary>
    private const int WordsWidth = 12;

    /// <summary>The height of a small chart, in the steps that its values are rounded to.</summary>
    private const int ChartSteps = 30;

    private readonly Column[] columns;
    private readonly int rowCount;
    private readonly string classes;

    public RankedTable(TableSection table)
    {
        rowCount = table.RowCount;
        classes = table.HasFilter ? "ranked filtered" : "ranked";
        IEnumerable<Column> forPeople = table.Columns.Where(column => column.Label != "").Select(Read);
        columns = [.. forPeople.Where(column => Array.Exists(column.Cells, cell => cell.Value is not null))];
    }

    private enum Kind
    {
        Text,
        Number,
        Chart,
    }

    public void WriteTo(StringBuilder page)
    {
        int width = columns.Sum(column => ColumnGap + column.Width);
        string folds = (width > TabletWidth ? " stack-tablet" : "") + (width > DeskWidth ? " stack-desk" : "");
        int cellWidth = columns.Where(column => column.Kind == Kind.Number).Max(column => (int?)column.Width) ?? 0;
        page.Append(Invariant($"<table class=\"{classes}{folds}\" style=\"--cell:{cellWidth}.2ch\">\n<thead><tr>"));
        foreach (Column column in columns)
        {
            page.Append("<th scope=\"col\"").Append(ClassOf(column.Kind)).Append('>');
            page.Append(XmlText.Encode(column.Label)).Append("</th>");
        }

        page.Append("</tr></thead>\n<tbody>\n");
        for (int row = 0; row < rowCount; row++)
        {
            page.Append("<tr>");
            foreach (Column column in columns)
            {
                WriteCell(page, column, row);
            }

            page.Append("</tr>\n");
        }

        page.Append("</tbody>\n</table>\n");
    }

    private static string ClassOf(Kind kind) =>
        kind switch
        {
            Kind.Number => " class=\"n\"",
            Kind.Chart => " class=\"c\"",
            _ => "",
        };

    private static void WriteCell(StringBuilder page, Column column, int row)
    {
        object? value = column.Cells[row].Value;
        page.Append("<td").Append(ClassOf(column.Kind));
        if (value is double or long)
        {
            page.Append(CultureInfo.InvariantCulture, $" data-v=\"{value:G9}\"");
        }

        page.Append('>').Append(value is Sparkline line ? Draw(line) : XmlText.Encode(column.Texts[row]));
        page.Append("</td>");
    }

    /// <summary>The line from its least value to its greatest. The row's numbers say all that it does.</summary>
    private static string Draw(Sparkline line)
    {
        double[] values = [.. line.Past, .. line.Ahead];
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double most = known.Max();
        double range = most - known.Min();
        int? Depth(double value)
        {
            double share = range > 0 && double.IsFinite(range) ? (most - value) / range : 0.5;
            return double.IsFinite(value) ? (int)Math.Round(ChartSteps * share) : null;
        }

        // The forecast starts from the last value, so that even one period shows.
        int?[] depths = [.. values.Select(Depth)];
        string past = PathOf(depths, first: 0, end: line.Past.Length);
        string ahead = PathOf(depths, Math.Max(0, line.Past.Length - 1), depths.Length);
        string box = Invariant($"0 0 {Math.Max(1, values.Length - 1)} {ChartSteps}");
        return $"<svg viewBox=\"{box}\" preserveAspectRatio=\"none\" aria-hidden=\"true\">"
            + $"<path d=\"{past}\"/><path d=\"{ahead}\"/></svg>";
    }

    /// <summary>Each point is a step from the one before, which is short to write. A lone one is a dot.</summary>
    private static string PathOf(int?[] depths, int first, int end)
    {
        var path = new StringBuilder();
        for (int x = first; x < end; x++)
        {
            if (depths[x] is not { } depth)
            {
                continue;
            }

            if (x > first && depths[x - 1] is { } before)
            {
                path.Append(CultureInfo.InvariantCulture, $" 1{(depth < before ? "" : " ")}{depth - before}");
            }
            else
            {
                path.Append(CultureInfo.InvariantCulture, $"M{x} {depth}l0 0");
            }
        }

        return path.ToString();
    }

    private Column Read(TableColumn column)
    {
        Cell[] cells = [.. Enumerable.Range(0, rowCount).Select(column.At)];
        string TextOf(Cell cell) =>
            column.Spell is { } spell && cell.Value is double number ? spell(number) : $"{cell}";
        string[] texts = Array.ConvertAll(cells, TextOf);
        if (Array.Exists(cells, cell => cell.IsNumber))
        {
            int width = texts.Concat(column.Label.Split(' ')).Max(text => text.Length);
            return new Column(column.Label, Kind.Number, cells, texts, width);
        }

        Kind kind = Array.Exists(cells, cell => cell.Value is Sparkline) ? Kind.Chart : Kind.Text;
        return new Column(column.Label, kind, cells, texts, WordsWidth);
    }

    private sealed record Column(string Label, Kind Kind, Cell[] Cells, string[] Texts, int Width);
}
