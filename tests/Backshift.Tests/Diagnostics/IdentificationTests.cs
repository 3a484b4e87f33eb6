using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>Peer values are from R 4.2.2: decompose, and BoxCox.lambda of forecast 8.20, whose own search stops at about four digits.</summary>
public class IdentificationTests
{
    private static readonly double[] Airline = [.. Samples.Read("airline")["passengers"]];

    [Theory]
    [InlineData("airline", "passengers", 12, -0.2947155855593)]
    [InlineData("nile", "flow", 1, 0.9988893619925)]
    [InlineData("approval", "approval", 4, 1.6419636573454)]
    public void The_Box_Cox_parameter_is_that_of_R_in_any_unit(string file, string column, int period, double expected)
    {
        double lambda = BoxCox.Choose(Samples.Read(file)[column].Values, period);
        Expect.Close(expected, lambda, 0, 1e-4);
        Expect.Close(lambda, BoxCox.Choose(Vectors.Scaled(Samples.Read(file)[column].Values, 1e-200), period), 0, 1e-8);
    }

    [Fact]
    public void The_Box_Cox_parameter_needs_positive_data_and_two_blocks()
    {
        Expect.Refused(() => BoxCox.Choose([1, 2, 0, 4], 1), "positive", "value 3");
        Expect.Refused(() => BoxCox.Choose(Airline.AsSpan(0, 20), 12), "at least 24");
        Assert.Equal(1, BoxCox.Choose(Vectors.Filled(30, 7), 1));
    }

