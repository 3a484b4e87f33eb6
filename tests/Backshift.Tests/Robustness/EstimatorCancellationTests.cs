using System.Collections;
using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Panel;
using Backshift.Tests.Volatility;
using Backshift.Volatility;

namespace Backshift.Tests.Robustness;

/// <summary>
/// The routines here look at their token only inside their long loops. So one that throws on a token that is already
/// cancelled has passed it all the way down, and no clock is needed.
/// </summary>
public class EstimatorCancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);
    private static readonly Table Data = new(
        TimeIndex.Count(120),
        Draw("y", 1),
        Draw("x", 2),
        Draw("z", 3),
        Draw("w", 4)
    );
    private static readonly Table PanelData = DensePanel.Draw(8, 9, 0.3, seed: 1).Table();

    [Fact]
    public void Least_squares_stops_at_the_next_column()
    {
        using var source = new CancellationTokenSource();
        var columns = new CancellingColumns(source, cancelAt: 3);
        Assert.Throws<OperationCanceledException>(() => LeastSquares.Fit(columns, columns[0], source.Token));
        Assert.Equal(3, columns.Furthest);
    }

    [Fact]
    public void Every_regression_estimator_stops()
    {
        RegressionModel[] models =
        [
            new("y ~ x"),
            new("y ~ x | z + w"),
            new("y ~ x | z + w") { Method = RegressionMethod.Gmm },
            new("y ~ x + lag(y,1)") { Method = RegressionMethod.Hatanaka },
            new("y ~ x") { Method = RegressionMethod.PraisWinsten },
            new("y ~ x") { ErrorCovariance = Matrices.Identity(120) },
        ];
        Assert.All(models, model => AssertStops(() => model.Fit(Data, Cancelled)));
    }

    [Fact]
    public void Every_robust_covariance_stops()
    {
        Estimation estimation = new PanelModel("y ~ x") { Effects = PanelEffects.Pooled }
            .Fit(PanelData)
            .Estimation;
        foreach (CovarianceKind kind in estimation.Offered.Except([CovarianceKind.Classical]))
        {
            AssertStops(() => Covariances.Compute(estimation, kind, Cancelled));
            AssertStops(() => PartialLeverage.Concentrated(estimation, kind, Cancelled));
        }
    }

    [Fact]
    public void Every_test_that_fits_something_stops()
    {
        RegressionFit regression = new RegressionModel("y ~ x").Fit(Data);
        AssertTestsStop(regression, [new DurbinWatson(), new BreuschGodfrey(), new DurbinF(), new ModifiedBoxPierce()]);
        AssertTestsStop(regression, [new CommonFactor(), new Sims(), new ArchLm()]);
        AssertTestsStop(regression, [new White(), new RamseyReset(), new SupWald(), new Cusum()]);

        RegressionFit instrumented = new RegressionModel("y ~ x | z + w") { Covariance = CovarianceKind.Hac }.Fit(Data);
        AssertTestsStop(instrumented, [new HansenJ()]);

        PanelFit panel = new PanelModel("y ~ x").Fit(PanelData);
        AssertTestsStop(
            panel,
            [new Wooldridge(), new Hausman(), new BaltagiLi(), new PanelLm(), new PanelDurbinWatson()]
        );

        AssertTestsStop(Returns.Benchmark, [new ConstantVariance()]);
        AssertStops(() => new AugmentedDickeyFuller().Run(Data["y"].Values, Cancelled));
        AssertStops(() => Returns.Benchmark.Diagnose(Cancelled));
    }

    [Fact]
    public void Simulated_and_long_memory_forecasts_stop()
    {
        var options = new ForecastOptions { Cancellation = Cancelled };
        ArfimaFit longMemory = new ArfimaModel(0, 0) { Formula = "y" }.Fit(Data);
        AssertStops(() => longMemory.Forecast(5, options));
        AssertStops(() => Returns.Benchmark.Forecast(5, options));
        AssertStops(() => Returns.Benchmark.ForecastVolatility(5, options));
    }

    [Fact]
    public void A_fit_does_not_keep_the_token_that_it_was_made_with()
    {
        using var source = new CancellationTokenSource();
        RegressionFit fit = new RegressionModel("y ~ x | z + w").Fit(Data, source.Token);
        source.Cancel();
        Assert.NotNull(fit.WithCovariance(CovarianceKind.HC3).Test(new HansenJ()).Statistic);
    }

    private static (string, double[]) Draw(string name, int seed) => (name, new SeededRandom(seed).Normals(120));

    private static void AssertStops(Func<object> work) => Assert.Throws<OperationCanceledException>(work);

    private static void AssertTestsStop(Fit fit, FitTest[] tests) =>
        Assert.All(tests, test => AssertStops(() => test.Run(fit, Cancelled)));

    /// <summary>Ten columns, which cancel the work when a given one is read.</summary>
    private sealed class CancellingColumns(CancellationTokenSource source, int cancelAt) : IReadOnlyList<double[]>
    {
        public int Count => 10;

        public int Furthest { get; private set; }

        public double[] this[int index]
        {
            get
            {
                Furthest = Math.Max(Furthest, index);
                if (index == cancelAt)
                {
                    source.Cancel();
                }

                return new SeededRandom(index).Normals(50);
            }
        }

        public IEnumerator<double[]> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
