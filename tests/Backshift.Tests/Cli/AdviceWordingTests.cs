using System.Text.RegularExpressions;
using Backshift.Cli;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.Cli;

/// <summary>By whatever path the library's advice reaches a user, it names the tool's options.</summary>
public sealed class AdviceWordingTests : IDisposable
{
    private const string NoSeason = "Give --period";

    /// <summary>A random walk, in which a stationary long-memory model advises a difference.</summary>
    private static readonly double[] Walk = Samples.Cumulate(Samples.Arma(length: 300, seed: 1, ar: [], ma: []));

    private static readonly Regex LibraryNames = LibraryNamePattern();

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_setting_is_an_option_of_some_command()
    {
        string[] flags =
        [
            .. CommandRegistry.CreateAll().SelectMany(command => command.Options).Select(one => one.Name),
        ];
        foreach (Setting setting in Enum.GetValues<Setting>())
        {
            Assert.Contains(AdviceWording.AsOption(new Advice(setting)), flags);
            Assert.DoesNotContain("--", setting.Named().Text, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("Give Table.WithPeriod.")]
    [InlineData("Use CovarianceKind.Hac, or more lags.")]
    [InlineData("Difference it, with the model's Differences.")]
    public void The_search_for_the_library_s_names_finds_them(string text) => Assert.Matches(LibraryNames, text);

    [Theory]
    [InlineData(NoSeason, "arima", "--order", "0,0,0", "--seasonal", "1,0,0")]
    [InlineData(NoSeason, "regress", "y ~ season")]
    [InlineData(NoSeason, "regress", "y ~ season + lag(y,1:2)", "--criterion", "bic")]
    [InlineData("with --period", "statespace", "--system", "structural")]
    [InlineData(NoSeason, "backtest", "--using", "arima --order 0,0,0 --seasonal 1,0,0")]
    [InlineData("Leave out --drift", "arima", "--order", "0,2,0", "--drift")]
    [InlineData("Give --order with --fix", "arima", "--fix", "ar1=0")]
    public void An_error_names_the_option(string advice, string command, params string[] options) =>
        AssertAdvises(advice, ExitStatus.BadInput, [command, OneSeries(), .. options]);

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("markdown")]
    [InlineData("csv")]
    public void A_warning_names_it_in_every_format(string format) =>
        AssertAdvises("--differences", ExitStatus.Done, [.. LongMemoryFit(OneSeries()), "--format", format]);

    [Fact]
    public void A_note_names_it() => AssertAdvises("--se hac", ExitStatus.Done, ["regress", OneSeries(), "y ~ trend"]);

    [Fact]
    public void The_reason_for_passing_over_a_candidate_names_it()
    {
        Message refusal = Message.Of($"Give {Setting.Period}.");
        Candidate passedOver = new("a model", Criterion: null, refusal.Text);
        var search = new ModelSearch(InformationCriterion.Bic, [passedOver]) { Refusals = [refusal] };

        AssertInToolTerms(NoSeason, new Outcome(search.Describe).Describe().ToString());
    }

    [Fact]
    public void A_backtest_that_quotes_warnings_names_it()
    {
        string[] backtest = ["backtest", OneSeries(), "--using", "arfima --order 0,0", "--origins", "2"];
        AssertAdvises("--differences", ExitStatus.Done, backtest);
    }

    [Theory]
    [InlineData("compare")]
    [InlineData("forecast")]
    public void A_saved_model_s_warning_names_it(string command)
    {
        string data = OneSeries();
        string saved = scratch.File("model.json");
        Assert.Equal(ExitStatus.Done, Tool.Run([.. LongMemoryFit(data), "--save", saved]).Status);

        string[] args = command == "compare" ? [command, saved] : [command, data, "--model", saved];
        AssertAdvises("--differences", ExitStatus.Done, args);
    }

    [Fact]
    public void A_saved_model_s_note_names_it()
    {
        string data = OneSeries();
        string saved = scratch.File("model.json");
        string[] search = ["regress", data, "y ~ lag(y,1:3)", "--criterion", "bic", "--save", saved];

        AssertAdvises("--candidates", ExitStatus.Done, search);
        AssertAdvises("--candidates", ExitStatus.Done, ["forecast", data, "--model", saved]);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("csv")]
    public void The_reason_for_a_failed_series_names_it(string format)
    {
        string[] batch = ["regress", TwoSeries(), "y ~ season", "--id", "id", "--format", format];
        AssertAdvises(NoSeason, ExitStatus.SomeSeriesFailed, batch);
    }

    [Fact]
    public void A_pooled_result_names_it()
    {
        string[] pooled = ["backtest", TwoSeries(), "y ~ season", "--id", "id", "--using", "regress", "--pooled"];
        AssertAdvises(NoSeason, ExitStatus.SomeSeriesFailed, pooled);
    }

    [Fact]
    public void The_page_of_one_series_names_it() => AssertPageAdvises("--differences", LongMemoryFit(OneSeries()));

    [Fact]
    public void The_summary_page_of_a_batch_names_it()
    {
        AssertPageAdvises("--differences", [.. LongMemoryFit(TwoSeries()), "--id", "id", "--format", "csv"]);
        AssertPageAdvises(NoSeason, ["regress", TwoSeries(), "y ~ season", "--id", "id"]);
    }

    private static string[] LongMemoryFit(string file) => ["arfima", file, "y", "--order", "0,0"];

    /// <summary>Matches the name of any setting, and any member of a public type, as in CovarianceKind.Hac.</summary>
    private static Regex LibraryNamePattern()
    {
        IEnumerable<string> settings = Enum.GetValues<Setting>().Select(setting => Regex.Escape(setting.Named().Text));
        Type[] types = [.. typeof(Setting).Assembly.GetExportedTypes(), typeof(Backshift.Files.ReadOptions)];
        string typeNames = string.Join('|', types.Select(type => Regex.Escape(type.Name)));
        return new Regex($@"{string.Join('|', settings)}|\b({typeNames})\.[A-Z]");
    }

    private static void AssertAdvises(string advice, int status, string[] args)
    {
        Tool run = Tool.Run(args);
        Assert.True(run.Status == status, run.Error);
        AssertInToolTerms(advice, run.Output + run.Error);
    }

    private static void AssertInToolTerms(string advice, string output)
    {
        // Text is wrapped, and JSON and HTML escape an apostrophe.
        string unescaped = System.Net.WebUtility.HtmlDecode(output).Replace(@"\u0027", "'", StringComparison.Ordinal);
        string unwrapped = string.Join(' ', unescaped.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
        Assert.DoesNotMatch(LibraryNames, unwrapped);
        Assert.Contains(advice, unwrapped, StringComparison.Ordinal);
    }

    private static string Rows(string prefix) => string.Concat(Walk.Select(value => Invariant($"{prefix}{value}\n")));

    private void AssertPageAdvises(string advice, string[] args)
    {
        string page = scratch.File("page.html");
        File.Delete(page);
        Tool.Run([.. args, "--report", page]);
        AssertInToolTerms(advice, File.ReadAllText(page));
    }

    private string OneSeries() => scratch.File("one.csv", "y\n" + Rows(""));

    private string TwoSeries() => scratch.File("two.csv", "id,y\n" + Rows("a,") + Rows("b,"));
}
