using Backshift.Inference;
using Backshift.Reports.Charts;

namespace Backshift.Reports;

/// <summary>Renders a description as one HTML page that needs no network or script. Warnings come first, then the main chart.</summary>
internal sealed class HtmlReport : Markup
{
    private const int PhoneColumns = 42, LongestFolded = 13, LongTable = 40;

    private const string Style = """
        :root{color-scheme:light dark;--ink:#1c2330;--soft:#566072;--rule:#d9dee6;--paper:#fff;--tint:#f4f6f9;--alert:#b45309;--alert-tint:#fef6e7}
        @media screen and (prefers-color-scheme:dark){:root{--ink:#e4e8ef;--soft:#a3adbd;--rule:#343c4a;--paper:#14181f;--tint:#1d232d;--alert:#f2b35c;--alert-tint:#2c2415}}
        body{margin:0;background:var(--paper);color:var(--ink);font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
        main{max-width:880px;margin:0 auto;padding:24px 14px 48px}
        h1{font-size:1.45em;line-height:1.25;margin:0 0 .7em}
        h2,h3,h4,h5,h6,figcaption{font-size:1.05em;font-weight:600;margin:1.7em 0 .45em;break-after:avoid}
        h3,h4,h5,h6{font-size:1em;margin-top:1.1em}
        p{margin:.55em 0}
        .warning{padding:.5em .8em;border-left:4px solid var(--alert);background:var(--alert-tint)}
        .warning b{color:var(--alert)}
        dl{display:grid;grid-template-columns:fit-content(48%) 1fr;gap:.15em 1.4em;margin:.7em 0}
        dt{color:var(--soft)}dd{margin:0}
        .scroll{overflow-x:auto;margin:.4em 0}
        table{border-collapse:collapse;font-size:.93em;font-variant-numeric:tabular-nums}
        th,td{padding:.25em .65em;text-align:left;vertical-align:top;white-space:nowrap}
        th{color:var(--soft);font-weight:600;border-bottom:1px solid var(--soft)}
        tbody tr:nth-child(even){background:var(--tint)}
        .rule td{border-top:1px solid var(--soft)}
        .n{text-align:right}.prose{white-space:normal;min-width:15em}
        pre{margin:.5em 0;padding:.6em .8em;background:var(--tint);white-space:pre-wrap;font:.9em/1.5 ui-monospace,monospace}
        .charts{display:grid;grid-template-columns:1fr 1fr;gap:0 24px}
        figure{margin:0;min-width:0;break-inside:avoid}figure.wide{grid-column:1/-1}
        svg{display:block;width:100%;height:auto}.narrow{display:none}
        @media screen and (max-width:640px){.charts{grid-template-columns:1fr}.full{display:none}.narrow{display:block}th,td{padding:.25em .45em}table{font-size:.87em}
        .fold,.fold thead,.fold tbody{display:block}.fold tr{display:grid;grid-template-columns:var(--first) repeat(auto-fill,minmax(var(--cell),1fr));padding:.25em .3em}.fold thead tr{border-bottom:1px solid var(--soft)}
        .fold th,.fold td{border:0;padding:0;min-width:0;text-align:right}.fold th,.fold .long{white-space:normal}.fold th{overflow-wrap:normal;font-weight:400}
        .fold .long{grid-column:2/-1;text-align:left}.fold tr>:first-child{grid-area:1/1/99;text-align:left;font-weight:600}.fold tr>.long:first-child{grid-area:1/1/2/-1}.fold.headed tr::before{content:"";grid-area:2/1/99}}
        @media print{:root{color-scheme:light}body{font-size:10pt}main{padding:0}.scroll{overflow:visible}th,td{white-space:normal;overflow-wrap:normal}.prose{min-width:0}table{font-size:.85em}tr,dl{break-inside:avoid}}
        """;

    /// <summary>Text for an element or a quoted attribute of HTML or SVG. XML has no way to write a lone surrogate or U+FFFF.</summary>
    public static string Encode(string text) => string.Concat(Wording.Printable(text).EnumerateRunes().Select(rune => rune.Value switch
    {
        '<' => "&lt;",
        '>' => "&gt;",
        '&' => "&amp;",
        '"' => "&quot;",
        '\'' => "&#39;",
        0xFFFE or 0xFFFF => "\uFFFD",
        _ => rune.ToString(),
    }));

