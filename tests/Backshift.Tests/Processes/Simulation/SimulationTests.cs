using Backshift.Data;
using Backshift.Processes;
using Backshift.Tests.Support;

namespace Backshift.Tests.Processes;

public class SimulationTests
{
    [Theory]
    [InlineData(0.95, 0.5, 0)]
    [InlineData(0, 0, 0.4)]
    [InlineData(0.5, -1, -0.3)]
    [InlineData(0.9999, 0, 0.2)]
    public void Simulated_paths_have_the_stationary_covariances_from_the_first_value(double ar, double ma, double d)
    {
        var process = new ArmaProcess
        {
            Ar = LagPolynomial.Ar([ar]) * LagPolynomial.Ar([1, -0.5]),
            Ma = LagPolynomial.Ma([ma]),
            Fractional = d,
            InnovationVariance = 3,
            Mean = 5,
        };
        double[] expected = process.Autocovariances(3);

        IReadOnlyList<Series> paths = process.Simulate(length: 4, new() { Paths = 8000 }).Paths;

        double WithFirst(int lag) => paths.Average(path => (path[0] - process.Mean) * (path[lag] - process.Mean));
        Expect.Close(expected, Enumerable.Range(0, 4).Select(WithFirst), relative: 0, absolute: 0.06 * expected[0]);
        double varianceOfChange = paths.Average(path => Math.Pow(path[3] - path[2], 2));
        Expect.Close(2 * (expected[0] - expected[1]), varianceOfChange, 0.06);
    }

    [Fact]
    public void Initial_values_and_drift_continue_the_recursion()
    {
        var noiseless = new ArmaProcess(ar: [0.5, 0.25]) { InnovationVariance = 1e-30, Mean = 1 };
        ArmaProcess walk = noiseless with { Ar = LagPolynomial.Ar([1]) };

        Expect.Close([5.0, 4.5], noiseless.Simulate(2, new() { InitialValues = [5, 7] }).Paths[0], 1e-12);
        Expect.Close([102.0, 104], walk.Simulate(2, new() { InitialValues = [100], Drift = 2 }).Paths[0], 1e-12);
        Expect.Refused(() => noiseless.Simulate(2, new() { InitialValues = [1] }), "2 initial values");
    }

    [Fact]
    public void A_path_that_overflows_is_refused() =>
        Expect.Refused(() => new ArmaProcess(ar: [2]).Simulate(2000), "largest double");
}
