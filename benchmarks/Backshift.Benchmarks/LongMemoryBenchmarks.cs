using Backshift.LongMemory;
using Backshift.StateSpace;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>ARFIMA(1,d,1) with standard errors, on draws with d = 0.3, ar1 = 0.5 and ma1 = 0.3.</summary>
public class LongMemoryBenchmarks
{
    private readonly ArfimaModel model = new(1, 1);
    private double[] values = [];

    /// <summary>Draws the series.</summary>
    [GlobalSetup]
    public void Setup()
    {
        double[,] transition =
        {
            { 0.5, 1 },
            { 0, 0 },
        };
        double[,] stateCovariance =
        {
            { 1, 0.3 },
            { 0.3, 0.09 },
        };
        var arma = new StateSpaceSystem([1, 0], transition, stateCovariance, 0, InitialState.Stationary);
        values = FractionalDifference.Apply(arma.Simulate(1_000_000, seed: 1), d: -0.3);
    }

    /// <summary>The exact likelihood of 5,000 points.</summary>
    [Benchmark]
    public ArfimaFit Exact5000() => model.Fit(values.AsSpan(^5000..));

    /// <summary>Whittle's estimator on a million points.</summary>
    [Benchmark]
    public ArfimaFit WhittleMillion() => model.Fit(values);
}
