using System.Net;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

/// <summary>Works the table of a batch's page in Chromium, and is skipped where there is none.</summary>
public class BatchPageBrowserTests
{
    private const string Inspection = """
        function* faults(frame) {
          const page = frame.contentDocument;
          const errors = [];
          frame.contentWindow.onerror = message => errors.push(message);
          const table = page.querySelector('.filtered');
          const filter = page.querySelector('input');
          const shown = () => [...table.tBodies[0].rows].filter(row => row.offsetHeight > 0);
          if (page.documentElement.scrollWidth > frame.contentWindow.innerWidth) yield 'the page scrolls sideways';
          if (page.querySelector('img, body script')) yield 'an id became markup';
          if (frame.title == 'scriptless') {
            if (filter || shown().length != 64) yield 'without a script, the table is not plain and whole';
            return;
          }

          if (shown().length != 40) yield 'the first rows are not shown';
          page.querySelector('.more').click();
          if (shown().length != 64) yield 'not all rows are shown';

          const button = [...table.querySelectorAll('th button')].find(each => each.textContent == 'forecast');
          for (const sign of [-1, 1]) {
            button.click();
            const cells = shown().map(row => row.cells[button.parentNode.cellIndex]);
            const values = cells.slice(0, -1).map(cell => sign * cell.textContent.replaceAll(',', ''));
            if (values.some((value, i) => value < values[i - 1])) yield 'the numbers are out of order';
            if (cells.at(-1).textContent != '') yield 'the failed series is not last';
          }

          table.querySelector('th button').click();
          const shops = shown().map(row => row.cells[0].textContent).filter(id => id.startsWith('shop'));
          if (shops.some((id, i) => id != `shop ${i}`)) yield 'the names are out of order';

          for (const [text, count] of [['SHOP 5', 15], ['<img', 1], ['(.*', 0], ['failed', 1], ['', 64]]) {
            filter.value = text;
            filter.dispatchEvent(new Event('input'));
            if (shown().length != count) yield `the filter ${text} shows ${shown().length} rows`;
          }

          yield* errors;
        }

        onload = () => {
          let report = 'inspected';
          for (const frame of document.querySelectorAll('iframe')) {
            for (const fault of faults(frame)) report += `\n${frame.title} at ${frame.width}: ${fault}`;
          }

          document.body.textContent = report;
        };
        """;

    private static readonly string[] Ids =
    [
        .. Enumerable.Range(0, 60).Select(i => Invariant($"shop {i}")),
        "</script><img src=x onerror=alert(1)>",
        "' onfocus='alert(1)",
        new('W', 500),
    ];

    [Fact]
    public void The_table_sorts_and_filters_at_every_width_and_is_whole_without_its_script()
    {
        Chromium browser = Chromium.Find();
        using var scratch = new Scratch();
        string path = scratch.File("report.html");
        string data = "id,month,y\n" + string.Concat(Ids.SelectMany(Rows)) + "broken,2020-01,none\n";
        Tool.Pipe(data, "arima", "-", "y", "--id", "id", "--order", "0,1,0", "--horizon", "6", "--report", path);
        string page = WebUtility.HtmlEncode(File.ReadAllText(path));
        string Frame(int width, string attributes) =>
            Invariant($"<iframe width={width} {attributes} srcdoc=\"{page}\"></iframe>");
        string frames = Frame(360, "title=phone") + Frame(700, "title=tablet") + Frame(1200, "title=desk");
        frames += Frame(360, "title=scriptless sandbox=allow-same-origin");
        string host = $"<!doctype html><meta charset=utf-8><script>{Inspection}</script><body>{frames}";

        string document = browser.Load(scratch.File("host.html", host), scratch.File("profile"));

        string report = document.Split("<body>")[^1].Split("</body>")[0];
        Assert.True(report == "inspected", report[..Math.Min(report.Length, 2000)]);
    }

    private static IEnumerable<string> Rows(string id, int place)
    {
        double level = Math.Pow(1.3, place * 37 % 64);
        string Row(int t) =>
            Invariant($"{id},{2020 + (t / 12)}-{1 + (t % 12):00},{level * (9 + Math.Sin(t * t)):F2}\n");
        return Enumerable.Range(0, 36).Select(Row);
    }
}
