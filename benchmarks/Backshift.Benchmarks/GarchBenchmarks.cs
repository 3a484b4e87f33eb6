using Backshift.Data;
using Backshift.Files;
using Backshift.Volatility;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>Fits with their default standard errors. Run from the repository root; benchmarks/peers/garch.inp times gretl on the first.</summary>
public class GarchBenchmarks
{
    private readonly Table markPound = TableFile.Read("data/classic/mark-pound.csv");

    [Benchmark]
    public GarchFit MarkPound() => new GarchModel().Fit(markPound);

    [Benchmark]
    public GarchFit MarkPoundStudent() => new GarchModel { Distribution = Innovations.StudentT }.Fit(markPound);

    [Benchmark]
    public GarchFit MarkPoundGjr() => new GarchModel { Variance = VarianceFamily.Gjr }.Fit(markPound);
}

/// <summary>Time and memory should grow in proportion to the number of returns.</summary>
public class GarchScaleBenchmarks
{
    private Series returns = new([]);

    [Params(10_000, 1_000_000)]
    public int Length { get; set; }

    [GlobalSetup]
    public void Simulate() =>
        returns = new GarchModel { Fixed = new Dictionary<string, double> { ["const"] = 0, ["omega"] = 0.01, ["alpha1"] = 0.15, ["beta1"] = 0.8 } }.Simulate(Length).Values;

    [Benchmark]
    public GarchFit Fit() => new GarchModel().Fit(returns);
}
