using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class StateSpaceCommandTests
{
    private const string Level = """{ "parameters": { "q": "variance", "ratio": { "kind": "real", "start": 3 } }, "observation": [1], "transition": [[1]], "state_covariance": [["q"]], "noise_variance": "q * ratio^2" }""";

    private static readonly string Nile = Samples.Classic("nile");

    [Fact]
    public void A_system_file_with_expressions_reaches_the_maximum_of_the_built_in_model()
    {
        using var scratch = new Scratch();
        JsonNode result = Tool.Json("statespace", Nile, "flow", "--system", scratch.File("level.json", Level));
        Expect.Close(-632.545625103, (double?)result["statistics"]!["loglik"], 1e-9);
        Expect.Close(Math.Sqrt(15098.52 / 1469.176), Math.Abs((double)result["coefficients"]![1]!["estimate"]!), 1e-4);
        Expect.Close(1120, (double?)result["states"]![0]!["filtered"]![0], 1e-12);
    }

    [Theory]
    [InlineData("[[1]]", "[[1, 0], [0, 1]]", "transition matrix is 2 by 2")]
    [InlineData("[[1]]", "[1]", "'transition'")]
    [InlineData("[[\"q\"]]", "[[\"-q\"]]", "state covariance is not a covariance")]
    [InlineData("[[\"q\"]]", "[[\"r\"]]", "'state_covariance'")]
    [InlineData("\"q * ratio^2\"", "1", "'ratio' stands in no matrix")]
    [InlineData("\"transition\"", "\"transtion\"", "The nearest is 'transition'")]
    [InlineData("\"real\"", "\"positive\"", "kind of parameter")]
    [InlineData("\"observation\": [1]", "\"observation\": [1], \"start\": \"stationary\"", "unit circle")]
    [InlineData("\"observation\": [1]", "\"observation\": [1], \"start\": { \"mean\": [0], \"covariance\": [[-1]] }", "start covariance")]
    [InlineData("\"observation\": [1]", "\"observation\": [1e999]", "finite number")]
    [InlineData("{ \"parameters\"", "\"parameters\"", "not valid JSON")]
    public void A_wrong_system_file_is_refused_with_the_matrix_named(string right, string wrong, string cause)
    {
        using var scratch = new Scratch();
        Tool.Refuses(cause, "statespace", Nile, "flow", "--system", scratch.File("wrong.json", Level.Replace(right, wrong, StringComparison.Ordinal)));
    }

    [Fact]
    public void The_sample_system_nests_the_local_level() =>
        Assert.InRange((double)Tool.Json("statespace", Nile, "flow", "--system", Path.Combine(Samples.Root, "data", "systems", "level-and-cycle.json"))["statistics"]!["loglik"]!, -632.5456, -625);

    [Fact]
    public void Components_filled_values_and_paths_reach_the_output()
    {
        string approval = Samples.Classic("approval");
        Assert.Equal(5, Tool.Json("statespace", approval, "--system", "arima", "--order", "1,0,0")["filled"]!.AsArray().Count);
        Assert.Equal(6, Tool.Json("statespace", approval, "--horizon", "3", "--paths", "2")["paths"]!.AsArray().Count);
        Assert.Contains("adjusted", Tool.Run("statespace", approval, "--system", "structural", "--components", "--format", "csv", "--table", "components").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Options_that_would_have_no_effect_are_refused()
    {
        Tool.Refuses("--order needs --system arima", "statespace", Nile, "flow", "--order", "1,0,0");
        Tool.Refuses("--paths needs --horizon", "statespace", Nile, "flow", "--paths", "5");
        Tool.Refuses("--seed needs --paths", "statespace", Nile, "flow", "--seed", "5");
        Tool.Refuses("--components adds nothing to the main table", "statespace", Nile, "flow", "--components", "--format", "csv");
        Tool.Refuses("local-trend", "statespace", Nile, "flow", "--system", "trend");
    }
}
