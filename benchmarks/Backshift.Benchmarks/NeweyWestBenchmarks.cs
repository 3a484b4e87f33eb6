using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using BenchmarkDotNet.Attributes;

namespace Backshift.Benchmarks;

/// <summary>
/// Least squares with HAC errors on 1,000,000 rows by 10 regressors. benchmarks/peers/newey-west times the peers on the
/// same job.
/// </summary>
public class NeweyWestBenchmarks
{
    private const int Rows = 1_000_000;

    private readonly RegressionModel model = new("y ~ x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10");
    private Table table = null!;

    [GlobalSetup]
    public void Draw()
    {
        var random = new Random(1);
        var columns = model.Formula!.ColumnNames.Select(name => (name, Autoregression(random)));
        table = new Table(TimeIndex.Count(Rows), columns);
    }

    [Benchmark]
    public RegressionFit ThirtyLags() => Fit(Covariance.NeweyWest(lags: 30));

    [Benchmark]
    public RegressionFit QuadraticSpectral() =>
        Fit(new Covariance(CovarianceKind.Hac) { Kernel = HacKernel.QuadraticSpectral, AndrewsBandwidth = true });

    /// <summary>An AR(1) of 0.5 with uniform shocks.</summary>
    private static double[] Autoregression(Random random)
    {
        var values = new double[Rows];
        double previous = 0;
        for (int t = 0; t < Rows; t++)
        {
            values[t] = (0.5 * previous) + random.NextDouble() - 0.5;
            previous = values[t];
        }

        return values;
    }

    private RegressionFit Fit(Covariance covariance) => (model with { Covariance = covariance }).Fit(table);
}
