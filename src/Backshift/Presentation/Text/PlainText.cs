using System.Text;
using Backshift.Inference;

namespace Backshift.Presentation;

/// <summary>Renders a description as aligned text.</summary>
internal static class PlainText
{
    /// <summary>The column at which sentences are wrapped.</summary>
    private const int Width = 100;

    /// <summary>A line is not broken where that would leave no more than this after its indent.</summary>
    private const int ShortestLine = 20;

    private const string Indent = "  ";

    private const string ColumnGap = "  ";

    /// <param name="description">What to render.</param>
    /// <param name="chartWidth">The width of its main chart in columns; 0 leaves that out.</param>
    public static string Render(Description description, int chartWidth)
    {
        var text = new StringBuilder();
        WriteLine(text, Wording.Printable(description.Title));
        foreach (Warning warning in description.Warnings)
        {
            Wrap(text, $"Warning: {warning.Message}", Indent);
        }

        text.Append('\n');
        ChartSection? mainChart = description.Sections.OfType<ChartSection>().LastOrDefault(chart => chart.Main);
        foreach (Section section in description.SectionsForPeople)
        {
            StringBuilder body = Body(section, ReferenceEquals(section, mainChart) ? chartWidth : 0);
            if (body.Length == 0)
            {
                continue;
            }

            if (section.Heading != "")
            {
                WriteLine(text, Wording.Printable(section.Heading));
            }

            text.Append(body).Append('\n');
        }

        return text.ToString().Trim('\n');
    }

    /// <summary>What stands under a section's heading; nothing where it has nothing for people.</summary>
    private static StringBuilder Body(Section section, int chartWidth)
    {
        var body = new StringBuilder();
        switch (section)
        {
            case FieldSection fields:
                WriteFields(body, ShownTable.Fields(fields));
                break;
            case TableSection table:
                WriteTable(body, new ShownTable(table));
                break;
            case NoteSection notes:
                WriteNotes(body, notes);
                break;
            case GroupSection group:
                body.AppendJoin("\n", group.Items.Select(item => Render(item, chartWidth: 0) + "\n"));
                break;
            case ChartSection chart when chartWidth > 0:
                WriteChart(body, chart.Make(), chartWidth);
                break;
        }

        return body;
    }

    private static void WriteChart(StringBuilder text, Chart chart, int width)
    {
        text.Append(TextChart.Draw(chart, width));
        foreach (ChartSection part in chart.Stack)
        {
            WriteLine(text, Indent + Wording.Printable(part.Heading));
            text.Append(TextChart.Draw(part.Make(), width));
        }
    }

    private static void WriteFields(StringBuilder text, Field[] fields)
    {
        int labelWidth = fields.Select(field => field.Label.Length).DefaultIfEmpty().Max();
        string underValues = new(' ', Indent.Length + labelWidth + ColumnGap.Length);
        foreach (Field field in fields)
        {
            Wrap(text, Indent + field.Label.PadRight(labelWidth) + ColumnGap + field.Value.ToString(), underValues);
        }
    }

    private static void WriteNotes(StringBuilder text, NoteSection notes)
    {
        foreach (string line in notes.Lines)
        {
            if (notes.IsCode)
            {
                WriteLine(text, Indent + Wording.Printable(line));
            }
            else
            {
                Wrap(text, Indent + line, Indent + Indent);
            }
        }
    }

    private static void WriteTable(StringBuilder text, ShownTable table)
    {
        if (table.Columns.Length == 0)
        {
            return;
        }

        // Line 0 holds the labels.
        string[][] columns = Array.ConvertAll(table.Columns, Pad);
        for (int line = 0; line <= table.RowCount; line++)
        {
            string cells = string.Join(ColumnGap, columns.Select(column => column[line]));
            bool isRule = line > 0 && table.IsRule(line - 1);
            WriteLine(text, Indent + (isRule ? new string('-', cells.Length) : cells.TrimEnd()));
        }

        if (table.Note is { } note)
        {
            Wrap(text, Indent + note, Indent);
        }
    }

    /// <summary>The label and the cells at one width, with the decimal points of numbers in line.</summary>
    private static string[] Pad(ShownColumn column)
    {
        string[] cells = column.IsNumeric ? AlignDecimalPoints(column) : column.Cells;
        string[] lines = [column.Label, .. cells];
        int width = lines.Max(line => line.Length);
        return Array.ConvertAll(lines, line => column.IsNumeric ? line.PadLeft(width) : line.PadRight(width));
    }

    private static string[] AlignDecimalPoints(ShownColumn column)
    {
        int longest = column.Cells.Where((_, row) => column.IsNumber[row]).Max(FractionLength);
        string Aligned(string number) => number + new string(' ', longest - FractionLength(number));
        return [.. column.Cells.Select((cell, row) => column.IsNumber[row] ? Aligned(cell) : cell)];
    }

    /// <summary>The length of a number from its decimal point, or from its exponent where it has no point.</summary>
    private static int FractionLength(string number)
    {
        int start = number.IndexOf('.', StringComparison.Ordinal);
        if (start < 0)
        {
            start = number.IndexOf('e', StringComparison.Ordinal);
        }

        return start < 0 ? 0 : number.Length - start;
    }

    /// <summary>Writes a line, broken at spaces. Each later part starts with <paramref name="indent"/>.</summary>
    private static void Wrap(StringBuilder text, string line, string indent)
    {
        string rest = Wording.Printable(line);
        while (rest.Length > Width)
        {
            int space = rest.LastIndexOf(' ', Width);
            if (space <= indent.Length + ShortestLine)
            {
                break;
            }

            WriteLine(text, rest[..space]);
            rest = indent + rest[(space + 1)..];
        }

        WriteLine(text, rest);
    }

    /// <summary>Ends the line in the same way on every system.</summary>
    private static void WriteLine(StringBuilder text, string line) => text.Append(line).Append('\n');
}
