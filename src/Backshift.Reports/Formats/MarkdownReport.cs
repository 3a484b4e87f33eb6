using System.Text;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>Renders a description as Markdown with pipe tables.</summary>
internal sealed class MarkdownReport : MarkupReport
{
    /// <summary>Some dialects need three characters in each cell of the line under a table's header.</summary>
    private const int NarrowestColumn = 3;

    protected override string Escape(string text)
    {
        text = Wording.Printable(text).Trim();
        var escaped = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            if (NeedsBackslash(text[i], before: text.AsSpan(0, i), after: text.AsSpan(i + 1)))
            {
                escaped.Append('\\');
            }

            escaped.Append(WithoutHtml(text[i]));
        }

        return escaped.ToString();
    }

    protected override void WriteHeading(string text, int level) =>
        Page.Append('#', Math.Min(level, DeepestHeading)).Append(' ').Append(Escape(text)).Append("\n\n");

    protected override void WriteWarning(string message) =>
        Page.Append("> **Warning:** ").Append(Escape(message)).Append("\n\n");

    protected override void WriteFields(Field[] fields)
    {
        foreach (Field field in fields)
        {
            Page.Append("- ").Append(Escape(field.Label)).Append(": ");
            Page.Append(Escape(field.Value.ToString())).Append('\n');
        }

        Page.Append('\n');
    }

    protected override void WriteTable(ShownTable table)
    {
        // A pipe table has no way to draw a rule between rows.
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !table.IsRule(row))];
        string[][] columns = Array.ConvertAll(table.Columns, column => PaddedCells(column, rows));
        for (int line = 0; line < columns[0].Length; line++)
        {
            Page.Append("| ").AppendJoin(" | ", columns.Select(column => column[line])).Append(" |\n");
        }

        Page.Append('\n');
    }

    protected override void WriteParagraph(string text) => Page.Append(Escape(text)).Append("\n\n");

    /// <summary>The fence is longer than any run of back quotes that the lines hold.</summary>
    protected override void WriteCode(IEnumerable<string> lines)
    {
        string code = string.Join('\n', lines);
        string fence = "```";
        while (code.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        Page.Append(fence).Append("text\n").Append(code).Append('\n').Append(fence).Append("\n\n");
    }

    private static bool NeedsBackslash(char character, ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        character switch
        {
            // The signs of emphasis, links, tables, headings, maths and mentions.
            '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '#' or '$' or '@' => true,

            // What would start a list or underline a heading, but not the sign of a number.
            '-' or '+' or '=' => before.IsEmpty && after is not [>= '0' and <= '9', ..],

            // What would start a numbered list.
            '.' or ')' when !before.IsEmpty && after is [] or [' ', ..] => !before.ContainsAnyExceptInRange('0', '9'),

            // What would be taken for an address.
            '.' => before.EndsWith("www", StringComparison.OrdinalIgnoreCase),
            ':' => after.StartsWith("//"),
            _ => false,
        };

    private static string WithoutHtml(char character) =>
        character switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            _ => character.ToString(),
        };

    /// <summary>A column's label, the dashes under it, and its cells in the given rows, all of one width.</summary>
    private string[] PaddedCells(ShownColumn column, int[] rows)
    {
        string label = Escape(column.Label);
        string[] cells = Array.ConvertAll(rows, row => Escape(column.Cells[row]));
        int width = Math.Max(NarrowestColumn, cells.Append(label).Max(cell => cell.Length));
        string dashes = new string('-', width - 1) + (column.IsNumeric ? ':' : '-');

        string Pad(string cell) => column.IsNumeric ? cell.PadLeft(width) : cell.PadRight(width);
        return [Pad(label), dashes, .. cells.Select(Pad)];
    }
}
