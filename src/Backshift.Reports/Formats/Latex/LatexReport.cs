using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Renders a description as a LaTeX fragment to \input, which needs no package and fits the page of an article.
/// </summary>
internal sealed class LatexReport : MarkupReport
{
    /// <summary>
    /// In points at a size of 10, about two lines. No page breaks within a heading, so a longer one is a paragraph.
    /// </summary>
    private const double WidestHeading = 480;

    /// <summary>Only XeTeX and LuaTeX know \Umathchar. A document may define the command for itself first.</summary>
    private const string StandInDefinition =
        "% pdfLaTeX lacks some of these letters, and sets the second argument in their place.\n"
        + $@"\providecommand{{{LatexText.StandInCommand}}}[2]{{\ifdefined\Umathchar#1\else#2\fi}}"
        + "\n\n";

    public override string Render(Description description)
    {
        string fragment = base.Render(description);
        bool hasStandIns = fragment.Contains(LatexText.StandInCommand, StringComparison.Ordinal);
        return hasStandIns ? StandInDefinition + fragment : fragment;
    }

    protected override string Escape(string text) => LatexText.Paragraph(text);

    protected override void WriteHeading(string text, int level)
    {
        string title = Escape(text);
        bool isShort = LatexText.Width(LatexText.Glyphs(text)) <= WidestHeading;
        string command = (level, isShort) switch
        {
            (1, true) => $@"\subsection*{{\raggedright {title}}}",
            (2, true) => $@"\subsubsection*{{\raggedright {title}}}",
            (_, true) => $@"\medskip{{\raggedright\noindent\textbf{{{title}}}\par}}\nopagebreak\smallskip",
            _ => $@"\medskip{{\raggedright\noindent\textbf{{{title}}}\par}}\smallskip",
        };
        Page.Append(command).Append("\n\n");
    }

    protected override void WriteWarning(string message) =>
        Page.Append(@"{\raggedright\noindent\textbf{Warning:} ")
            .Append(Escape(message))
            .Append("\\par}\n\\medskip\n\n");

    protected override void WriteFields(Field[] fields)
    {
        Glyph[][] labels = Array.ConvertAll(fields, field => LatexText.Glyphs(field.Label));
        Glyph[][] values = Array.ConvertAll(fields, field => Cell(field.Value.ToString(), field.Value.IsNumber));
        LatexColumn[] columns = [new(label: [], labels, alignment: 'l'), new(label: [], values, alignment: 'l')];
        new LatexTable(columns, rules: new bool[fields.Length], keyColumns: 1) { IsFramed = false }.Write(Page);
    }

    protected override void WriteTable(ShownTable table)
    {
        // Stars and brackets make the right edges of a paper's table ragged, so it is centred.
        bool isOfPaper = HasRules(table);
        LatexColumn Measured(ShownColumn column, int place)
        {
            char alignment = column.IsNumeric ? 'r' : 'l';
            Glyph[][] cells = [.. column.Cells.Zip(column.IsNumber, Cell)];
            return new LatexColumn(LatexText.Glyphs(column.Label), cells, isOfPaper && place > 0 ? 'c' : alignment);
        }

        bool[] rules = [.. Enumerable.Range(0, table.RowCount).Select(table.IsRule)];
        new LatexTable([.. table.Columns.Select(Measured)], rules, ColumnPanels.KeyCount(table)).Write(Page);
    }

    /// <summary>Names and formulas cannot be hyphenated, so a justified line could run into the margin.</summary>
    protected override void WriteParagraph(string text) =>
        Page.Append(@"{\raggedright\noindent ").Append(Escape(text)).Append("\\par}\n\n");

    protected override void WriteCode(IEnumerable<string> lines)
    {
        Page.Append("\\begin{flushleft}\\ttfamily\n");
        Page.AppendJoin("\\par\n", lines.Select(Escape));
        Page.Append("\n\\end{flushleft}\n\n");
    }

    private static Glyph[] Cell(string text, bool isNumber) =>
        isNumber ? [LatexText.Number(text)] : LatexText.Glyphs(text);
}
