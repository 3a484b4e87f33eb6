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
    public void The_warning_of_a_robust_covariance_comes_and_goes_with_it(CovarianceKind kind, int observations, bool warns)
    {
        var model = new RegressionModel("y ~ x");
        RegressionFit direct = (model with { Covariance = kind }).Fit(Noise(observations));
        Assert.Equal(warns, IsSmall(direct));
        Assert.Equal(direct.Warnings, model.Fit(Noise(observations)).WithCovariance(kind).WithCovariance(kind).Warnings);
        Assert.Empty(direct.WithCovariance(CovarianceKind.Classical).Warnings);
    }

    [Theory]
    [InlineData(10, 60, true, false)]
    [InlineData(40, 5, false, true)]
    public void Clusters_need_units_and_Driscoll_Kraay_needs_periods(int units, int periods, bool clusterWarns, bool driscollKraayWarns)
    {
        int[] rows = [.. Enumerable.Range(0, units * periods)];
        var draw = new Draws(1);
        Table panel = Table.FromPanel([.. rows.Select(row => Invariant($"{row / periods}"))], [.. rows.Select(row => row % periods)], ("y", draw.Normals(rows.Length)), ("x", draw.Normals(rows.Length)));
        PanelFit fit = new PanelModel("y ~ x").Fit(panel), clustered = fit.ForUnit("3").WithCovariance(CovarianceKind.Cluster);
        Assert.Equal((false, clusterWarns, driscollKraayWarns), (IsSmall(fit), IsSmall(clustered), IsSmall(clustered.WithCovariance(CovarianceKind.DriscollKraay))));
        Assert.Equal("3", clustered.Unit);
        Assert.Equal(clusterWarns, IsSmall(new PanelModel("y ~ x") { RhoEstimator = PanelRhoEstimator.Differences }.Fit(panel)));
    }

    [Theory]
    [InlineData(200, true)]
    [InlineData(600, false)]
    public void A_lagged_response_beside_AR_errors_needs_a_long_sample(int observations, bool warns) =>
        Assert.Equal(warns, IsSmall(new RegressionModel("y ~ x + lag(y,1)") { Method = RegressionMethod.Ml }.Fit(Noise(observations))));

    [Fact]
    public void Most_false_verdicts_on_a_unit_root_are_warned_of_and_few_true_ones()
    {
        var draw = new Draws(1);
        static double Warned(SeriesTest test, Func<double[]> sample) =>
            Enumerable.Range(0, 200).Select(_ => test.Run(sample())).Where(result => result.PValue < 0.05).Average(result => result.Warnings.Count);
        Assert.InRange(Warned(new Kpss(), () => draw.Arma(200, 0.8)), 0.8, 1);
        Assert.InRange(Warned(new Kpss(), () => Draws.Cumulated(draw.Normals(200))), 0, 0.2);
        Assert.InRange(Warned(new PhillipsPerron(), () => Draws.Cumulated(draw.Arma(200, 0, -0.5))), 0.8, 1);
        Assert.InRange(Warned(new PhillipsPerron(), () => draw.Arma(200, 0.8)), 0, 0.1);
        Assert.InRange(Warned(new AugmentedDickeyFuller(), () => Draws.Cumulated(draw.Arma(50, 0, -0.5))), 0.5, 1);
    }

    private static bool IsSmall(Fit fit) => fit.Warnings.Any(warning => warning.Code == WarningCode.SmallSample);

    private static Table Noise(int observations) => Draws.Table(("y", new Draws(1).Normals(observations)), ("x", new Draws(2).Normals(observations)));
}
