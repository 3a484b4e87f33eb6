using System.Text;

namespace Backshift.Inference;

/// <summary>Renders a description as aligned text.</summary>
internal static class PlainText
{
    private const int Width = 100;

    /// <summary>A longer table shows only its ends; JSON and CSV have every row.</summary>
    private const int MostRows = 200;

    public static string Render(Description description, int chartWidth)
    {
        var text = new StringBuilder();
        Write(text, description, chartWidth);
        return text.ToString().TrimEnd('\n');
    }

    /// <summary>The columns that people see, less those that are empty in every shown row, and the rows to show; -1 stands for those left out.</summary>
    public static (TableColumn[] Columns, int[] Rows) Visible(TableSection table)
    {
        int[] rows = table.RowCount <= MostRows ? [.. Enumerable.Range(0, table.RowCount)] : [.. Enumerable.Range(0, 12), -1, .. Enumerable.Range(table.RowCount - 12, 12)];
        return ([.. table.Columns.Where(column => column.Label != "" && rows.Any(row => row >= 0 && column.At(row).ToString() != ""))], rows);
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
                    WriteFields(body, [.. fields.Fields.Where(field => field.Label != "" && field.Value.Value is not null)]);
                    break;
                case TableSection table:
                    WriteTable(body, table);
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

    private static void WriteTable(StringBuilder text, TableSection table)
    {
        (TableColumn[] columns, int[] rows) = Visible(table);
        string[][] cells = Array.ConvertAll(columns, column => (string[])[Wording.Printable(column.Label), .. rows.Select(row => row < 0 ? "..." : column.At(row).ToString())]);
        int[] widths = Array.ConvertAll(cells, column => column.Max(cell => cell.Length));
        bool[] numeric = Array.ConvertAll(columns, column => rows.Any(row => row >= 0 && column.At(row).IsNumber));
        for (int row = 0; row <= rows.Length && columns.Length > 0; row++)
        {
            text.Append(string.Concat(cells.Select((column, i) => "  " + (numeric[i] ? column[row].PadLeft(widths[i]) : column[row].PadRight(widths[i])))).TrimEnd()).Append('\n');
        }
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
