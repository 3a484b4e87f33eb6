using System.Globalization;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>Renders a description as a LaTeX fragment to \input, which needs no package.</summary>
internal sealed class LatexReport : MarkupReport
{
    private const string Rule = @"\hline";

    /// <summary>In characters. A longer value beside its label could run into the margin.</summary>
    private const int LongestUnwrappedField = 45;

    /// <summary>The share of the line that a table's columns of sentences divide among them.</summary>
    private const double ProseShare = 0.4;

    protected override string Escape(string text) =>
        string.Concat(Wording.Printable(text).Select((character, index) => Escape(character, text.AsSpan(0, index))));

    protected override void WriteHeading(string text, int level)
    {
        string title = Escape(text);
        string command = level switch
        {
            1 => $@"\subsection*{{{title}}}",
            2 => $@"\subsubsection*{{{title}}}",
            _ => $@"\paragraph*{{{title}}}\leavevmode",
        };
        Page.Append(command).Append("\n\n");
    }

    protected override void WriteWarning(string message) =>
        Page.Append(@"\noindent\textbf{Warning:} ").Append(Escape(message)).Append("\n\\medskip\n\n");

    protected override void WriteFields(Field[] fields)
    {
        string FieldRow(Field field) => Row([Escape(field.Label), Cell(field.Value.ToString(), field.Value.IsNumber)]);

        bool wraps = fields.Any(field => field.Value.ToString().Length > LongestUnwrappedField);
        WriteTabular(wraps ? @"lp{0.6\linewidth}" : "ll", fields.Select(FieldRow));
    }

    protected override void WriteTable(ShownTable table)
    {
        bool hasOwnRules = HasRules(table);
        List<string> lines = [Rule, Row(table.Columns.Select(column => Escape(column.Label)))];
        if (!hasOwnRules)
        {
            lines.Add(Rule);
        }

        for (int row = 0; row < table.RowCount; row++)
        {
            lines.Add(table.IsRule(row) ? Rule : TableRow(table, row));
        }

        lines.Add(Rule);

        // Stars and brackets make the right edges of a paper's table ragged, so it is centred.
        WriteTabular(Alignments(table, numberAlignment: hasOwnRules ? "c" : "r"), lines);
    }

    protected override void WriteParagraph(string text) =>
        Page.Append(@"\noindent ").Append(Escape(text)).Append("\n\n");

    protected override void WriteCode(IEnumerable<string> lines)
    {
        Page.Append("\\begin{flushleft}\\ttfamily\n");
        Page.AppendJoin("\\par\n", lines.Select(Escape));
        Page.Append("\n\\end{flushleft}\n\n");
    }

    /// <summary>
    /// Besides TeX's special characters, this guards a bracket or a star at the start of a row, which would be read as
    /// an argument of the line break before it, and doubled hyphens and quotes, which would become ligatures.
    /// </summary>
    private static string Escape(char character, ReadOnlySpan<char> before) =>
        character switch
        {
            '\\' => @"\textbackslash{}",
            '{' or '}' or '$' or '&' or '#' or '_' or '%' => @"\" + character,
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '`' => @"\textasciigrave{}",
            '"' => @"\texttt{\char34}",
            '[' or '*' when before.IsWhiteSpace() => $"{{{character}}}",
            '-' when before.EndsWith('-') => "{}-",
            _ => character.ToString(),
        };

    /// <summary>The argument of tabular that says how each column is set.</summary>
    private static string Alignments(ShownTable table, string numberAlignment)
    {
        double proseWidth = ProseShare / Math.Max(1, table.Columns.Count(column => column.IsProse));
        string Alignment(ShownColumn column) =>
            column switch
            {
                { IsNumeric: true } => numberAlignment,
                { IsProse: true } => Invariant($@"p{{{proseWidth:0.00}\linewidth}}"),
                _ => "l",
            };

        return string.Concat(table.Columns.Select(Alignment));
    }

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    /// <summary>Numbers are set as maths, for a true minus sign, with powers of ten and stars raised.</summary>
    private static string AsMaths(string text)
    {
        string number = text.TrimEnd('*');
        string stars = text[number.Length..];
        number = WithPowerOfTen(number);
        return stars == "" ? $"${number}$" : $"${number}^{{{stars}}}$";
    }

    /// <summary>Spells 1.5e-07 as a multiple of a power of ten. The number may stand in brackets.</summary>
    private static string WithPowerOfTen(string number)
    {
        if (number.TrimEnd(')').Split('e') is not [string mantissa, string exponent])
        {
            return number;
        }

        string power = Wording.Integer(int.Parse(exponent, CultureInfo.InvariantCulture));

        // The empty group takes any stars, which would otherwise be a second superscript.
        string ending = number.EndsWith(')') ? ")" : "{}";
        return $@"{mantissa}\times10^{{{power}}}{ending}";
    }

    private string TableRow(ShownTable table, int row) =>
        Row(table.Columns.Select(column => Cell(column.Cells[row], column.IsNumber[row])));

    private string Cell(string text, bool isNumber) => isNumber ? AsMaths(text) : Escape(text);

    private void WriteTabular(string alignments, IEnumerable<string> lines)
    {
        Page.Append(@"\noindent\begin{tabular}{").Append(alignments).Append("}\n");
        Page.AppendJoin('\n', lines);
        Page.Append("\n\\end{tabular}\n\\medskip\n\n");
    }
}
