using System.Net;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class BrowserTests
{
    private const int PhoneWidth = 360;
    private const int DesktopWidth = 1200;
    private const int LongestFailureMessage = 4000;

    /// <summary>
    /// Lists what is clipped, overlapping, too small or the wrong way round in light and dark, in every frame.
    /// </summary>
    private const string Inspection = """
        const slack = 1; // One pixel, for rounding.
        const fontSize = 12;
        const smallestLegibleFont = 9;

        function isLight(colour) {
          const [red, green, blue] = colour.match(/\d+/g).map(Number);
          return red + green + blue > 3 * 128;
        }

        function overlap(first, second) {
          const a = first.getBoundingClientRect();
          const b = second.getBoundingClientRect();
          const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
          const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
          return across > slack && down > slack;
        }

        function sticksOut(mark, box) {
          const r = mark.getBoundingClientRect();
          const sideways = r.left < box.left - slack || r.right > box.right + slack;
          return sideways || r.top < box.top - slack || r.bottom > box.bottom + slack;
        }

        function isCut(element) {
          return element.scrollWidth > element.clientWidth + slack;
        }

        function* chartFaults(svg, view, dark) {
          const box = svg.getBoundingClientRect();
          if (fontSize * box.width / svg.viewBox.baseVal.width < smallestLegibleFont) yield 'labels are too small';
          for (const mark of svg.children) {
            if (sticksOut(mark, box)) yield `${mark.textContent || 'a line'} is clipped in ${svg.ariaLabel}`;
          }

          const texts = [...svg.querySelectorAll('text')];
          for (const [i, text] of texts.entries()) {
            if (isLight(view.getComputedStyle(text).fill) != dark) yield `${text.textContent} is of the other theme`;
            for (const other of texts.slice(0, i)) {
              if (overlap(text, other)) yield `${text.textContent} overlaps ${other.textContent} in ${svg.ariaLabel}`;
            }
          }
        }

        function* pageFaults(frame) {
          const page = frame.contentDocument;
          const view = frame.contentWindow;
          const dark = frame.style.colorScheme == 'dark';
          const background = view.getComputedStyle(page.body).backgroundColor;
          if (page.documentElement.scrollWidth > view.innerWidth) yield 'the page scrolls sideways';
          if (isLight(background) == dark) yield 'the background is of the other theme';
          for (const table of page.querySelectorAll('.scroll')) {
            if (isCut(table)) yield `the table ${table.textContent.trim().slice(0, 30)} is cut`;
          }

          for (const cell of page.querySelectorAll('td, th')) {
            if (isCut(cell)) yield `${cell.textContent} is wider than its cell`;
          }

          const charts = [...page.querySelectorAll('figure svg')].filter(svg => svg.getBoundingClientRect().width > 0);
          const figures = page.querySelectorAll('figure');
          const lacksCharts = charts.length == 0 && frame.title != 'compare';
          if (lacksCharts || charts.length != figures.length) yield 'a figure does not show one chart';
          for (const svg of charts) yield* chartFaults(svg, view, dark);
        }

        onload = () => {
          let report = 'inspected';
          for (const frame of document.querySelectorAll('iframe')) {
            for (const fault of pageFaults(frame)) report += `\n${frame.title} at ${frame.width}: ${fault}`;
          }

          document.body.textContent = report;
        };
        """;

    private static readonly string[][] Commands =
    [
        .. ModelFamilies.Reports,
        ["identify", Samples.Classic("sunspots")],
        ["backtest", Samples.Classic("airline"), "--using", "arima --order 0,1,1 --seasonal 0,1,0"],
    ];

    [Fact]
    public void Every_kind_of_page_is_whole_on_a_phone_and_a_desktop_in_light_and_dark()
    {
        Chromium browser = Chromium.Find();
        using var scratch = new Scratch();
        string frames = string.Concat(Commands.Select(command => Frames(command, scratch)));
        frames += Frames(WideComparison(scratch), scratch);
        string host = $"<!doctype html><meta charset=utf-8><script>{Inspection}</script><body>{frames}";

        string document = browser.Load(scratch.File("host.html", host), scratch.File("profile"));

        string report = document.Split("<body>")[^1].Split("</body>")[0];
        Assert.True(report == "inspected", report[..Math.Min(report.Length, LongestFailureMessage)]);
    }

    /// <summary>The command for a table that is too wide for any page.</summary>
    private static string[] WideComparison(Scratch scratch)
    {
        string saved = scratch.File("airline.json");
        SavedModel.Save(AirlineModel.Fit, saved);
        return
        [
            "compare",
            .. Enumerable.Repeat(saved, 12),
            "--rename",
            "ma1=The first coefficient of the moving average",
        ];
    }

    /// <summary>The page that a command writes, on a dark phone and on a light desktop.</summary>
    private static string Frames(string[] command, Scratch scratch)
    {
        string path = scratch.File("report.html");
        Tool run = Tool.Run([.. command, "--report", path]);
        Assert.True(run.Status is 0 or 3, run.Error);

        string page = WebUtility.HtmlEncode(File.ReadAllText(path));
        string Frame(int width, string scheme) =>
            Invariant(
                $"<iframe title={command[0]} width={width} style=color-scheme:{scheme} srcdoc=\"{page}\"></iframe>"
            );

        return Frame(PhoneWidth, "dark") + Frame(DesktopWidth, "light");
    }
}
