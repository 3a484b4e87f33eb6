using System.Globalization;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public sealed class OutputTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void No_format_depends_on_the_culture()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] expected = RenderInEveryFormat();

        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = odd;
        Assert.Equal(expected, RenderInEveryFormat());
    }

    [Fact]
    public void Text_lines_up_decimal_points_and_shows_a_long_forecast_whole()
    {
        string[] lines = AirlineModel.Fit.Forecast(240).ToString().Split('\n');
        string[] rows = Array.FindAll(lines, line => line.StartsWith("  19", StringComparison.Ordinal));

        Assert.Equal(240, rows.Length);
        Assert.Single(rows.Select(row => row.Length).Distinct());
        Assert.Single(rows.Select(row => row.IndexOf('.', StringComparison.Ordinal)).Distinct());
    }

    [Fact]
    public void A_chart_in_characters_fits_its_width()
    {
        const int Width = 60;
        string[] lines = AirlineModel.Fit.Forecast(12).Describe().ToString(Width).Split('\n');
        string[] chart = Array.FindAll(lines, line => line.Contains('│', StringComparison.Ordinal));

        Assert.Equal(12, chart.Length);
        Assert.All(chart, line => Assert.InRange(line.Length, 1, Width));
        Assert.Contains(chart, line => line.Contains('░', StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--table needs --format csv", "--table", "tests")]
    [InlineData("nearest is 'tests'", "--format", "csv", "--table", "test")]
    [InlineData("--test adds nothing", "--format", "csv", "--test", "ljung-box")]
    [InlineData("--chart needs --plot", "--chart", "roots")]
    [InlineData("its folder does not exist", "--report", "no/such/folder/a.html")]
    [InlineData("it is also the file of --report", "--report", "same", "--plot", "same")]
    [InlineData("--output needs the name of a file", "--output", "")]
    public void Output_that_cannot_be_given_is_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, [.. AirlineModel.Arguments, .. options]);

    [Fact]
    public void The_input_is_never_overwritten()
    {
        string path = scratch.File("data.csv", "y\n1\n2\n4\n3\n");
        string samePath = Path.Combine(scratch.Folder, ".", "data.csv");
        Tool.Refuses("it is also the file of FILE", "forecast", path, "--output", samePath);
    }

    [Fact]
    public void A_refusal_leaves_no_files()
    {
        string[] sound = ["--save", scratch.File("m.json"), "--report", scratch.File("r.html")];
        string[] refused = ["--plot", scratch.File("p.svg"), "--chart", "pie"];

        Tool.Refuses("There is no chart", [.. AirlineModel.Arguments, .. sound, .. refused]);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    private static string[] RenderInEveryFormat()
    {
        Fit fit = AirlineModel.Fit;
        Description result = fit.Describe().With(fit.Forecast(3));
        return
        [
            result.ToString(chartWidth: 80),
            result.ToJson(),
            result.ToCsv(),
            result.ToMarkdown(),
            result.ToLatex(),
            result.ToHtml(),
            result.ToSvg(),
            fit.ToCsv(),
            new Comparison(fit).ToLatex(),
        ];
    }
}
