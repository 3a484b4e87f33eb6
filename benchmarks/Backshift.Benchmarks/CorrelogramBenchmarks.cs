using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Processes;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// The correlogram of a million points to lag 1,000, partial autocorrelations and standard errors included.
/// </summary>
public class CorrelogramBenchmarks
{
    private Series series = null!;

    [GlobalSetup]
    public void Draw() => series = new ArmaProcess([0.5, 0.3], [0.4]).Simulate(1_000_000).Paths[0];

    [Benchmark]
    public Correlogram MillionPoints() => Correlogram.Of(series.Values, 1000);
}
