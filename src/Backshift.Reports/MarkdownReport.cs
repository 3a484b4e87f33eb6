using System.Text;
using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders a description as Markdown with pipe tables.</summary>
internal sealed class MarkdownReport : Markup
{
    /// <summary>Besides the signs of emphasis, links, tables, HTML and maths, this breaks what would start a list or be taken for an address.</summary>
    protected override string Escape(string text)
    {
        var escaped = new StringBuilder();
        text = Wording.Printable(text).Trim();
        for (int i = 0; i < text.Length; i++)
        {
            ReadOnlySpan<char> before = text.AsSpan(0, i), after = text.AsSpan(i + 1);
            bool special = text[i] switch
            {
                '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '#' or '$' or '@' => true,
                '-' or '+' or '=' => i == 0 && after is not [>= '0' and <= '9', ..],
                '.' or ')' when i > 0 && after is [] or [' ', ..] => !before.ContainsAnyExceptInRange('0', '9'),
                '.' => before.EndsWith("www", StringComparison.OrdinalIgnoreCase),
                ':' => after.StartsWith("//"),
                _ => false,
            };
            escaped.Append(special ? "\\" : "").Append(text[i] switch { '<' => "&lt;", '>' => "&gt;", '&' => "&amp;", var plain => plain.ToString() });
        }

        return escaped.ToString();
    }

    protected override void Heading(string text, int level) => Page.Append('#', Math.Min(level, 6)).Append(' ').Append(Escape(text)).Append("\n\n");

    protected override void Warning(string message) => Page.Append("> **Warning:** ").Append(Escape(message)).Append("\n\n");

    protected override void Fields(Field[] fields) => Page.AppendJoin("", fields.Select(field => $"- {Escape(field.Label)}: {Escape(field.Value.ToString())}\n")).Append('\n');

    protected override void Table(ShownTable table)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !table.IsRule(row))];
        string[][] columns = Array.ConvertAll(table.Columns, column =>
        {
            string[] cells = [Escape(column.Label), .. rows.Select(row => Escape(column.Cells[row]))];
            int width = Math.Max(3, cells.Max(cell => cell.Length));
            cells = Array.ConvertAll(cells, cell => column.IsNumeric ? cell.PadLeft(width) : cell.PadRight(width));
            return (string[])[cells[0], new string('-', width - 1) + (column.IsNumeric ? ':' : '-'), .. cells[1..]];
        });
        for (int line = 0; line < rows.Length + 2; line++)
        {
            Page.Append("| ").AppendJoin(" | ", columns.Select(column => column[line])).Append(" |\n");
        }

        Page.Append('\n');
    }

    protected override void Paragraph(string text) => Page.Append(Escape(text)).Append("\n\n");

    /// <summary>The fence is longer than any run of back quotes that the lines can hold.</summary>
    protected override void Code(IEnumerable<string> lines)
    {
        string code = string.Join('\n', lines), fence = "```";
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        Page.Append(fence).Append("text\n").Append(code).Append('\n').Append(fence).Append("\n\n");
    }
}
