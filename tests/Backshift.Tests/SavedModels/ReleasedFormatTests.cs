using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.SavedModels;

/// <summary>
/// The files in Fixtures must open in every later release: add files for a new version, and never change these. Those
/// named v2 are of format version 2, from release 1.1.0, and the rest of version 1. Beside each is what the same run
/// printed, whose forecast came from the fit itself and not from the file.
/// </summary>
public class ReleasedFormatTests
{
    private const string ModelSuffix = ".model.json";
    private const string PrintedSuffix = ".printed.json";

    private static readonly string Folder = Path.Combine(
        Samples.Root,
        "tests",
        "Backshift.Tests",
        "SavedModels",
        "Fixtures"
    );

    public static TheoryData<string> Names =>
        [.. ModelFiles.Select(path => Path.GetFileName(path)[..^ModelSuffix.Length]).Order()];

    private static string[] ModelFiles => Directory.GetFiles(Folder, "*" + ModelSuffix);

    /// <summary>The text of a file that release 1.0.0 saved, in version 1 of the format.</summary>
    private static string FirstVersionText => File.ReadAllText(Path.Combine(Folder, "arima" + ModelSuffix));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_released_file_opens_whole_and_forecasts_as_its_fit_did(string name)
    {
        JsonNode printed = ReadJson(Path.Combine(Folder, name + PrintedSuffix));
        JsonArray expected = (printed["forecast"] ?? printed["forecasts"]![0]!["forecast"])!.AsArray();

        FittedModel model = SavedModel.Load(Path.Combine(Folder, name + ModelSuffix));
        Forecast forecast = model.ForecastOfResponse(expected.Count);

        Assert.Equal((string?)printed["model"], model.ModelName);
        Assert.Equal(expected.Select(point => (string?)point!["time"]), forecast.Select(point => point.Time));
        Expect.Close(Numbers(expected, "value"), forecast.Select(point => point.Value), 1e-9);
        Expect.Close(Numbers(expected, "hi95"), forecast.Select(point => point.Intervals[1].Upper), 1e-9);
        AssertSameStandardErrors(printed["coefficients"]?.AsArray() ?? [], model);
    }

    [Fact]
    public void Every_family_has_a_released_file_of_the_present_version()
    {
        IEnumerable<JsonNode> present = ModelFiles.Select(ReadJson).Where(file => (int?)file["version"] == 2);
        IEnumerable<string?> families = present.Select(file => (string?)file["family"]).Distinct().Order();
        Assert.Equal(ModelFamilies.All.Select(family => family.Name).Order(), families);
    }

    [Fact]
    public void A_released_file_of_many_series_gives_the_subtotals_that_its_run_printed()
    {
        Tool run = Tool.Run(
            "forecast",
            Path.Combine(Samples.Root, "data", "examples", "regional-sales.csv"),
            "--id=region,product",
            "--where=product=coffee",
            "--subtotals",
            "--horizon=3",
            "--format=csv",
            "--model=" + Path.Combine(Folder, "v2-subtotals.models.jsonl")
        );

        Assert.True(run.Status == 0, run.Error);
        string[][] expected = CsvRows(File.ReadAllText(Path.Combine(Folder, "v2-subtotals.printed.csv")));
        string[][] found = CsvRows(run.Output);
        Assert.Equal(expected.Select(row => row[..2]), found.Select(row => row[..2]));
        Expect.Close(expected.SelectMany(Forecasts), found.SelectMany(Forecasts), 1e-9);

        static string[][] CsvRows(string text) => [.. text.Trim().Split('\n').Skip(1).Select(line => line.Split(','))];

        // The median, the mean and the four limits follow the id and the time.
        static IEnumerable<double> Forecasts(string[] row) =>
            row.Skip(2).Take(6).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_model_of_version_1_is_saved_again_as_version_2()
    {
        FittedModel model = SavedModel.FromJson(FirstVersionText);
        string saved = SavedModel.ToJson(model);

        Assert.Equal(2, (int?)JsonNode.Parse(saved)!["version"]);
        Assert.Equal(model.ToString(), SavedModel.FromJson(saved).ToString());
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":3", "version 3, and this release reads up to version 2")]
    [InlineData("\"version\":1", "\"version\":99", "version 99")]
    [InlineData("\"drift\":false", "\"drift\":true", "checksum")]
    [InlineData("\"family\":\"arima\"", "\"family\":\"other\"", "'family' is absent or invalid")]
    public void A_newer_or_altered_file_is_refused(string original, string altered, string cause)
    {
        string text = FirstVersionText.Replace(original, altered, StringComparison.Ordinal);
        Expect.Refused(() => SavedModel.FromJson(text), cause);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Expect.Refused(() => SavedModel.FromJson(FirstVersionText[..^20]), "damaged");

    [Fact]
    public void A_reformatted_file_opens()
    {
        var options = new JsonSerializerOptions { WriteIndented = true };
        string indented = JsonNode.Parse(FirstVersionText)!.ToJsonString(options);
        Assert.Equal(SavedModel.FromJson(FirstVersionText).ToString(), SavedModel.FromJson(indented).ToString());
    }

    private static JsonNode ReadJson(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private static IEnumerable<double> Numbers(JsonArray rows, string key) => rows.Select(row => (double)row![key]!);

    /// <summary>The automatic forecast has no coefficients, and a fixed coefficient has no standard error.</summary>
    private static void AssertSameStandardErrors(JsonArray printed, FittedModel model)
    {
        Coefficient[] coefficients = model is Fit fit ? [.. fit.Coefficients] : [];
        Assert.Equal(printed.Count, coefficients.Length);
        foreach ((JsonNode? row, Coefficient coefficient) in printed.Zip(coefficients))
        {
            var expected = (double?)row!["se"];
            if (expected is null)
            {
                Assert.True(double.IsNaN(coefficient.StandardError), coefficient.Name);
            }
            else
            {
                Expect.Close(expected.Value, coefficient.StandardError, 1e-12);
            }
        }
    }
}
