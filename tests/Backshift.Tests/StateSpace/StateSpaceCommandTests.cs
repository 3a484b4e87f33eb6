using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class StateSpaceCommandTests
{
    private static readonly string Approval = Samples.Classic("approval");

    [Fact]
    public void Filled_values_reach_the_output()
    {
        JsonNode result = Tool.Json("statespace", Approval, "--system", "arima", "--order", "1,0,0");
        Assert.Equal(5, result["filled"]!.AsArray().Count);
    }

    [Fact]
    public void Paths_reach_the_output_with_a_row_for_each_period()
    {
        JsonNode result = Tool.Json("statespace", Approval, "--horizon", "3", "--paths", "2");
        Assert.Equal(6, result["paths"]!.AsArray().Count);
    }

    [Fact]
    public void Components_reach_the_output()
    {
        string[] asTable = ["--format", "csv", "--table", "components"];
        Tool run = Tool.Run(["statespace", Approval, "--system", "structural", "--components", .. asTable]);
        Assert.Equal(0, run.Status);
        Assert.Contains("adjusted", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--order 1,0,0", "--order needs --system arima")]
    [InlineData("--paths 5", "--paths needs --horizon")]
    [InlineData("--seed 5", "--seed needs --paths")]
    [InlineData("--components --format csv", "--components adds nothing to the main table")]
    [InlineData("--system trend", "local-trend")]
    [InlineData("--system structural", "Give its length with --period")]
    public void Options_that_cannot_take_effect_are_refused(string options, string cause) =>
        Tool.Refuses(cause, ["statespace", Samples.Classic("nile"), "flow", .. options.Split(' ')]);
}
