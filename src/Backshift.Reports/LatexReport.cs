using Backshift.Inference;

namespace Backshift.Reports;

/// <summary>Renders a description as a LaTeX fragment to \input, which needs no package.</summary>
internal sealed class LatexReport : Markup
{
    /// <summary>A bracket or a star at the start of a row would be read as an argument of the line break before it, and doubled hyphens and quotes as ligatures.</summary>
    protected override string Escape(string text) => string.Concat(Wording.Printable(text).Select((c, i) => c switch
    {
        '\\' => @"\textbackslash{}",
        '{' or '}' or '$' or '&' or '#' or '_' or '%' => @"\" + c,
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        '"' => @"\texttt{\char34}",
        '[' or '*' when text.AsSpan(0, i).IsWhiteSpace() => $"{{{c}}}",
        '-' when i > 0 && text[i - 1] == '-' => "{}-",
        _ => c.ToString(),
    }));

    protected override void Heading(string text, int level) =>
        Page.Append(level switch { 1 => @"\subsection*{", 2 => @"\subsubsection*{", _ => @"\paragraph*{" }).Append(Escape(text)).Append(level > 2 ? "}\\leavevmode\n\n" : "}\n\n");

    protected override void Warning(string message) => Page.Append(@"\noindent\textbf{Warning:} ").Append(Escape(message)).Append("\n\\medskip\n\n");

    protected override void Fields(Field[] fields) => Tabular(
        fields.Any(field => field.Value.ToString().Length > 45) ? @"lp{0.6\linewidth}" : "ll",
        fields.Select(field => Row([Escape(field.Label), Cell(field.Value.ToString(), field.Value.IsNumber)])));

    protected override void Table(ShownTable table)
    {
        // Stars and brackets make the right edges of a paper's table ragged, so it is centred.
        bool paper = Enumerable.Range(0, table.RowCount).Any(table.IsRule);
        string prose = Invariant($@"p{{{0.4 / Math.Max(1, table.Columns.Count(column => column.IsProse)):0.00}\linewidth}}");
        Tabular(string.Concat(table.Columns.Select(column => column.IsNumeric ? (paper ? "c" : "r") : column.IsProse ? prose : "l")),
        [
            @"\hline",
            Row(table.Columns.Select(column => Escape(column.Label))),
            .. paper ? [] : (string[])[@"\hline"],
            .. Enumerable.Range(0, table.RowCount).Select(row => table.IsRule(row) ? @"\hline" : Row(table.Columns.Select(column => Cell(column.Cells[row], column.IsNumber[row])))),
            @"\hline",
        ]);
    }

    protected override void Paragraph(string text) => Page.Append(@"\noindent ").Append(Escape(text)).Append("\n\n");

    protected override void Code(IEnumerable<string> lines) =>
        Page.Append("\\begin{flushleft}\\ttfamily\n").AppendJoin("\\par\n", lines.Select(Escape)).Append("\n\\end{flushleft}\n\n");

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    /// <summary>Numbers are set as maths, for a true minus sign, with powers of ten and stars raised.</summary>
    private string Cell(string text, bool isNumber)
    {
        if (!isNumber)
        {
            return Escape(text);
        }

        string number = text.TrimEnd('*'), stars = text[number.Length..];
        if (number.TrimEnd(')').Split('e') is [var mantissa, var power])
        {
            number = $@"{mantissa}\times10^{{{Wording.Integer(int.Parse(power, System.Globalization.CultureInfo.InvariantCulture))}}}{(number[^1] == ')' ? ")" : "{}")}";
        }

        return stars == "" ? $"${number}$" : $"${number}^{{{stars}}}$";
    }

    private void Tabular(string columns, IEnumerable<string> lines) =>
        Page.Append(@"\noindent\begin{tabular}{").Append(columns).Append("}\n").AppendJoin('\n', lines).Append("\n\\end{tabular}\n\\medskip\n\n");
}
