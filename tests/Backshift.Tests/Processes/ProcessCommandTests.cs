using System.Text.Json.Nodes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class ProcessCommandTests
{
    [Fact]
    public void Repeated_factors_are_multiplied()
    {
        JsonNode airline = Tool.Json("process", "--ma", "-0.4", "--ma", "-0.6@12");
        double atLag13 = (double)airline["correlogram"]![12]!["acf"]!;
        Expect.Close(0.24 / (1.16 * 1.36), atLag13, 1e-12);
    }

    [Fact]
    public void Processes_are_added()
    {
        JsonNode sum = Tool.Json("process", "--ar", "0.5", "--plus", "sigma2=2");
        Expect.Close((1 / 0.75) + 2, (double)sum["statistics"]!["variance"]!, 1e-12);
    }

    [Fact]
    public void A_seed_repeats_its_draws_and_another_command_can_read_them()
    {
        string[] simulate = ["simulate", "--ar", "0.5", "--length", "300"];
        string drawn = Tool.Run([.. simulate, "--seed", "7"]).Output;

        Assert.Equal(drawn, Tool.Run([.. simulate, "--seed", "7"]).Output);
        Assert.NotEqual(drawn, Tool.Run(simulate).Output);
        string identified = Tool.Pipe(drawn, "identify", "-", "--format", "json").Output;
        Assert.Equal(300, (int)JsonNode.Parse(identified)!["nobs"]!);
    }

    [Fact]
    public void Bad_options_are_refused_by_name()
    {
        Tool.Refuses("--past", "process", "--horizon", "2");
        Tool.Refuses("--plus takes", "process", "--plus", "phi=1");
        Tool.Refuses("limit", "simulate", "--length", "2000000000");
    }
}
