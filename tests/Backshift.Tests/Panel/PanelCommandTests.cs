using System.Text.Json.Nodes;
using Backshift.Tests.Support;
using static Backshift.Tests.Panel.Panels;

namespace Backshift.Tests.Panel;

public sealed class PanelCommandTests
{
    private static readonly string StatesFile = Samples.Classic("state-production");
    private static readonly string[] ToOrigin = ["--to", "1984"];
    private static readonly string[] TwoYears = ["--horizon", "2"];
    private static readonly string[] Model = [ShortProduction, "--id", "state", "--errors", "ar1"];
    private static readonly string[] Command = ["panel", StatesFile, .. Model, .. ToOrigin];

    [Fact]
    public void The_command_reports_and_lists_the_effects()
    {
        using var scratch = new Scratch();
        string report = scratch.File("fit.html");

        JsonNode fit = Tool.Json([.. Command, "--unit-effects", "--report", report]);

        Assert.Equal(48, fit["effects"]!.AsArray().Count);
        Assert.Contains("Unit effects", File.ReadAllText(report), StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_unit_forecasts_from_its_own_rows()
    {
        using var scratch = new Scratch();
        string model = scratch.File("ohio.json");
        JsonNode fit = Tool.Json([.. Command, "--unit", "OHIO", .. TwoYears, "--save", model]);
        IEnumerable<string> lines = File.ReadLines(StatesFile).Where(IsHeaderOrOhio);
        string ohio = scratch.File("ohio.csv", string.Join('\n', lines));

        JsonNode loaded = Tool.Json(["forecast", ohio, .. ToOrigin, "--model", model, .. TwoYears]);

        Assert.Equal(ForecastOf(fit), ForecastOf(loaded));

        static bool IsHeaderOrOhio(string line, int index) =>
            index == 0 || line.StartsWith("OHIO", StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_panel_forecasts_each_unit()
    {
        using var scratch = new Scratch();
        string model = scratch.File("all.json");
        JsonNode ohio = Tool.Json([.. Command, "--unit", "OHIO", .. TwoYears]);
        Tool.Json([.. Command, "--save", model]);

        string[] forecast = ["forecast", StatesFile, "--id", "state", .. ToOrigin, "--model", model, .. TwoYears];
        string output = Tool.Run([.. forecast, "--format", "json"]).Output;

        IEnumerable<JsonNode> units = output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!);
        Assert.Equal(ForecastOf(ohio), ForecastOf(units.Single(unit => (string?)unit["id"] == "OHIO")));
    }

    [Fact]
    public void A_forecast_needs_a_unit_that_exists()
    {
        Tool.Refuses("needs --unit", [.. Command, .. TwoYears]);
        Tool.Refuses("'OHIO'", [.. Command, "--unit", "OHI"]);
    }

    private static string ForecastOf(JsonNode result) => result["forecast"]!.ToJsonString();
}
