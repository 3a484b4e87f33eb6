using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>Least squares with HAC errors on 1,000,000 rows by 10 regressors. benchmarks/peers/newey-west times the peers on the same job.</summary>
public class NeweyWestBenchmarks
{
    private const int Rows = 1_000_000;

    private readonly RegressionModel model = new("y ~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10");
    private Table table = null!;

    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        table = new Table(TimeIndex.Count(Rows), model.Formula!.ColumnNames.Select(name =>
        {
            double level = 0;
            return (name, Enumerable.Range(0, Rows).Select(_ => level = (0.5 * level) + random.NextDouble() - 0.5).ToArray());
        }));
    }

    [Benchmark]
    public RegressionFit ThirtyLags() => (model with { Covariance = Covariance.NeweyWest(30) }).Fit(table);

    [Benchmark]
    public RegressionFit QuadraticSpectral() => (model with { Covariance = new(CovarianceKind.Hac) { Kernel = HacKernel.QuadraticSpectral, AndrewsBandwidth = true } }).Fit(table);
}
