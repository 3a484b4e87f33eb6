namespace Backshift.Reports;

/// <summary>
/// The styles of headline figures, galleries and ranked tables, which only a page that has them gets.
/// </summary>
internal static class OverviewStyles
{
    public static string Text { get; } =
        ":root{--accent:#1668c1}@media screen and (prefers-color-scheme:dark){:root{--accent:#66b0ff}}\n"
        + "h1{font-size:1.7em}h2{font-size:1.25em;margin-top:2em;padding-top:.7em;border-top:1px solid var(--rule)}\n"
        + "h3{font-size:1.1em;margin:1.5em 0 0}h3+p{margin-top:.1em;color:var(--soft);break-after:avoid}\n"
        // Headline figures.
        + ".headline{display:flex;flex-wrap:wrap;gap:10px;margin:1em 0}\n"
        + ".headline div{flex:1 1 auto;min-width:7.5em;padding:.6em .9em;border-radius:6px;background:var(--tint)}\n"
        + ".headline dt{font-size:.87em}.headline dd{font-size:1.4em;font-weight:600;line-height:1.3}\n"
        // Galleries. The charts of one line stand level, however long the words above them.
        + ".gallery{gap:12px}.gallery figure{display:flex;flex-direction:column;padding:.6em .7em .3em;"
        + "border:1px solid var(--rule);border-radius:6px}\n"
        + ".gallery figcaption{margin:0;font-size:1em}.gallery p{margin:.1em 0 .5em;font-size:.93em}"
        + ".gallery svg{margin-top:auto}\n"
        // Ranked tables.
        + ".ranked{width:100%;margin:.4em 0}.ranked td{vertical-align:middle}.ranked th,.ranked td{padding:.3em .5em}\n"
        + ".ranked td:not(.n),.ranked th:first-child{white-space:normal;overflow-wrap:anywhere}\n"
        + ".ranked td:first-child{min-width:12ch}\n"
        + ".ranked td:last-child:not(.n){min-width:12ch;font-size:.9em;color:var(--soft)}\n"
        + ".ranked .n+:not(.n){width:20%;padding-left:1.2em}\n"
        + ".ranked thead{position:sticky;top:0;background:var(--paper)}.ranked tr[hidden]{display:none!important}\n"
        + ".ranked tbody tr{background:none;border-bottom:1px solid var(--rule)}\n"
        + ".c{width:8em}.c svg{width:8em;height:1.7em;overflow:visible}\n"
        + ".c path{fill:none;stroke:var(--soft);stroke-linecap:round;stroke-linejoin:round;"
        + "vector-effect:non-scaling-stroke}.c path+path{stroke:var(--accent);stroke-width:1.7}\n"
        // The controls that the script adds.
        + "button,input{font:inherit;color:inherit}button{cursor:pointer}\n"
        + "th button{padding:0;border:0;background:none;text-align:inherit;text-decoration:underline dotted}\n"
        + "[aria-sort]{color:var(--ink)}[aria-sort=ascending] button::after{content:\"\\a0\\2191\"}"
        + "[aria-sort=descending] button::after{content:\"\\a0\\2193\"}\n"
        + ".controls{display:flex;flex-wrap:wrap;gap:.4em 1em;align-items:center;color:var(--soft)}\n"
        + ".controls input,.more{padding:.3em .7em;border:1px solid var(--soft);border-radius:6px;"
        + "background:var(--paper);color:var(--ink)}\n"
        + ":focus-visible{outline:2px solid var(--accent);outline-offset:2px}\n"
        + "@media screen and (max-width:640px){.headline dd{font-size:1.2em}"
        + Stacked(".ranked")
        + "}\n@media screen and (max-width:919.99px){"
        + Stacked(".ranked.stack-tablet")
        + "}\n"
        + Stacked(".ranked.stack-desk")
        + "\n@media print{.more,.controls label:has(:placeholder-shown){display:none}.ranked thead{position:static}"
        + ".headline div{border:1px solid var(--rule)}"
        // A browser leaves buttons out of the headings that it repeats on each sheet.
        + "th button{display:none}th::before{content:attr(data-label)}}";

    /// <summary>The rules that fold each row of some tables into several lines.</summary>
    private static string Stacked(string table) =>
        (
            "&,& thead,& tbody{display:block}& thead{border-bottom:1px solid var(--soft)}"
            + "& tr{display:grid;grid-template-columns:repeat(auto-fill,minmax(max(var(--cell),18%),1fr));"
            + "padding:.4em 0}\n"
            + "& th,& td{border:0;padding:.1em 0}& th{font-weight:400;align-self:end}"
            + "& tr>:not(.n),& .n+:not(.n){grid-column:1/-1;width:auto;padding-left:0}"
            + "& td:empty:not(.n){display:none}\n"
            + "& tr>:first-child{grid-column:1/-2;font-weight:600;padding-right:.5em}"
            + "& tr>.c{grid-column:-2/-1;width:auto}& .c svg{width:100%}& th.c{display:none}"
            + "& th:first-child{grid-column:1/-1}"
        ).Replace("&", table, StringComparison.Ordinal);
}
