using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class SystemJsonTests
{
    /// <summary>The local level, with its noise given as a multiple of the level's shocks.</summary>
    private const string LocalLevel = """
        { "parameters": { "q": "variance", "ratio": { "kind": "real", "start": 3 } },
          "observation": [1],
          "transition": [[1]],
          "state_covariance": [["q"]],
          "noise_variance": "q * ratio^2" }
        """;

    private static readonly string Nile = Samples.Classic("nile");

    [Fact]
    public void A_system_file_with_expressions_reaches_the_maximum_of_the_built_in_model()
    {
        using var scratch = new Scratch();
        JsonNode result = Tool.Json("statespace", Nile, "flow", "--system", scratch.File("level.json", LocalLevel));

        double ratio = (double)result["coefficients"]![1]!["estimate"]!;
        Expect.Close(-632.545625103, (double?)result["statistics"]!["loglik"], 1e-9);
        Expect.Close(Math.Sqrt(15098.52 / 1469.176), Math.Abs(ratio), 1e-4);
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
    [InlineData("\"observation\": [1]", "\"observation\": [1e999]", "finite number")]
    [InlineData("{ \"parameters\"", "\"parameters\"", "not valid JSON")]
    public void A_wrong_system_file_is_refused_with_the_matrix_named(string right, string wrong, string cause) =>
        ExpectRefused(LocalLevel.Replace(right, wrong, StringComparison.Ordinal), cause);

    [Theory]
    [InlineData("\"stationary\"", "unit circle")]
    [InlineData("""{ "mean": [0], "covariance": [[-1]] }""", "start covariance")]
    public void A_wrong_start_is_refused_with_its_cause(string start, string cause) =>
        ExpectRefused($"{{ \"start\": {start}, {LocalLevel[1..]}", cause);

    [Fact]
    public void The_sample_system_nests_the_local_level()
    {
        string system = Path.Combine(Samples.Root, "data", "systems", "level-and-cycle.json");
        JsonNode result = Tool.Json("statespace", Nile, "flow", "--system", system);
        Assert.InRange((double)result["statistics"]!["loglik"]!, -632.5456, -625);
    }

    private static void ExpectRefused(string system, string cause)
    {
        using var scratch = new Scratch();
        Tool.Refuses(cause, "statespace", Nile, "flow", "--system", scratch.File("wrong.json", system));
    }
}
