using System.Text.Json.Nodes;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.LongMemory;

public class MemoryTests
{
    private static readonly double[] Nile = [.. Samples.Read("nile")["flow"]];

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_log_periodogram_estimate_equals_that_of_R(double scale)
    {
        // fracdiff 1.5.2: fdGPH(x).
        Coefficient d = MemoryEstimates.LogPeriodogram(Vectors.Scaled(Nile, scale));
        Expect.Close([0.389624745486, 0.293559200484], [d.Estimate, d.StandardError], 1e-10);
    }

    [Fact]
    public void The_local_Whittle_estimate_minimises_its_objective()
    {
        double[] periodogram = Fourier.Periodogram(Nile);
        int[] lowest = [.. Enumerable.Range(1, 25)];
        double Objective(double d) => Math.Log(lowest.Average(j => Math.Pow(j, 2 * d) * periodogram[j])) - (2 * d * lowest.Average(j => Math.Log(j)));
        Expect.Close(Enumerable.Range(0, 10_000).Select(i => i / 1e4).MinBy(Objective), MemoryEstimates.LocalWhittle(Nile, 25).Estimate, 0, 1e-4);
    }

    [Fact]
    public void Both_estimates_are_centred_and_their_standard_errors_are_honest()
    {
        double[][] samples = [.. Enumerable.Range(0, 300).Select(seed => FractionalDifference.Apply(new SeededRandom(seed).Normals(512), -0.2))];
        foreach (Coefficient[] estimates in (Coefficient[][])[Array.ConvertAll(samples, y => MemoryEstimates.LogPeriodogram(y)), Array.ConvertAll(samples, y => MemoryEstimates.LocalWhittle(y))])
        {
            Expect.Close(0.2, estimates.Average(d => d.Estimate), 0, 0.03);
            Expect.Close(estimates[0].StandardError, Math.Sqrt(estimates.Average(d => Math.Pow(d.Estimate - 0.2, 2))), 0.12);
        }
    }

    [Fact]
    public void Series_that_give_no_estimate_are_refused_and_doubtful_ones_are_marked()
    {
        Expect.Refused(() => MemoryEstimates.LocalWhittle(Vectors.Filled(50, 3)), "constant");
        Expect.Refused(() => MemoryEstimates.LogPeriodogram([1, 2, 3]), "at least 9");
        Expect.Refused(() => MemoryEstimates.LogPeriodogram(Nile, 50), "frequencies");
        Assert.Contains("difference", MemoryEstimates.LocalWhittle(Samples.Cumulate(new SeededRandom(1).Normals(2000))).Caveat, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(-0.3)]
    [InlineData(1)]
    [InlineData(1.7)]
    [InlineData(-2)]
    public void A_fractional_difference_is_the_binomial_sum_and_can_be_undone(double d)
    {
        double[] weights = [.. Nile.Select((_, j) => Enumerable.Range(1, j).Aggregate(1.0, (product, k) => product * (k - 1 - d) / k))];
        double[] differences = FractionalDifference.Apply(Nile, d);
        Expect.Close(Polynomials.Multiply(weights, Nile)[..Nile.Length], differences, 1e-11, 1e-9);
        Expect.Close(Nile, FractionalDifference.Apply(differences, -d), 1e-10);
    }

    [Fact]
    public void The_command_differences_about_the_mean_as_R_does()
    {
        // fracdiff 1.5.2: diffseries(x, 0.36).
        JsonNode series = Tool.Json("fracdiff", Samples.Classic("nile"), "flow", "--fractional", "0.36")["series"]!;
        Expect.Close([200.65, 168.416, -75.0280866532], ((int[])[0, 1, 99]).Select(t => (double)series[t]!["value"]!), 1e-10);
        Tool.Refuses("1948-Q3", "fracdiff", Samples.Classic("approval"));
    }
}
