using Backshift.Data;
using Backshift.Volatility;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>Time and memory should grow in proportion to the number of returns.</summary>
public class GarchScaleBenchmarks
{
    private Series returns = new([]);

    [Params(10_000, 1_000_000)]
    public int Length { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var coefficients = new Dictionary<string, double>
        {
            ["const"] = 0,
            ["omega"] = 0.01,
            ["alpha1"] = 0.15,
            ["beta1"] = 0.8,
        };
        returns = new GarchModel { Fixed = coefficients }
            .Simulate(Length)
            .Values;
    }

    [Benchmark]
    public GarchFit Fit() => new GarchModel().Fit(returns);
}
