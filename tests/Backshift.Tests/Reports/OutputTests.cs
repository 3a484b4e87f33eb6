using System.Globalization;
using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public sealed class OutputTests : IDisposable
{
    private static readonly string[] Airline = ["arima", Samples.Classic("airline"), "log(passengers)", "--order", "0,1,1", "--seasonal", "0,1,1"];

    private readonly Scratch scratch = new();

    /// <summary>The fit that the arguments above describe.</summary>
    internal static ArimaFit Fit { get; } = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1, 12)], Formula = "log(passengers)" }.Fit(Samples.Read("airline"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Csv_of_a_fit_has_the_numbers_of_json_to_the_last_bit()
    {
        JsonNode json = Tool.Json(Airline), sma = json["coefficients"]![1]!;
        string csv = Tool.Run([.. Airline, "--format", "csv"]).Output;
        string[] lines = csv.Split('\n');
        Assert.Equal("name,estimate,se,statistic,p,loglik,status", lines[0]);
        Assert.Equal($"sma1,{sma["estimate"]},{sma["se"]},{sma["statistic"]},{sma["p"]},{json["statistics"]!["loglik"]},ok", lines[2]);
        Assert.Equal(csv, Fit.ToCsv());
    }

    [Fact]
    public void Csv_of_a_forecast_has_columns_for_its_levels()
    {
        string[] args = [.. Airline, "--horizon", "2", "--level", "97.5,0.5"];
        JsonNode last = Tool.Json(args)["forecast"]![1]!;
        string csv = Tool.Run([.. args, "--format", "csv"]).Output;
        Assert.StartsWith("time,value,mean,lo50,hi50,lo97_5,hi97_5,model,status\n1961-01,", csv, StringComparison.Ordinal);
        Assert.EndsWith($"\n1961-02,{last["value"]},{last["mean"]},{last["lo50"]},{last["hi50"]},{last["lo97_5"]},{last["hi97_5"]},\"ARIMA(0,1,1)(0,1,1)[12]\",ok\n", csv, StringComparison.Ordinal);
        Assert.Equal(csv, Fit.Forecast(2, new() { Levels = [50, 97.5] }).ToCsv());
    }

    [Fact]
    public void A_model_without_coefficients_still_has_a_row() =>
        Assert.Matches("\n,,,,,-[0-9.]+,ok\n$", Tool.Run("arima", Samples.Classic("nile"), "--order", "0,1,0", "--format", "csv").Output);

    [Fact]
    public void Warnings_that_csv_cannot_hold_go_among_the_messages() =>
        Assert.StartsWith("backshift: warning: ", Tool.Run("arima", Samples.Classic("nile"), "--order", "0,2,1", "--format", "csv").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("tests", "name,statistic,df,df2,p,settings,status\nljung-box,")]
    [InlineData("statistics", "loglik,sigma2,")]
    [InlineData("forecast", "time,value,mean,lo80,hi80,lo95,hi95,modelled_mean,modelled_se,modelled_variance,status\n")]
    public void Any_table_can_be_written_as_csv(string table, string start) =>
        Assert.StartsWith(start, Tool.Run([.. Airline, "--horizon", "1", "--format", "csv", "--table", table]).Output, StringComparison.Ordinal);

    [Fact]
    public void Residuals_are_dated_and_add_up_to_the_response()
    {
        Tool.Run([.. Airline, "--residuals", scratch.File("r.csv")]);
        string[] lines = File.ReadAllLines(scratch.File("r.csv"));
        double[] last = [.. lines[^1].Split(',')[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.Equal(["time,residual,standardized,fitted", "1949-01,,,"], lines[..2]);
        Assert.StartsWith("1960-12,", lines[^1], StringComparison.Ordinal);
        Expect.Close([Math.Log(432), Fit.StandardizedResiduals[^1]], [last[0] + last[2], last[1]], 1e-12);
    }

    [Fact]
    public void No_format_depends_on_the_culture()
    {
        static string[] All(Description d) => [d.ToString(80), d.ToJson(), d.ToCsv(), Fit.ToCsv(), d.ToMarkdown(), d.ToLatex(), d.ToHtml(), d.ToSvg(), new Comparison(Fit).ToLatex()];
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] expected = All(Fit.Describe().With(Fit.Forecast(3)));
        CultureInfo.CurrentCulture = odd;
        Assert.Equal(expected, All(Fit.Describe().With(Fit.Forecast(3))));
    }

    [Fact]
    public void Text_lines_up_decimal_points_and_shows_a_long_forecast_whole()
    {
        string[] rows = [.. Fit.Forecast(240).ToString().Split('\n').Where(line => line.StartsWith("  19", StringComparison.Ordinal))];
        Assert.Equal(240, rows.Length);
        Assert.Single(rows.Select(row => (row.Length, row.IndexOf('.', StringComparison.Ordinal))).Distinct());
    }

    [Fact]
    public void A_chart_in_characters_fits_its_width()
    {
        string[] chart = [.. Fit.Forecast(12).Describe().ToString(60).Split('\n').Where(line => line.Contains('│', StringComparison.Ordinal))];
        Assert.Equal(12, chart.Length);
        Assert.All(chart, line => Assert.InRange(line.Length, 1, 60));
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
    public void Output_that_cannot_be_given_is_refused(string cause, params string[] options) => Tool.Refuses(cause, [.. Airline, .. options]);

    [Fact]
    public void The_input_is_never_overwritten()
    {
        string path = scratch.File("data.csv", "y\n1\n2\n4\n3\n");
        Tool.Refuses("it is also the file of FILE", "forecast", path, "--output", Path.Combine(scratch.Folder, ".", "data.csv"));
    }

    [Fact]
    public void A_refusal_leaves_no_files()
    {
        Tool.Refuses("There is no chart", [.. Airline, "--save", scratch.File("m.json"), "--report", scratch.File("r.html"), "--plot", scratch.File("p.svg"), "--chart", "pie"]);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }
}
