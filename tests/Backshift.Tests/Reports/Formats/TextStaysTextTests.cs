using System.Xml.Linq;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;
using CsCheck;

namespace Backshift.Tests.Reports;

/// <summary>Ids, names and labels come from users, and no format may take them for its own markup.</summary>
public class TextStaysTextTests
{
    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("+1+1", "'+1+1")]
    [InlineData("-x", "'-x")]
    [InlineData(" @home", "' @home")]
    [InlineData("\t=1", "\"'\t=1\"")]
    [InlineData("'=1", "''=1")]
    [InlineData("-5", "-5")]
    [InlineData("a;=b", "\"a;=b\"")]
    [InlineData("say \"hi\"", "\"say \"\"hi\"\"\"")]
    public void A_csv_cell_never_starts_a_formula(string text, string cell) => Assert.Equal(cell, CsvText.Encode(text));

    [Fact]
    public void Any_id_can_be_read_back_from_its_csv_cell()
    {
        static bool IsReadBack(string id) => CsvText.DecodeFirstCell(CsvText.Encode(id) + ",x\n") == id;

        Gen<string> ids = Gen.String[Gen.Char["'=+-@\",;\n\t a1"], 0, 6];
        ids.Sample(IsReadBack, seed: "0000000000000", iter: 5000, threads: 1);
    }

    [Theory]
    [InlineData("<b>a&b</b> \"q\" 'r'")]
    [InlineData("x_{1}^{2} ]]>")]
    public void A_column_name_is_text_in_html_and_svg(string name)
    {
        Description report = DescribeSeriesNamed(name);

        XElement page = HtmlPage.Body(report);
        Assert.Contains(page.Descendants("h1"), heading => heading.Value.Contains(name, StringComparison.Ordinal));
        Assert.DoesNotContain(page.Descendants("b"), bold => bold.Value != "Warning.");

        // A chart's text has word joiners in it, which cannot be seen.
        IEnumerable<string> chartTexts = XDocument
            .Parse(report.ToSvg())
            .Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value.Replace("\u2060", "", StringComparison.Ordinal));
        Assert.Contains(name, chartTexts);
    }

    [Fact]
    public void Characters_that_xml_forbids_leave_svg_well_formed()
    {
        string svg = DescribeSeriesNamed("a\u0001b\uD800\uFFFF").ToSvg();
        Assert.Contains("a b\uFFFD\uFFFD", XDocument.Parse(svg).Root!.Value, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "a|b *c* [d](e) <f> _g_ $h$ &",
        @"a\|b \*c\* \[d\](e) &lt;f&gt; \_g\_ \$h\$ &amp;",
        @"a\textbar{}b *c* [d](e) \textless{}f\textgreater{} \_g\_ \$h\$ \&"
    )]
    [InlineData(
        @"\input{x} 5% #1 ~^",
        @"\\input{x} 5% \#1 \~^",
        @"\textbackslash{}input\{x\} 5\% \#1 \textasciitilde{}\textasciicircum{}"
    )]
    [InlineData("[a] b--c\nd", @"\[a\] b--c d", "{[}a] b-{}-c d")]
    [InlineData("1. www.example.org", @"1\. www\.example.org", "1. www.example.org")]
    public void A_label_is_text_in_markdown_and_latex(string label, string markdown, string latex)
    {
        var comparison = new Comparison((label, AirlineModel.Fit));
        Assert.Contains($"\n{markdown}: ARIMA", comparison.ToMarkdown(), StringComparison.Ordinal);
        Assert.Contains($"& {latex} \\\\\n", comparison.ToLatex(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("markdown")]
    [InlineData("latex")]
    [InlineData("json")]
    public void Control_characters_of_ids_and_names_never_reach_a_terminal(string format)
    {
        string fitted = ManySeries.Rows("a\u001b[31m\u009b", ManySeries.Values(1));
        string tooShort = ManySeries.Rows("b\u001b[1m", [1]);
        string csv = "id,t,y\u001b[2J\n" + fitted + tooShort;

        Tool run = Tool.Pipe(csv, "arima", "-", "--id", "id", "--order", "1,0,0", "--horizon", "2", "--format", format);

        Assert.True(run.Status == 3, run.Error);
        Assert.DoesNotContain(run.Output + run.Error, character => char.IsControl(character) && character != '\n');
    }

    private static Description DescribeSeriesNamed(string name)
    {
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(new Series(ManySeries.Values(1), name: name));
        return fit.Describe().With(fit.Forecast(3));
    }
}
