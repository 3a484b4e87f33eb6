using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Panel;

/// <summary>Peer values are from plm 2.6-2, and the printed ones from Greene's Econometric Analysis.</summary>
public sealed class PanelEstimatorTests
{
    [Fact]
    public void Fixed_effects_with_AR1_errors_give_the_printed_table()
    {
        const string Formula = "log(gsp) ~ log(pc) + log(hwy) + log(water) + log(util) + log(emp) + unemp";
        PanelFit fit = new PanelModel(Formula) { Errors = new(1) }.Fit(States);

        Expect.Close([0.04041, -0.05831, 0.04934, -0.07459, 1.0534, -0.002924, 0.717897], fit.Estimates(), 1e-4);
        Expect.Close([0.02383, 0.06101, 0.02098, 0.02759, 0.03677, 0.000817], fit.StandardErrors()[..^1], 5e-4);
        Assert.Equal(48 * 16, fit.ObservationCount);
        Assert.Equal(WarningCode.Biased, Assert.Single(fit.Warnings).Code);
    }

    [Fact]
    public void Unbalanced_random_effects_are_those_of_plm()
    {
        PanelFit fit = (Employment with { Effects = PanelEffects.Random }).Fit(Firms);

        Expect.Close([2.454466308511, -0.342836313443, 0.695219336564], fit.Estimates(), 1e-10);
        Expect.Close(0.1646843174772, fit.Coefficients[0].StandardError, 1e-9);
        Expect.Close(0.283651137481, fit.EffectVariance, 1e-9);
        Expect.Close(0.315659191008, fit.UnitEffects[0].Effect, 1e-9);
        Expect.Close(25.2716581597, fit.Statistic(new Hausman()), 1e-9);
    }

    [Fact]
    public void Robust_errors_and_effects_are_those_of_plm()
    {
        PanelFit fit = Employment.Fit(Firms);
        PanelFit clustered = fit.WithCovariance(CovarianceKind.Cluster);
        PanelFit driscollKraay = fit.WithCovariance(new(CovarianceKind.DriscollKraay) { Lags = 2 });

        Expect.Close([0.1162779224072, 0.0449175114574], clustered.StandardErrors(), 1e-10);
        Expect.Close([0.1553848266085, 0.0367390196729], driscollKraay.StandardErrors(), 1e-10);
        Expect.Close(2.80414820474, fit.UnitEffects[0].Effect, 1e-10);
    }

    [Theory]
    [InlineData(PanelEffects.Fixed)]
    [InlineData(PanelEffects.Pooled)]
    [InlineData(PanelEffects.Random)]
    public void Prais_Winsten_is_exact_GLS_across_gaps(PanelEffects effects)
    {
        const double Rho = 0.6;
        PanelModel model = Simple with { Effects = effects, Method = RegressionMethod.PraisWinsten, Rho = Rho };
        PanelFit fit = model.Fit(Gappy.Table());

        Matrix<double> covariance = Gappy.ByDistance(lag => Math.Pow(Rho, lag) / (1 - (Rho * Rho)));
        if (effects == PanelEffects.Random)
        {
            double ratio = fit.EffectVariance!.Value / fit.Estimate.Components!.ErrorVariance;
            Assert.True(ratio > 0);
            covariance += Gappy.ByDistance(_ => ratio);
        }

        Matrix<double> x = effects == PanelEffects.Fixed ? Gappy.XAndDummies : Gappy.ConstantAndX;
        int count = effects == PanelEffects.Fixed ? 1 : 2;
        var expected = DenseGls.Fit(x, Gappy.Y, covariance);
        Expect.Close(expected.Estimates.Take(count), fit.Estimates()[..count], 1e-9);
        Expect.Close(expected.StandardErrors.Take(count), fit.StandardErrors()[..count], 1e-9);
    }

    [Fact]
    public void Rho_from_differences_has_no_bias_in_a_short_panel()
    {
        Table data = DensePanel.Draw(units: 3000, periods: 5, rho: 0.6, seed: 2).Table();
        PanelFit fromDifferences = (Simple with { RhoEstimator = PanelRhoEstimator.Differences }).Fit(data);
        PanelFit fromResiduals = (Simple with { Errors = new(1) }).Fit(data);

        Coefficient rho = fromDifferences.Coefficients["ar1"];
        Expect.Close(0.6, rho.Estimate, relative: 0, absolute: 3 * rho.StandardError);
        Assert.InRange(fromResiduals.Coefficients["ar1"].Estimate, 0, 0.3);
    }

    [Fact]
    public void A_held_coefficient_is_a_term_on_the_left_side()
    {
        PanelModel model = Employment with { Effects = PanelEffects.Random, Errors = new(1) };
        var wage = new Dictionary<string, double> { ["log(wage)"] = -1 };
        PanelFit moved = (model with { Formula = "log(emp) + log(wage) ~ log(capital)" }).Fit(Firms);
        PanelFit held = (model with { Fixed = wage }).Fit(Firms);

        Expect.Close(moved.Coefficients["log(capital)"].Estimate, held.Coefficients["log(capital)"].Estimate, 1e-10);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(RegressionMethod.PraisWinsten)]
    public void Units_with_one_row_change_nothing_under_fixed_effects(RegressionMethod? method)
    {
        var panel = DensePanel.Draw(units: 6, periods: 8, rho: 0.3, seed: 3);
        IEnumerable<PanelRow> singles = Enumerable.Range(6, 30).Select(SingleRow);
        PanelModel model = Simple with { Covariance = CovarianceKind.Cluster, Method = method };
        PanelFit expected = model.Fit(panel.Table());

        PanelFit fit = model.Fit(new DensePanel([.. panel.Rows, .. singles]).Table());

        Assert.Equal(6 * 8, fit.ObservationCount);
        Assert.Equal(6 + 30, fit.UnitEffects.Count);
        Expect.Close(expected.Estimates(), fit.Estimates(), 1e-12);
        Expect.Close(PValues(expected), PValues(fit), 1e-9);
        Expect.Close(expected.Statistic(new PanelLm()), fit.Statistic(new PanelLm()), 1e-9);
        Assert.Equal(expected.Warnings, fit.Warnings);
        Assert.Contains("drops 30 units with one row", fit.ToString(), StringComparison.Ordinal);

        static PanelRow SingleRow(int unit) => new(unit, Time: 2, X: 0.1 * unit, Y: 5.0 - unit);

        static IEnumerable<double> PValues(Fit fit) => fit.Coefficients.Select(coefficient => coefficient.PValue);
    }
}
