namespace Backshift.Reports;

/// <summary>The styles of the HTML page.</summary>
internal static class StyleSheet
{
    public static string Text { get; } =
        // Colours, for a light page and a dark one.
        ":root{color-scheme:light dark;--ink:#1c2330;--soft:#566072;--rule:#d9dee6;--paper:#fff;"
        + "--tint:#f4f6f9;--alert:#b45309;--alert-tint:#fef6e7}\n"
        + "@media screen and (prefers-color-scheme:dark){:root{--ink:#e4e8ef;--soft:#a3adbd;--rule:#343c4a;"
        + "--paper:#14181f;--tint:#1d232d;--alert:#f2b35c;--alert-tint:#2c2415}}\n"
        // Text.
        + "body{margin:0;background:var(--paper);color:var(--ink);font:15px/1.5 system-ui,sans-serif;"
        + "overflow-wrap:anywhere}\n"
        + "main{max-width:880px;margin:0 auto;padding:24px 14px 48px}\n"
        + "h1{font-size:1.45em;line-height:1.25;margin:0 0 .7em}\n"
        + "h2,h3,h4,h5,h6,figcaption{font-size:1.05em;font-weight:600;margin:1.7em 0 .45em;"
        + "break-after:avoid}\n"
        + "h3,h4,h5,h6{font-size:1em;margin-top:1.1em}\n"
        + "p{margin:.55em 0}\n"
        + ".warning{padding:.5em .8em;border-left:4px solid var(--alert);background:var(--alert-tint)}\n"
        + ".warning b{color:var(--alert)}\n"
        + "dl{display:grid;grid-template-columns:fit-content(48%) 1fr;gap:.15em 1.4em;margin:.7em 0}\n"
        + "dt{color:var(--soft)}dd{margin:0}\n"
        // Tables.
        + ".scroll{overflow-x:auto;margin:.4em 0}.paper{margin-bottom:1.4em}\n"
        + "table{border-collapse:collapse;font-size:.93em;font-variant-numeric:tabular-nums}\n"
        + "th,td{padding:.25em .65em;text-align:left;vertical-align:top;white-space:nowrap;overflow-wrap:normal}\n"
        + "th{color:var(--soft);font-weight:600;border-bottom:1px solid var(--soft)}\n"
        + "tbody tr:nth-child(even){background:var(--tint)}\n"
        + ".rule td{border-top:1px solid var(--soft)}\n"
        + ".n{text-align:right}th,.long,.words,.broken{white-space:normal}th{vertical-align:bottom}\n"
        + ".prose{min-width:20ch}.broken{overflow-wrap:anywhere;min-width:20ch}\n"
        // Code and charts.
        + "pre{margin:.5em 0;padding:.6em .8em;background:var(--tint);white-space:pre-wrap;"
        + "font:.9em/1.5 ui-monospace,monospace}\n"
        + ".charts{display:grid;grid-template-columns:1fr 1fr;gap:0 24px}\n"
        + "figure{margin:0;min-width:0;break-inside:avoid}figure.wide{grid-column:1/-1}\n"
        + "svg{display:block;width:100%;height:auto}.narrow{display:none}\n"
        // On a phone, charts stand in one column at their narrow size. Each kind of page folds its own wide tables.
        + "@media screen and (max-width:640px){.charts{grid-template-columns:1fr}.full{display:none}"
        + ".narrow{display:block}th,td{padding:.25em .45em}table{font-size:.87em}.no-phone{display:none}\n"
        + ".paper .prose,.paper .broken{min-width:0}\n"
        + Folded(".fold")
        + "}\n@media screen and (min-width:640.01px) and (max-width:919.99px){.no-tablet{display:none}\n"
        + Folded(".fold-tablet")
        + "}\n@media print,screen and (min-width:920px){.no-desk{display:none}\n"
        + Folded(".fold-desk")
        // In print the type is smaller, so that a sheet holds as many digits as the widest page.
        + "}\n@media print{:root{color-scheme:light}body{font-size:10pt}main{padding:0}"
        + ".scroll{overflow:visible}table{font-size:.8em}tr,dl{break-inside:avoid}}";

    /// <summary>The rules that fold each row of some tables into several lines.</summary>
    private static string Folded(string table) =>
        (
            "&,& thead,& tbody{display:block}"
            + "& tr{display:grid;"
            + "grid-template-columns:var(--first) repeat(auto-fill,minmax(var(--cell),1fr));padding:.25em .3em}"
            + "& thead tr{border-bottom:1px solid var(--soft)}\n"
            + "& th,& td{border:0;padding:0;min-width:0;text-align:right}& th{font-weight:400}\n"
            + "& .long{grid-column:2/-1;text-align:left;overflow-wrap:anywhere}"
            + "& tr>:first-child{grid-area:1/1/99;text-align:left;font-weight:600}"
            + "& tr>.long:first-child{grid-area:1/1/2/-1}"
            + "&.headed tr::before{content:\"\";grid-area:2/1/99}"
        ).Replace("&", table, StringComparison.Ordinal);
}
