using System.Net;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class BrowserTests
{
    /// <summary>Lists what is clipped, overlapping, too small or the wrong way round in light and dark, in every frame.</summary>
    private const string Inspection = """
        onload = () => {
          const faults = [];
          const light = colour => colour.match(/\d+/g).slice(0, 3).reduce((sum, part) => sum + +part, 0) > 384;
          const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
          for (const frame of document.querySelectorAll('iframe')) {
            const page = frame.contentDocument, view = frame.contentWindow, dark = frame.style.colorScheme == 'dark';
            const fault = what => faults.push(`${frame.title} at ${frame.width}: ${what}`);
            if (page.documentElement.scrollWidth > view.innerWidth) fault('the page scrolls sideways');
            if (light(view.getComputedStyle(page.body).backgroundColor) == dark) fault('the background is of the other theme');
            for (const table of page.querySelectorAll('.scroll')) if (table.scrollWidth > table.clientWidth + 1) fault(`the table ${table.textContent.trim().slice(0, 30)} is cut`);
            for (const cell of page.querySelectorAll('td, th')) if (cell.scrollWidth > cell.clientWidth + 1) fault(`${cell.textContent} is wider than its cell`);
            const charts = [...page.querySelectorAll('svg')].filter(svg => svg.getBoundingClientRect().width > 0);
            if (!charts.length || charts.length != page.querySelectorAll('figure').length) fault('a figure does not show one chart');
            for (const svg of charts) {
              const box = svg.getBoundingClientRect(), texts = [...svg.querySelectorAll('text')];
              if (12 * box.width / svg.viewBox.baseVal.width < 9) fault('labels are too small');
              for (const mark of svg.children) {
                const r = mark.getBoundingClientRect();
                if (r.left < box.left - 1 || r.right > box.right + 1 || r.top < box.top - 1 || r.bottom > box.bottom + 1) fault(`${mark.textContent || 'a line'} is clipped in ${svg.ariaLabel}`);
              }
              texts.forEach((text, i) => {
                if (light(view.getComputedStyle(text).fill) != dark) fault(`${text.textContent} is of the other theme`);
                for (const other of texts.slice(0, i)) if (overlap(text.getBoundingClientRect(), other.getBoundingClientRect())) fault(`${text.textContent} overlaps ${other.textContent} in ${svg.ariaLabel}`);
              });
            }
          }
          document.body.textContent = 'inspected' + faults.map(fault => '\n' + fault).join('');
        };
        """;

    private static readonly string[][] Pages =
    [
        ["forecast", Samples.Classic("airline")],
        ["arima", Samples.Classic("airline"), "log(passengers)", "--order", "2,1,1", "--seasonal", "0,1,1", "--horizon", "24"],
        ["identify", Samples.Classic("sunspots")],
        ["regress", Samples.Classic("us-macro"), "log(consumption) ~ lag(log(dpi),0:4)"],
        ["garch", Samples.Classic("mark-pound"), "return", "--horizon", "1"],
        ["statespace", Samples.Classic("nile"), "--system", "local-trend", "--components"],
        ["backtest", Samples.Classic("airline"), "--using", "arima --order 0,1,1 --seasonal 0,1,0"],
        ["forecast", Samples.Classic("uk-employment"), "emp", "--id", "firm"],
    ];

    [Fact]
    public void Every_kind_of_page_is_whole_on_a_phone_and_a_desktop_in_light_and_dark()
    {
        Chromium browser = Chromium.Find();
        using var scratch = new Scratch();
        string Frames(string[] args)
        {
            Tool run = Tool.Run([.. args, "--report", scratch.File("report.html")]);
            Assert.True(run.Status is 0 or 3, run.Error);
            string page = WebUtility.HtmlEncode(File.ReadAllText(scratch.File("report.html")));
            return $"<iframe title={args[0]} width=360 style=color-scheme:dark srcdoc=\"{page}\"></iframe><iframe title={args[0]} width=1200 style=color-scheme:light srcdoc=\"{page}\"></iframe>";
        }

        string host = scratch.File("host.html", $"<!doctype html><meta charset=utf-8><script>{Inspection}</script><body>{string.Concat(Pages.Select(Frames))}");
        string found = browser.Load(host, scratch.File("profile")).Split("<body>")[^1].Split("</body>")[0];
        Assert.True(found == "inspected", found[..Math.Min(found.Length, 4000)]);
    }
}
