using System.Text.RegularExpressions;
using Backshift.Inference;
using Backshift.Presentation;
using Backshift.Reports;

namespace Backshift.Tests.Reports;

/// <summary>The rules that make LaTeX fit. The script benchmarks/typeset tries them on pdfLaTeX itself.</summary>
public class LatexTests
{
    [Theory]
    [InlineData("Łódź €", "Łódź €")]
    [InlineData("Δy", @"\backshifttext{Δ}{$\Delta$}y")]
    [InlineData("Щи", @"\backshifttext{Щи}{Shchi}")]
    [InlineData("ą", @"\backshifttext{ą}{{\fontencoding{T1}\selectfont ą}}")]
    [InlineData("東📈", @"\backshifttext{東📈}{{[U+6771]}{[U+1F4C8]}}")]
    [InlineData("e\u0301", "\\backshifttext{e\u0301}{\\'{e}}")]
    [InlineData("a 'b'", @"a \textquoteleft{}b'")]
    public void A_letter_that_pdflatex_lacks_has_a_stand_in(string text, string code)
    {
        string fragment = new Description(text, []).ToLatex();

        Assert.Contains(code, fragment, StringComparison.Ordinal);
        Assert.Equal(
            code.Contains("backshifttext", StringComparison.Ordinal),
            fragment.Contains(@"\providecommand", StringComparison.Ordinal)
        );
    }

    /// <summary>The widths are what pdfTeX 1.40.24 gives for an \hbox of the text.</summary>
    [Theory]
    [InlineData("log(passengers)", 66.30568)]
    [InlineData("Durbin's h, 95%", 71.05571)]
    public void Text_is_measured_a_little_wide(string text, double points) =>
        Assert.InRange(LatexText.Width(LatexText.Glyphs(text)), points, points * 1.05);

    [Theory]
    [InlineData(3, 10, 1)]
    [InlineData(3, 60, 2)]
    [InlineData(20, 10, 3)]
    [InlineData(20, 150, 12)]
    public void A_large_table_is_divided_and_loses_no_number(int columns, int rows, int tabulars)
    {
        IEnumerable<TableColumn> numbers = Enumerable
            .Range(0, columns)
            .Select(j => new TableColumn("", "a long heading", i => 1_000_000 + (i * columns) + j));
        var table = new TableSection("", "", rows, [new("", "time", i => Invariant($"t{i}")), .. numbers]);

        string[] parts = new Description("", [table]).ToLatex().Split(@"\begin{tabular}")[1..];

        IEnumerable<string> cells = parts.SelectMany(part => Regex.Matches(part, @"\d{7}")).Select(each => each.Value);
        Assert.Equal(tabulars, parts.Length);
        Assert.Equal(columns * rows, cells.Distinct().Count());
        Assert.All(parts, part => Assert.Contains("time &", part, StringComparison.Ordinal));
        Assert.All(parts, part => Assert.InRange(Regex.Count(part, @"\\\\\n"), 2, 46));
    }

    [Fact]
    public void A_long_name_runs_on_beside_the_standard_error()
    {
        string name = string.Join(' ', Enumerable.Repeat("word", 20));
        var comparison = new Comparison(AirlineModel.Fit)
        {
            RowLabels = new Dictionary<string, string> { ["ma1"] = name },
        };

        Assert.Matches(@"word & \$-0\.4018.*\n[word ]+ & \$\(0\.0896\)", comparison.ToLatex());
    }

    [Fact]
    public void Both_ends_of_an_interval_may_have_powers_of_ten() =>
        Assert.Equal(@"$[-1\times10^{-7}, 2\times10^{12}]$", LatexText.Number("[-1e-07, 2e+12]").Code);
}