    [Fact]
    public void Seasonal_indices_are_those_of_R_and_survive_holes()
    {
        double[] logs = Array.ConvertAll(Airline, Math.Log), indices = SeasonalDecomposition.Of(logs, 12)!.Indices;
        Expect.Close([-0.085815018767283, 0.210816434742114, -0.100315074892823], [indices[0], indices[6], indices[11]], 1e-11);
        Expect.Close(indices, SeasonalDecomposition.Of([.. logs.Select((value, t) => t < 3 || t % 7 == 0 ? double.NaN : value)], 12)!.Indices, 0, 0.015);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e8)]
    public void The_differences_depend_on_neither_unit_nor_level(double scale, double shift)
    {
        double[] Moved(IEnumerable<double> values) => [.. values.Select((value, t) => t == 40 ? double.NaN : (value * scale) + shift)];
        double[] noise = Samples.Arma(200, 5, [], []), walk = Samples.Cumulate(noise.Select(value => value + 0.3));
        Assert.Equal([0, 1, 2], new[] { noise, walk, Samples.Cumulate(walk) }.Select(values => Differencing.Order(Moved(values))));
        Assert.Equal([1, 0], new[] { Airline, noise }.Select(values => Differencing.SeasonalOrder(Moved(values), 12)));
    }

    [Fact]
    public void Constant_exact_and_short_series_get_the_obvious_differences()
    {
        double[] line = [.. Enumerable.Range(0, 60).Select(t => 0.1 * t)], season = [.. Enumerable.Range(0, 36).Select(t => t % 12 * 0.1)];
        Assert.Equal([0, 0, 0, 0, 1], new double[][] { [], [1], [double.NaN, double.NaN], Vectors.Filled(30, 7), line }.Select(values => Differencing.Order(values)));
        Assert.Equal([0, 0, 0, 1], new[] { Vectors.Filled(30, 7), line, Samples.Arma(24, 1, [], []), season }.Select(values => Differencing.SeasonalOrder(values, 12)));
        Assert.Null(SeasonalDecomposition.Of(season.AsSpan(0, 23), 12));
    }

    [Fact]
    public void The_airline_data_suggests_the_airline_model()
    {
        Conclusion conclusion = Identification.Of(Samples.Read("airline")).Conclusion;
        Assert.Equal(("log", 1, 1), (conclusion.Transform, conclusion.Differences, conclusion.SeasonalDifferences));
        Assert.Equal(new("ARIMA(0,1,1)(0,1,1)[12]", "backshift arima FILE \"log(passengers)\" --order 0,1,1 --seasonal 0,1,1"), conclusion.Suggestions[0]);
    }

    [Theory]
    [InlineData(new[] { 0.5, 0.3 }, new double[0], "ARIMA(2,0,0)")]
    [InlineData(new double[0], new[] { 0.8 }, "ARIMA(0,0,1)")]
    public void A_known_process_is_among_the_suggestions(double[] ar, double[] ma, string model) =>
        Assert.Contains(Identification.Of(new Series(Samples.Arma(400, 2, ar, ma))).Conclusion.Suggestions, suggestion => suggestion.ModelName == model);

    [Theory]
    [InlineData("nile", "arfima")]
    [InlineData("mark-pound", "garch")]
    [InlineData("approval", "arima")]
    [InlineData("airline", "arima")]
    public void Every_suggested_command_runs_on_the_same_sample(string file, string family)
    {
        string[] commands = [.. Tool.Json("identify", Samples.Classic(file), "--time", "none", "--period", file == "airline" ? "12" : "1")["suggestions"]!.AsArray().Select(row => (string)row!["command"]!)];
        Assert.Contains(commands, command => command.StartsWith($"backshift {family} ", StringComparison.Ordinal));
        Assert.All(commands, command => Assert.Contains("--time none --period", command, StringComparison.Ordinal));
        Assert.All(commands[..^1], command => Assert.Equal(0, Tool.Run([.. command.Replace(Samples.Classic(file), "FILE", StringComparison.Ordinal).Split(' ').Skip(1)
            .Select(word => word.Trim('"') is var bare && bare == "FILE" ? Samples.Classic(file) : bare)]).Status));
    }

    [Fact]
    public void A_name_that_a_shell_would_expand_is_quoted() => Assert.EndsWith("arima 'a $b.csv' '`it'\\''s`'",
        Identification.Of(new Series(Samples.Arma(50, 1, [], []), name: "it's"), new() { DataArguments = ["a $b.csv"] }).Conclusion.Suggestions[^1].Command, StringComparison.Ordinal);

    [Fact]
    public void Degenerate_series_are_described_and_charted()
    {
        double[][] series =
        [
            Vectors.Filled(30, 7), new double[30], [.. Enumerable.Range(0, 60).Select(t => t == 9 ? 1.0 : 0)], [.. Enumerable.Range(1, 60).Select(t => 0.1 * t)],
            [.. Enumerable.Range(0, 60).Select(t => t < 30 ? 1.0 : 2)], [.. Enumerable.Range(0, 60).Select(t => t % 12 * 1.0)], [1, 3, 2], Airline[..14], Airline[..24],
            [.. Airline.Select((value, t) => t % 2 == 0 ? value : double.NaN)], [1, double.NaN, 5, double.NaN, 2],
        ];
        Assert.All(series, values =>
        {
            var identification = Identification.Of(new Series(values, TimeIndex.Monthly(2000, 1, values.Length)));
            Assert.DoesNotContain("NaN", identification.ToString() + identification.ToHtml(), StringComparison.Ordinal);
        });
        Assert.Equal(WarningCode.Undefined, Assert.Single(Identification.Of(new Series(series[0])).Warnings).Code);
        Expect.Refused(() => Identification.Of(new Series([1, 2])), "at least 3");
    }

    [Fact]
    public void The_command_shows_each_table_that_is_asked_for()
    {
        JsonNode result = Tool.Json("identify", Samples.Classic("sales"), "diff(sales) ~ diff(indicator)", "--lags", "4", "--spectrum", "--half-width", "2", "--bartlett-covariance", "--test", "adf:1:trend");
        Assert.Equal([4, 9, 16, 74, 1], new[] { "correlogram", "cross_correlations", "bartlett_covariance", "spectrum", "tests" }.Select(key => result[key]!.AsArray().Count));
        Assert.StartsWith("trend, 1 lag", (string)result["tests"]![0]!["settings"]!, StringComparison.Ordinal);
        Tool.Refuses("needs --spectrum", "identify", Samples.Classic("nile"), "--half-width", "2");
        Tool.Refuses("variants", "identify", Samples.Classic("nile"), "--test", "kpss:none");
    }
}
