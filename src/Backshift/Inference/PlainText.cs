using System.Text;

namespace Backshift.Inference;

/// <summary>Renders a description as aligned text.</summary>
internal static class PlainText
{
    private const int Width = 100;

    public static string Render(Description description, int chartWidth)
    {
        var text = new StringBuilder();
        Write(text, description, chartWidth);
        return text.ToString().TrimEnd('\n');
    }

    private static void Write(StringBuilder text, Description description, int chartWidth)
    {
        text.Append(Wording.Printable(description.Title)).Append('\n');
        foreach (Warning warning in description.Warnings)
        {
            Wrap(text, $"Warning: {warning.Message}", "  ");
        }

        text.Append('\n');
        ChartSection? drawn = chartWidth > 0 ? description.Sections.OfType<ChartSection>().LastOrDefault(chart => chart.Main) : null;
        foreach (Section section in description.Sections)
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
                    body.AppendJoin("\n", group.Items.Select(item => Render(item, 0) + "\n"));
                    break;
                case ChartSection chart when ReferenceEquals(chart, drawn):
                    body.Append(TextChart.Draw(chart.Make(), chartWidth));
                    break;
            }

            if (body.Length > 0)
            {
                text.Append(section.Heading == "" ? "" : Wording.Printable(section.Heading) + "\n").Append(body).Append('\n');
            }
        }
    }

    private static void WriteFields(StringBuilder text, Field[] fields)
    {
        int width = fields.Select(field => field.Label.Length).DefaultIfEmpty().Max();
        foreach (Field field in fields)
        {
            Wrap(text, $"  {field.Label.PadRight(width)}  {field.Value}", new string(' ', width + 4));
        }
    }

    private static void WriteNotes(StringBuilder text, NoteSection notes)
    {
        foreach (string line in notes.Lines)
        {
            if (notes.IsCode)
            {
                text.Append("  ").Append(Wording.Printable(line)).Append('\n');
            }
            else
            {
                Wrap(text, "  " + line, "    ");
            }
        }
    }

    private static void WriteTable(StringBuilder text, ShownTable table)
    {
        if (table.Columns.Length == 0)
        {
            return;
        }

        string[][] columns = Array.ConvertAll(table.Columns, Pad);
        for (int row = 0; row <= table.RowCount; row++)
        {
            string line = string.Join("  ", columns.Select(column => column[row]));
            text.Append("  ").Append(row > 0 && table.IsRule(row - 1) ? new string('-', line.Length) : line.TrimEnd()).Append('\n');
        }

        if (table.Note is { } note)
        {
            Wrap(text, "  " + note, "  ");
        }
    }

    /// <summary>The label and the cells at one width, with the decimal points of numbers in line.</summary>
    private static string[] Pad(ShownColumn column)
    {
        static int Tail(string cell) => cell.IndexOf('.', StringComparison.Ordinal) is >= 0 and var point ? cell.Length - point : cell.IndexOf('e', StringComparison.Ordinal) is >= 0 and var power ? cell.Length - power : 0;
        string[] cells = column.Cells;
        if (column.IsNumeric)
        {
            int longest = cells.Where((_, row) => column.IsNumber[row]).Max(Tail);
            cells = [.. cells.Select((cell, row) => column.IsNumber[row] ? cell + new string(' ', longest - Tail(cell)) : cell)];
        }

        int width = cells.Append(column.Label).Max(cell => cell.Length);
        return [.. cells.Prepend(column.Label).Select(cell => column.IsNumeric ? cell.PadLeft(width) : cell.PadRight(width))];
    }

    private static void Wrap(StringBuilder text, string line, string indent)
    {
        line = Wording.Printable(line);
        while (line.Length > Width && line.LastIndexOf(' ', Width) is var space && space > indent.Length + 20)
        {
            text.Append(line, 0, space).Append('\n');
            line = indent + line[(space + 1)..];
        }

        text.Append(line).Append('\n');
    }
}
