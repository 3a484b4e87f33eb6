using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

/// <summary>Simulations that are drawn in blocks, drawn again and written as they come.</summary>
public sealed class LongSimulationTests
{
    private static readonly ArmaProcess Process = new()
    {
        Ar = LagPolynomial.Ar([0.5, 0.3]),
        Ma = LagPolynomial.Ma([0.4], period: 12),
    };

    [Fact]
    public void A_long_path_follows_the_plain_recursion_across_its_blocks()
    {
        const int Length = 300_000;
        double[] e = [.. new double[12], .. new SeededRandom(7).Normals(Length)];
        List<double> y = [1, 2];
        for (int t = 0; t < Length; t++)
        {
            y.Add((0.5 * y[^1]) + (0.3 * y[^2]) + e[t + 12] + (0.4 * e[t]));
        }

        Simulation simulation = Process.Simulate(Length, new() { Seed = 7, InitialValues = [1, 2] });

        double[] values = [.. simulation.EnumerateValues()];
        Assert.InRange(values.Zip(y.Skip(2), (ours, plain) => Math.Abs(ours - plain)).Max(), 0, 1e-12);
        Assert.True(values.SequenceEqual(simulation.Paths[0]));
    }

    [Fact]
    public void A_stationary_start_has_no_seam_between_blocks()
    {
        double[] y = [.. Process.Simulate(20_000).EnumerateValues()];

        // Two draws give the start of the autoregression, and ten more go before the first value.
        double[] e = new SeededRandom(1).Normals(y.Length + 12);
        IEnumerable<int> periods = Enumerable.Range(2, y.Length - 2);
        Expect.Close(
            periods.Select(t => e[t + 12] + (0.4 * e[t])),
            periods.Select(t => y[t] - (0.5 * y[t - 1]) - (0.3 * y[t - 2])),
            relative: 0,
            absolute: 1e-12
        );
    }

    [Fact]
    public void What_is_written_as_it_comes_is_what_is_rendered_whole()
    {
        Simulation simulation = Process.Simulate(length: 700, new() { Paths = 3 });
        using var csv = new StringWriter();
        using var json = new StringWriter();

        simulation.WriteCsv(csv);
        simulation.WriteJson(json);

        Assert.Equal(simulation.ToCsv(), csv.ToString());
        Assert.Equal(simulation.ToJson(), json.ToString());
        Assert.EndsWith(Invariant($"3,700,{simulation.Paths[2][699]},ok\n"), csv.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Writing_stops_when_it_is_cancelled()
    {
        Simulation simulation = Process.Simulate(length: 10);
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => simulation.WriteCsv(TextWriter.Null, cancellation: cancelled));
        Assert.Throws<OperationCanceledException>(() => simulation.WriteJson(TextWriter.Null, cancelled));
    }
}
