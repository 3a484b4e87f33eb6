using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class IdentificationTests
{
    [Fact]
    public void The_airline_data_suggests_the_airline_model()
    {
        Conclusion conclusion = Identification.Of(Samples.Read("airline")).Conclusion;

        Suggestion first = conclusion.Suggestions[0];
        Assert.Equal("log", conclusion.Transform);
        Assert.Equal(1, conclusion.Differences);
        Assert.Equal(1, conclusion.SeasonalDifferences);
        Assert.Equal("ARIMA(0,1,1)(0,1,1)[12]", first.ModelName);
        Assert.Equal("backshift arima FILE \"log(passengers)\" --order 0,1,1 --seasonal 0,1,1", first.Command);
    }

    [Theory]
    [InlineData(new[] { 0.5, 0.3 }, new double[0], "ARIMA(2,0,0)")]
    [InlineData(new double[0], new[] { 0.8 }, "ARIMA(0,0,1)")]
    public void A_known_process_is_among_the_suggestions(double[] ar, double[] ma, string model)
    {
        var series = new Series(Samples.Arma(400, seed: 2, ar, ma));
        Conclusion conclusion = Identification.Of(series).Conclusion;
        Assert.Contains(model, conclusion.Suggestions.Select(suggestion => suggestion.ModelName));
    }

    [Theory]
    [InlineData("nile", "1", "arfima")]
    [InlineData("mark-pound", "1", "garch")]
    [InlineData("approval", "1", "arima")]
    [InlineData("airline", "12", "arima")]
    public void Every_suggested_command_runs_on_the_same_sample(string file, string period, string family)
    {
        string path = Samples.Classic(file);

        JsonNode result = Tool.Json("identify", path, "--time", "none", "--period", period);

        string[] commands = [.. result["suggestions"]!.AsArray().Select(row => (string)row!["command"]!)];
        Assert.Contains(commands, command => command.StartsWith($"backshift {family} ", StringComparison.Ordinal));
        Assert.All(commands, command => Assert.Contains("--time none --period", command, StringComparison.Ordinal));

        // The last command is the automatic search, which has tests of its own.
        Assert.All(commands[..^1], command => Assert.Equal(0, Tool.Run(ArgumentsOf(command, path)).Status));
    }

    [Fact]
    public void A_name_that_a_shell_would_expand_is_quoted()
    {
        var series = new Series(Samples.Arma(50, seed: 1, ar: [], ma: []), name: "it's");
        var options = new IdentificationOptions { DataArguments = ["a $b.csv"] };

        string command = Identification.Of(series, options).Conclusion.Suggestions[^1].Command;

        Assert.EndsWith(@"arima 'a $b.csv' '`it'\''s`'", command, StringComparison.Ordinal);
    }

    [Fact]
    public void Degenerate_series_are_described_and_charted()
    {
        foreach ((string name, double[] values) in DegenerateSeries())
        {
            var identification = Identification.Of(new Series(values, TimeIndex.Monthly(2000, 1, values.Length)));
            string output = identification.ToString() + identification.ToHtml();
            Assert.False(output.Contains("NaN", StringComparison.Ordinal), $"The {name} shows NaN.");
        }
    }

    [Fact]
    public void A_constant_series_gets_one_warning()
    {
        var identification = Identification.Of(new Series(Vectors.Filled(30, 7)));
        Assert.Equal(WarningCode.Undefined, Assert.Single(identification.Warnings).Code);
    }

    [Fact]
    public void Two_values_are_refused() => Expect.Refused(() => Identification.Of(new Series([1, 2])), "at least 3");

    [Fact]
    public void The_command_shows_each_table_that_is_asked_for()
    {
        string[] options = "--lags 4 --spectrum --half-width 2 --bartlett-covariance --test adf:1:trend".Split(' ');

        JsonNode result = Tool.Json([
            "identify",
            Samples.Classic("sales"),
            "diff(sales) ~ diff(indicator)",
            .. options,
        ]);

        int Rows(string table) => result[table]!.AsArray().Count;
        Assert.Equal(4, Rows("correlogram"));
        Assert.Equal(9, Rows("cross_correlations"));
        Assert.Equal(16, Rows("bartlett_covariance"));
        Assert.Equal(74, Rows("spectrum"));
        Assert.Equal(1, Rows("tests"));
        Assert.StartsWith("trend, 1 lag", (string)result["tests"]![0]!["settings"]!, StringComparison.Ordinal);
    }

    [Fact]
    public void The_command_refuses_options_that_cannot_take_effect()
    {
        Tool.Refuses("needs --spectrum", "identify", Samples.Classic("nile"), "--half-width", "2");
        Tool.Refuses("variants", "identify", Samples.Classic("nile"), "--test", "kpss:none");
    }

    /// <summary>The arguments of a command line, in which only the file's path may hold spaces.</summary>
    private static string[] ArgumentsOf(string command, string path)
    {
        const string Placeholder = "FILE";
        string[] words = command.Replace(path, Placeholder, StringComparison.Ordinal).Split(' ');
        IEnumerable<string> arguments = words.Skip(1).Select(word => word.Trim('"'));
        return [.. arguments.Select(argument => argument == Placeholder ? path : argument)];
    }

    private static Dictionary<string, double[]> DegenerateSeries()
    {
        static double[] FiveYears(Func<int, double> value) => [.. Enumerable.Range(0, 60).Select(value)];

        double[] airline = [.. Samples.Read("airline")["passengers"]];
        return new()
        {
            ["constant"] = Vectors.Filled(30, 7),
            ["series of zeros"] = new double[30],
            ["spike"] = FiveYears(t => t == 9 ? 1 : 0),
            ["line"] = FiveYears(t => 0.1 * (t + 1)),
            ["step"] = FiveYears(t => t < 30 ? 1 : 2),
            ["sawtooth"] = FiveYears(t => t % 12),
            ["series of three values"] = [1, 3, 2],
            ["series of one season"] = airline[..14],
            ["series of two seasons"] = airline[..24],
            ["half-missing series"] = [.. airline.Select((value, t) => t % 2 == 0 ? value : double.NaN)],
            ["short half-missing series"] = [1, double.NaN, 5, double.NaN, 2],
        };
    }
}
