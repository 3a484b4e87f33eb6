using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Validation;

namespace Backshift.Tests.Validation;

/// <summary>The methods that the Monte Carlo studies find poor say so, and only there.</summary>
public class SmallSampleWarningTests
{
    [Theory]
    [InlineData(CovarianceKind.Hac, 99, true)]
    [InlineData(CovarianceKind.Hac, 100, false)]
    [InlineData(CovarianceKind.HC0, 50, true)]
    [InlineData(CovarianceKind.HC3, 50, false)]
    public void The_warning_of_a_robust_covariance_comes_and_goes_with_it(
        CovarianceKind kind,
        int observations,
        bool warns
    )
    {
        var model = new RegressionModel("y ~ x");
        RegressionFit direct = (model with { Covariance = kind }).Fit(Noise(observations));
        Assert.Equal(warns, IsSmall(direct));

        RegressionFit changedTwice = model.Fit(Noise(observations)).WithCovariance(kind).WithCovariance(kind);
        Assert.Equal(direct.Warnings, changedTwice.Warnings);
        Assert.Empty(direct.WithCovariance(CovarianceKind.Classical).Warnings);
    }

    [Theory]
    [InlineData(10, 60, true, false)]
    [InlineData(40, 5, false, true)]
    public void Clusters_need_units_and_Driscoll_Kraay_needs_periods(
        int units,
        int periods,
        bool clusterWarns,
        bool driscollKraayWarns
    )
    {
        Table panel = NoisePanel(units, periods);
        var model = new PanelModel("y ~ x");
        PanelFit fit = model.Fit(panel);
        PanelFit clustered = fit.ForUnit("3").WithCovariance(CovarianceKind.Cluster);
        Assert.False(IsSmall(fit));
        Assert.Equal(clusterWarns, IsSmall(clustered));
        Assert.Equal(driscollKraayWarns, IsSmall(clustered.WithCovariance(CovarianceKind.DriscollKraay)));
        Assert.Equal("3", clustered.Unit);
        Assert.Equal(clusterWarns, IsSmall((model with { RhoEstimator = PanelRhoEstimator.Differences }).Fit(panel)));
    }

    [Theory]
    [InlineData(200, true)]
    [InlineData(600, false)]
    public void A_lagged_response_beside_AR_errors_needs_a_long_sample(int observations, bool warns)
    {
        var model = new RegressionModel("y ~ x + lag(y,1)") { Method = RegressionMethod.Ml };
        Assert.Equal(warns, IsSmall(model.Fit(Noise(observations))));
    }

    [Fact]
    public void Most_false_verdicts_on_a_unit_root_are_warned_of_and_few_true_ones()
    {
        var draw = new Draws(1);
        double[] Stationary() => draw.Arma(200, phi: 0.8);
        double[] Walk() => Draws.Cumulated(draw.Normals(200));
        double[] WalkOfMaSteps(int length) => Draws.Cumulated(draw.Arma(length, phi: 0, theta: -0.5));

        Assert.InRange(WarningsPerRejection(new Kpss(), Stationary), 0.8, 1);
        Assert.InRange(WarningsPerRejection(new Kpss(), Walk), 0, 0.2);
        Assert.InRange(WarningsPerRejection(new PhillipsPerron(), () => WalkOfMaSteps(200)), 0.8, 1);
        Assert.InRange(WarningsPerRejection(new PhillipsPerron(), Stationary), 0, 0.1);
        Assert.InRange(WarningsPerRejection(new AugmentedDickeyFuller(), () => WalkOfMaSteps(50)), 0.5, 1);
    }

    private static double WarningsPerRejection(SeriesTest test, Func<double[]> sample)
    {
        var results = Enumerable.Range(0, 200).Select(_ => test.Run(sample()));
        return results.Where(result => result.PValue < 0.05).Average(result => result.Warnings.Count);
    }

    private static Table NoisePanel(int units, int periods)
    {
        int count = units * periods;
        string[] names = [.. Enumerable.Range(0, count).Select(row => Invariant($"{row / periods}"))];
        int[] times = [.. Enumerable.Range(0, count).Select(row => row % periods)];
        var draw = new Draws(1);
        return Table.FromPanel(names, times, ("y", draw.Normals(count)), ("x", draw.Normals(count)));
    }

    private static bool IsSmall(Fit fit) => fit.Warnings.Any(warning => warning.Code == WarningCode.SmallSample);

    private static Table Noise(int observations) =>
        Draws.Table(("y", new Draws(1).Normals(observations)), ("x", new Draws(2).Normals(observations)));
}