    public override string Render(Description description) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width,initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Encode(description.Title)}</title>
        <style>
        {Style}
        {Palette.DarkStyle}
        </style>
        </head>
        <body>
        <main>
        {base.Render(description)}
        </main>
        </body>
        </html>

        """.ReplaceLineEndings("\n");

    protected override string Escape(string text) => Encode(text);

    protected override void Heading(string text, int level) => Page.Append(Invariant($"<h{Math.Min(level, 6)}>{Escape(text)}</h{Math.Min(level, 6)}>\n"));

    protected override void Warning(string message) => Page.Append("<p class=\"warning\"><b>Warning.</b> ").Append(Escape(message)).Append("</p>\n");

    protected override void Fields(Field[] fields) =>
        Page.Append("<dl>\n").AppendJoin("", fields.Select(field => $"<dt>{Escape(field.Label)}</dt><dd>{Escape(field.Value.ToString())}</dd>\n")).Append("</dl>\n");

    protected override void Table(ShownTable table)
    {
        // Cut at the edge of a phone, a number would read as another, so each row of a wide table folds into several lines there. A paper's table keeps its columns, and scrolls.
        bool folds = table.Columns.Sum(column => 2 + column.Cells.Append(column.Label).Max(cell => cell.Length)) > PhoneColumns && !Enumerable.Range(0, table.RowCount).Any(table.IsRule);
        int[] widths = Array.ConvertAll(table.Columns, column => column.Cells.Concat(column.Label.Length > 10 ? column.Label.Split(' ') : [column.Label]).Max(cell => cell.Length));
        bool IsLong(int i) => widths[i] > (i == 0 ? LongestFolded - 3 : LongestFolded) && !table.Columns[i].IsNumeric;
        string[] classes = [.. table.Columns.Select((column, i) => column.IsNumeric ? " class=\"n\"" : column.IsProse ? " class=\"prose long\"" : IsLong(i) ? " class=\"long\"" : "")];
        int cell = 1 + widths.Where((_, i) => i > 0 && !IsLong(i)).DefaultIfEmpty(LongestFolded).Max();
        Page.Append("<div class=\"scroll\"><table").Append(folds ? Invariant($" class=\"fold{(IsLong(0) ? " headed" : "")}\" style=\"--first:{(IsLong(0) ? 0 : widths[0] + 1)}ch;--cell:{cell}ch\">") : ">")
            .Append("\n<thead><tr>").AppendJoin("", table.Columns.Select((column, i) => $"<th{classes[i]}>{Escape(column.Label)}</th>")).Append("</tr></thead>\n<tbody>\n");
        foreach (int row in Enumerable.Range(0, table.RowCount).Where(row => !table.IsRule(row)))
        {
            Page.Append(row > 0 && table.IsRule(row - 1) ? "<tr class=\"rule\">" : "<tr>").AppendJoin("", table.Columns.Select((column, i) => $"<td{classes[i]}>{Escape(column.Cells[row])}</td>")).Append("</tr>\n");
        }

        Page.Append("</tbody>\n</table></div>\n");
    }

    protected override void Paragraph(string text) => Page.Append("<p>").Append(Escape(text)).Append("</p>\n");

    protected override void Code(IEnumerable<string> lines) => Page.Append("<pre>").AppendJoin('\n', lines.Select(Escape)).Append("</pre>\n");

    /// <summary>The main chart leads, with the forecast that it shows; the other charts follow the tables in one grid, but come before any long table.</summary>
    protected override void Write(IReadOnlyList<Section> sections, int level)
    {
        ChartSection? main = sections.OfType<ChartSection>().LastOrDefault(chart => chart.Main);
        Figures(main is null ? [] : [main]);
        Section[] forecast = [.. sections.Where(section => section.Key is "forecast" or "forecast_notes")], others = [.. sections.Except(forecast)];
        Section[] appendix = [.. others.Where(section => section is TableSection { RowCount: > LongTable, Key: not ("" or "coefficients" or "failures") })], rest = [.. others.Except(appendix)];
        base.Write([.. forecast, .. rest.Select((section, i) => i == 0 && forecast.Length > 0 && section.Heading == "" ? section with { Heading = "How it was made" } : section)], level);
        Figures([.. sections.OfType<ChartSection>().Where(chart => !ReferenceEquals(chart, main))]);
        base.Write(appendix, level);
    }

    private void Figures(ChartSection[] sections)
    {
        if (sections.Length == 0)
        {
            return;
        }

        Page.Append("<div class=\"charts\">\n");
        foreach ((string heading, Chart chart, bool wide) in sections.Select(section => (section.Heading, Chart: section.Make(), section.Main))
            .Select(item => (item.Heading, item.Chart, Wide: item.Chart.Time is not null || (item.Main && !item.Chart.IsSquare))).OrderBy(item => !item.Wide))
        {
            // Scaled down to a phone, the labels of a wide chart could not be read, so it is drawn at two sizes.
            Page.Append(wide ? "<figure class=\"wide\">" : "<figure>").Append("<figcaption>").Append(Escape(heading)).Append("</figcaption>\n")
                .Append(wide ? SvgChart.Inline(chart, heading, 880, 320, "full") + SvgChart.Inline(chart, heading, 380, 270, "narrow") : SvgChart.Inline(chart, heading, 410, chart.IsSquare ? 340 : 280, "half"))
                .Append("</figure>\n");
        }

        Page.Append("</div>\n");
    }
}
