using System.Text.Json.Nodes;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.LongMemory;

public class FractionalDifferenceTests
{
    [Theory]
    [InlineData(0.4)]
    [InlineData(-0.3)]
    [InlineData(1)]
    [InlineData(1.7)]
    [InlineData(-2)]
    public void A_fractional_difference_is_the_binomial_sum_and_can_be_undone(double d)
    {
        var weights = new double[Nile.Length];
        weights[0] = 1;
        for (int k = 1; k < weights.Length; k++)
        {
            weights[k] = weights[k - 1] * (k - 1 - d) / k;
        }

        double[] differences = FractionalDifference.Apply(Nile, d);

        Expect.Close(Polynomials.Multiply(weights, Nile)[..Nile.Length], differences, 1e-11, 1e-9);
        Expect.Close(Nile, FractionalDifference.Apply(differences, -d), 1e-10);
    }

    [Fact]
    public void The_command_differences_about_the_mean_as_R_does()
    {
        JsonNode series = Tool.Json("fracdiff", Samples.Classic("nile"), "flow", "--fractional", "0.36")["series"]!;

        // fracdiff 1.5.2: diffseries(x, 0.36).
        int[] periods = [0, 1, 99];
        Expect.Close([200.65, 168.416, -75.0280866532], periods.Select(t => (double)series[t]!["value"]!), 1e-10);
    }

    [Fact]
    public void The_command_names_a_missing_value() => Tool.Refuses("1948-Q3", "fracdiff", Samples.Classic("approval"));
}
