using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Reports;

/// <summary>
/// Renders a description as one HTML page that needs no network. Warnings come first. Only a page with a ranked table
/// has a script, and it reads as well without.
/// </summary>
internal sealed class HtmlReport : MarkupReport
{
    /// <summary>A table with more rows would push the charts out of sight, so it goes after them.</summary>
    private const int LongTableRows = 40;

    private static readonly ChartSize FullSize = new(Width: 880, Height: 320);
    private static readonly ChartSize PhoneSize = new(Width: 380, Height: 270);
    private static readonly ChartSize HalfSize = new(Width: 410, Height: 280);
    private static readonly ChartSize CardSize = new(Width: 380, Height: 200);
    private static readonly ChartSize HalfSquareSize = new(Width: 410, Height: 340);

    /// <summary>
    /// Whether the page has headline figures, a gallery or a ranked table, and so needs their styles.
    /// </summary>
    private bool hasOverview;

    private bool hasRankedTable;

    public override string Render(Description description)
    {
        string body = base.Render(description);
        string policy = "default-src 'none'; style-src 'unsafe-inline'";
        string script = "";
        if (hasRankedTable)
        {
            policy += $"; script-src '{TableScript.Hash}'";
            script = $"\n<script>{TableScript.Text}</script>";
        }

        string styles = hasOverview ? $"{StyleSheet.Text}\n{OverviewStyles.Text}" : StyleSheet.Text;
        string page = $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width,initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{Escape(description.Title)}</title>
            <style>
            {styles}
            {Palette.DarkStyle}
            </style>{script}
            </head>
            <body>
            <main>
            {body}
            </main>
            </body>
            </html>

            """;
        return page.ReplaceLineEndings("\n");
    }

    protected override string Escape(string text) => XmlText.Encode(text);

    protected override void WriteHeading(string text, int level)
    {
        WriteElement("h" + Wording.Integer(Math.Min(level, DeepestHeading)), text);
        Page.Append('\n');
    }

    protected override void WriteWarning(string message) =>
        Page.Append("<p class=\"warning\"><b>Warning.</b> ").Append(Escape(message)).Append("</p>\n");

    protected override void WriteFields(Field[] fields)
    {
        Page.Append("<dl>\n");
        foreach (Field field in fields)
        {
            WriteElement("dt", field.Label);
            WriteElement("dd", field.Value.ToString());
            Page.Append('\n');
        }

        Page.Append("</dl>\n");
    }

    protected override void WriteTable(ShownTable table)
    {
        var layout = new HtmlTableLayout(table.Columns);
        if (!HasRules(table))
        {
            WriteTable(table, table.Columns, "scroll", layout.FoldingAttributes());
            return;
        }

        // Folding would part an estimate from its standard error, so a paper's table is set in panels for each page.
        foreach ((string pages, List<ShownColumn[]> panels) in layout.Panels())
        {
            foreach (ShownColumn[] panel in panels)
            {
                WriteTable(table, panel, $"scroll paper{pages}", attributes: "");
            }
        }
    }

    protected override void WriteParagraph(string text)
    {
        WriteElement("p", text);
        Page.Append('\n');
    }

    protected override void WriteCode(IEnumerable<string> lines) =>
        Page.Append("<pre>").AppendJoin('\n', lines.Select(Escape)).Append("</pre>\n");

    /// <summary>
    /// After any opening sentences the main chart leads, with the forecast that it shows. The other charts follow the
    /// tables in one grid, but come before any long table.
    /// </summary>
    protected override void WriteSections(IReadOnlyList<Section> sections, int level)
    {
        ChartSection[] charts = [.. sections.OfType<ChartSection>()];
        ChartSection? mainChart = charts.LastOrDefault(chart => chart.Main);
        Section[] opening = [.. sections.Where(section => section.Place == SectionPlace.Opening)];
        Section[] leading = [.. sections.Where(section => section.IsLeading)];
        Section[] others = [.. sections.Except(opening).Except(leading)];
        Section[] appendix = [.. others.Where(BelongsInAppendix)];
        Section[] body = [.. others.Except(appendix)];
        if (leading.Length > 0 && body is [{ Heading: "", Place: SectionPlace.Body }, ..])
        {
            // With no heading, the first section would seem to be a part of the forecast above it.
            body[0] = body[0] with { Heading = "How it was made" };
        }

        base.WriteSections(opening, level);
        WriteFigures(mainChart is null ? [] : [mainChart]);
        base.WriteSections(leading, level);
        WriteFigures([.. charts.Where(chart => chart.IsLeading)]);
        base.WriteSections(body, level);
        WriteFigures([.. charts.Where(chart => !chart.IsLeading && !ReferenceEquals(chart, mainChart))]);
        base.WriteSections(appendix, level);
    }

    protected override void WriteSection(Section section, int level)
    {
        switch (section)
        {
            case FieldSection { IsHeadline: true } figures:
                WriteHeadingOf(section, level);
                WriteHeadline(figures);
                break;
            case GroupSection { IsGallery: true } gallery:
                WriteHeadingOf(section, level);
                WriteGallery(gallery);
                break;
            case TableSection { IsRanked: true, RowCount: > 0 } table:
                WriteHeadingOf(section, level);
                new RankedTable(table).WriteTo(Page);
                hasRankedTable = true;
                break;
            default:
                base.WriteSection(section, level);
                return;
        }

        hasOverview = true;
    }

    /// <summary>A long table of data. One with no key was laid out for people, and stays in its place.</summary>
    private static bool BelongsInAppendix(Section section) =>
        section is TableSection { RowCount: > LongTableRows, Key: not "", IsEssential: false };

    private void WriteHeadline(FieldSection figures)
    {
        Page.Append("<dl class=\"headline\">\n");
        foreach (Field field in ShownTable.Fields(figures))
        {
            Page.Append("<div>");
            WriteElement("dt", field.Label);
            WriteElement("dd", field.Value.ToString());
            Page.Append("</div>\n");
        }

        Page.Append("</dl>\n");
    }

    private void WriteGallery(GroupSection gallery)
    {
        Page.Append("<div class=\"charts gallery\">\n");
        foreach (Description item in gallery.Items)
        {
            Page.Append("<figure>");
            WriteElement("figcaption", item.Title);
            foreach (string line in item.Sections.OfType<NoteSection>().SelectMany(notes => notes.Lines))
            {
                WriteParagraph(line);
            }

            foreach (ChartSection chart in item.Sections.OfType<ChartSection>())
            {
                Page.Append(SvgChart.Inline(chart.Make(), chart.Heading, CardSize, cssClass: "half"));
            }

            Page.Append("</figure>\n");
        }

        Page.Append("</div>\n");
    }

    private void WriteTable(ShownTable table, ShownColumn[] columns, string classes, string attributes)
    {
        var layout = new HtmlTableLayout(columns);
        Page.Append("<div class=\"").Append(classes).Append("\"><table").Append(attributes).Append(">\n");
        Page.Append("<thead><tr>");
        WriteCells("th", columns.Select(column => (column.Label, false)), layout);
        Page.Append("</tr></thead>\n<tbody>\n");
        foreach (int row in Enumerable.Range(0, table.RowCount).Where(row => !table.IsRule(row)))
        {
            bool followsRule = row > 0 && table.IsRule(row - 1);
            Page.Append(followsRule ? "<tr class=\"rule\">" : "<tr>");
            WriteCells("td", columns.Select(column => (column.Cells[row], column.IsNumber[row])), layout);
            Page.Append("</tr>\n");
        }

        Page.Append("</tbody>\n</table></div>\n");
    }

    private void WriteCells(string tag, IEnumerable<(string Text, bool IsNumber)> cells, HtmlTableLayout layout)
    {
        foreach ((int column, (string text, bool isNumber)) in cells.Index())
        {
            WriteElement(tag, text, layout.CellAttributes(column, text, isNumber));
        }
    }

    private void WriteElement(string tag, string text, string attributes = "")
    {
        Page.Append('<').Append(tag).Append(attributes).Append('>');
        Page.Append(Escape(text));
        Page.Append("</").Append(tag).Append('>');
    }

    /// <summary>A grid of two columns, in which the charts that span both come first.</summary>
    private void WriteFigures(ChartSection[] sections)
    {
        if (sections.Length == 0)
        {
            return;
        }

        Page.Append("<div class=\"charts\">\n");
        IEnumerable<PageChart> charts = sections.SelectMany(PageChart.Of);
        foreach (PageChart chart in charts.OrderByDescending(chart => chart.IsWide))
        {
            WriteFigure(chart);
        }

        Page.Append("</div>\n");
    }

    private void WriteFigure(PageChart figure)
    {
        Chart chart = figure.Chart;
        string heading = figure.Section.Heading;
        Page.Append(figure.IsWide ? "<figure class=\"wide\">" : "<figure>");
        WriteElement("figcaption", heading);
        Page.Append('\n');
        if (chart.Grid is { } grid)
        {
            Page.Append("<div class=\"scroll\">");
            Page.Append(SvgChart.InlineGrid(grid, chart.XLabel, heading, FullSize.Width, cssClass: "full"));
            Page.Append(SvgChart.InlineGrid(grid, chart.XLabel, heading, PhoneSize.Width, cssClass: "narrow"));
            Page.Append("</div>");
        }
        else if (figure.IsWide)
        {
            // Scaled down to a phone, the labels of a wide chart could not be read, so it is drawn at two sizes.
            Page.Append(SvgChart.Inline(chart, heading, FullSize, cssClass: "full"));
            Page.Append(SvgChart.Inline(chart, heading, PhoneSize, cssClass: "narrow"));
        }
        else
        {
            Page.Append(SvgChart.Inline(chart, heading, chart.IsSquare ? HalfSquareSize : HalfSize, cssClass: "half"));
        }

        Page.Append("</figure>\n");
    }

    /// <summary>A section with the chart that it made.</summary>
    private sealed record PageChart(ChartSection Section, Chart Chart)
    {
        public bool IsWide => Chart.Time is not null || Chart.Grid is not null || (Section.Main && !Chart.IsSquare);

        /// <summary>The section's chart, or each chart of its stack.</summary>
        public static IEnumerable<PageChart> Of(ChartSection section)
        {
            Chart chart = section.Make();
            return chart.Stack.Count == 0 ? [new PageChart(section, chart)] : chart.Stack.SelectMany(Of);
        }
    }
}
