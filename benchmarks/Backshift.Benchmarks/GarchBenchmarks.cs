using Backshift.Data;
using Backshift.Files;
using Backshift.Volatility;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// Fits with their default standard errors. Run from the repository root; benchmarks/peers/garch.inp times gretl on the
/// first.
/// </summary>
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
