using System.Text.Json.Nodes;
using Backshift.Files;
using Backshift.Tests.Support;

namespace Backshift.Tests.SavedModels;

/// <summary>
/// The files in Fixtures were saved by release 1.0.0, and must open in every later one: add files for a new version, and never change these.
/// Beside each is the JSON that the same run printed, whose forecast came from the fit itself and not from the file.
/// </summary>
public class ReleasedFormatTests
{
    private static readonly string Folder = Path.Combine(Samples.Root, "tests", "Backshift.Tests", "SavedModels", "Fixtures");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder, "*.model.json").Select(path => Path.GetFileName(path)[..^".model.json".Length]).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_released_file_opens_whole_and_forecasts_as_its_fit_did(string name)
    {
        Inference.FittedModel model = SavedModel.Load(Path.Combine(Folder, name + ".model.json"));
        JsonNode printed = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name + ".printed.json")))!;
        JsonArray expected = printed["forecast"]!.AsArray();
        Inference.Forecast forecast = model.Forecast(expected.Count);

        Assert.Equal((string?)printed["model"], model.ModelName);
        Assert.Equal(expected.Select(point => (string?)point!["time"]), forecast.Select(point => point.Time));
        Expect.Close(expected.Select(point => (double)point!["value"]!), forecast.Select(point => point.Value), 1e-9);
        Expect.Close(expected.Select(point => (double)point!["hi95"]!), forecast.Select(point => point.Intervals[1].Upper), 1e-9);
        Expect.Close(printed["coefficients"]?.AsArray().Select(row => (double?)row!["se"] ?? double.NaN) ?? [], (model as Inference.Fit)?.Coefficients.Select(c => c.StandardError) ?? [], 1e-12);
    }

    [Fact]
    public void Every_family_has_a_released_file() => Assert.Equal(
        ["arfima", "arima", "forecast", "garch", "panel", "regress", "statespace"],
        Directory.GetFiles(Folder, "*.model.json").Select(path => (string?)JsonNode.Parse(File.ReadAllText(path))!["family"]).Distinct().Order());

    [Fact]
    public void A_newer_or_damaged_file_is_refused_and_a_reformatted_one_is_not()
    {
        string text = File.ReadAllText(Path.Combine(Folder, "arima.model.json"));
        Expect.Refused(() => SavedModel.FromJson(text.Replace("\"version\":1", "\"version\":99", StringComparison.Ordinal)), "version 99");
        Expect.Refused(() => SavedModel.FromJson(text.Replace("\"drift\":false", "\"drift\":true", StringComparison.Ordinal)), "checksum");
        Expect.Refused(() => SavedModel.FromJson(text[..^20]), "damaged");
        Assert.Equal(SavedModel.FromJson(text).ToString(), SavedModel.FromJson(JsonNode.Parse(text)!.ToJsonString(new() { WriteIndented = true })).ToString());
    }
}
