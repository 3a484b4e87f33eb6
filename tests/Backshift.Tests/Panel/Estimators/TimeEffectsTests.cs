using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Panel.Panels;

namespace Backshift.Tests.Panel;

public sealed class TimeEffectsTests
{
    private static readonly PanelModel TwoWay = Simple with { TimeEffects = true };
    private static readonly DensePanel Unbalanced = DensePanel.Draw(
        units: 30,
        periods: 7,
        rho: 0.5,
        seed: 2,
        missing: 0.2
    );

    [Fact]
    public void Two_way_fixed_effects_are_those_of_plm_2_6()
    {
        Coefficient wage = (Employment with { TimeEffects = true }).Fit(Firms).Coefficients[0];

        Expect.Close([-0.273148228422, 0.0551503490073], [wage.Estimate, wage.StandardError], 1e-10);
    }

    [Theory]
    [InlineData(PanelEffects.Fixed, null, null)]
    [InlineData(PanelEffects.Pooled, null, null)]
    [InlineData(PanelEffects.Random, null, null)]
    [InlineData(PanelEffects.Fixed, RegressionMethod.PraisWinsten, null)]
    [InlineData(PanelEffects.Pooled, RegressionMethod.PraisWinsten, null)]
    [InlineData(PanelEffects.Random, RegressionMethod.PraisWinsten, null)]
    [InlineData(PanelEffects.Fixed, null, "w")]
    [InlineData(PanelEffects.Pooled, null, "w")]
    public void Absorbed_effects_give_what_their_dummies_do(
        PanelEffects effects,
        RegressionMethod? method,
        string? weights
    )
    {
        Table data = TableOf(Unbalanced.Rows);
        PanelModel model = TwoWay with { Effects = effects, Method = method, Weights = weights, Unit = "u3" };

        PanelFit absorbed = model.Fit(data);
        PanelFit dummies = (model with { TimeEffects = false, Formula = "y ~ x + factor(period)" }).Fit(data);

        AssertSameSlope(dummies, absorbed);
        AssertSameSlope(
            dummies.WithCovariance(CovarianceKind.Cluster),
            absorbed.WithCovariance(CovarianceKind.Cluster)
        );
        Expect.CloseOrBothNaN(dummies.Residuals.Values.ToArray(), absorbed.Residuals.Values.ToArray(), 1e-8, 1e-10);
        Expect.Close(dummies.Statistic(new Wooldridge()), absorbed.Statistic(new Wooldridge()), 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Period_effects_by_group_are_those_of_dummies_with_one_period_as_the_base(bool timeEffects)
    {
        const string Cells = "factor(industry<2):factor(period)";
        Table data = TableOf(Unbalanced.Rows);
        var model = new PanelModel($"y ~ x + {Cells}") { TimeEffects = timeEffects };
        var byHand = new PanelModel("y ~ x + factor(period) + factor(9+(period-3)*(industry<2))");
        PanelModel explained = model with { Formula = $"y ~ I((industry<2)*period) + {Cells}" };

        AssertSameSlope(byHand.Fit(data), model.Fit(data));
        Expect.Refused(() => explained.Fit(data), "collinear");
    }

    [Fact]
    public void The_wooldridge_test_warns_of_few_units()
    {
        IReadOnlyList<Warning> few = TwoWay.Fit(TableOf(Gappy.Rows)).Test(new Wooldridge()).Warnings;

        Assert.Equal(WarningCode.SmallSample, Assert.Single(few).Code);
        Assert.Empty((Production with { TimeEffects = true }).Fit(States).Test(new Wooldridge()).Warnings);
    }

    [Fact]
    public void After_Cochrane_Orcutt_each_period_that_is_left_has_an_effect()
    {
        Table data = TableOf(DensePanel.Draw(units: 6, periods: 7, rho: 0.5, seed: 3).Rows);
        var byHand = new PanelModel("y - 0.5*lag(y,1) ~ I(x - 0.5*lag(x,1))") { TimeEffects = true, Unit = "u1" };

        PanelFit fit = (TwoWay with { Rho = 0.5, Unit = "u1" }).Fit(data);

        Expect.Close(byHand.Fit(data).StandardErrors()[0], fit.StandardErrors()[0], 1e-10);
        Expect.Close(byHand.Fit(data).Residuals.Values.ToArray(), fit.Residuals.Values[1..].ToArray(), 1e-9);
    }

    [Fact]
    public void A_panel_in_two_parts_has_one_effect_fewer()
    {
        Table data = TableOf(Array.FindAll(Unbalanced.Rows, row => row.Unit < 15 == row.Time <= 3));
        var dummies = new PanelModel("y ~ x + pulse(2) + pulse(3) + pulse(5) + pulse(6) + pulse(7)");

        AssertSameSlope(dummies.Fit(data), TwoWay.Fit(data));
    }

    [Fact]
    public void A_long_chain_of_short_units_is_solved_and_a_sum_of_effects_is_refused()
    {
        PanelRow[] square = DensePanel.Draw(units: 150, periods: 3, rho: 0, seed: 4).Rows;
        Table chain = TableOf(Array.ConvertAll(square, row => row with { Time = row.Time + row.Unit }));

        AssertSameSlope(new PanelModel("y ~ x + factor(period)").Fit(chain), TwoWay.Fit(chain));
        Expect.Refused(() => (TwoWay with { Formula = "y ~ x + I(period^2 - industry)" }).Fit(chain), "collinear");
    }

    [Fact]
    public void Unit_effects_count_in_the_clustered_factor_only_where_clusters_split_units()
    {
        Table data = TableOf(DensePanel.Draw(units: 12, periods: 5, rho: 0, seed: 5).Rows);
        PanelFit within = Simple.Fit(data);
        PanelFit dummies = new PanelModel("y ~ x + factor(unit)") { Effects = PanelEffects.Pooled }.Fit(data);
        static double Variance(Fit fit, string column) =>
            Math.Pow(fit.WithCovariance(Covariance.ClusteredBy(column)).Coefficients["x"].StandardError, 2);

        Expect.Close(Variance(dummies, "period"), Variance(within, "period"), 1e-10);
        Expect.Close(Variance(dummies, "industry") * (60 - 13) / (60 - 1), Variance(within, "industry"), 1e-10);
    }

    [Fact]
    public void A_saved_fit_keeps_its_coefficients_and_has_no_forecasts()
    {
        PanelFit fit = (TwoWay with { Effects = PanelEffects.Pooled, Unit = "u3" }).Fit(TableOf(Unbalanced.Rows));

        AssertSameSlope(fit, fit.Reloaded());
        Expect.Refused(() => fit.Reloaded().Forecast(1), "later periods are not known");
        Expect.Refused(() => fit.Append(TableOf(Unbalanced.Rows)), "later periods are not known");
        Assert.Null(fit.Test(new BaltagiLi()).Statistic);
    }

    [Fact]
    public void Units_of_different_lengths_need_times()
    {
        Table undated = Samples.Read("uk-employment", new() { IdColumn = "firm", TimeColumn = "none" });

        Expect.Refused(() => (Employment with { TimeEffects = true }).Fit(undated), "the time of each row");
    }

    [Fact]
    public void Weighted_fixed_effects_are_the_weighted_regression_on_dummies()
    {
        PanelRow[] rows = DensePanel.Draw(units: 5, periods: 8, rho: 0, seed: 6).Rows;
        Table panel = TableOf(rows);
        var stacked = new Table(TimeIndex.Count(rows.Length), ColumnsOf(rows));

        PanelFit fit = (Simple with { Weights = "w" }).Fit(panel);
        PanelFit pooled = (Simple with { Weights = "w", Effects = PanelEffects.Pooled }).Fit(panel);

        AssertSameSlope(new RegressionModel("y ~ x + factor(unit)") { Weights = "w" }.Fit(stacked), fit);
        Expect.Close(
            new RegressionModel("y ~ x") { Weights = "w" }
                .Fit(stacked)
                .LogLikelihood!.Value,
            pooled.LogLikelihood,
            1e-10
        );
        Assert.Null(fit.Test(new PanelDurbinWatson()).Statistic);
        Expect.Refused(() => (Simple with { Weights = "w", Effects = PanelEffects.Random }).Fit(panel), "no weights");
        Expect.Refused(() => (Simple with { Weights = "w", Rho = 0.5 }).Fit(panel), "no weights");
    }

    [Fact]
    public void A_weighted_unit_forecasts_with_the_variance_of_its_next_weight_and_of_its_effect()
    {
        PanelRow[] rows = DensePanel.Draw(units: 5, periods: 8, rho: 0, seed: 6).Rows;
        PanelFit fit = (Simple with { Weights = "w", Unit = "u0" }).Fit(TableOf(rows).Between(null, "7"));
        double variance = fit.InnovationVariance * ((1 / WeightOf(rows[7])) + (1 / rows[..7].Sum(WeightOf)));

        Interval limits = fit.Reloaded().Forecast(1)[0].Intervals[^1];

        Expect.Close(2 * 1.959963984540054 * Math.Sqrt(variance), limits.Upper - limits.Lower, 1e-9);
    }

    private static void AssertSameSlope(Fit expected, Fit actual)
    {
        Expect.Close(expected.Coefficients["x"].Estimate, actual.Coefficients["x"].Estimate, 1e-10);
        Expect.Close(expected.Coefficients["x"].StandardError, actual.Coefficients["x"].StandardError, 1e-9);
    }

    private static double WeightOf(PanelRow row) => 1 + (((3 * row.Unit) + (row.Time * row.Time)) % 7);

    private static (string Name, double[] Values)[] ColumnsOf(PanelRow[] rows) =>
        [
            ("y", Array.ConvertAll(rows, row => row.Y + Math.Sin(row.Time))),
            ("x", Array.ConvertAll(rows, row => row.X + Math.Cos(row.Time))),
            ("w", Array.ConvertAll(rows, WeightOf)),
            ("period", Array.ConvertAll(rows, row => (double)row.Time)),
            ("unit", Array.ConvertAll(rows, row => (double)row.Unit)),
            ("industry", Array.ConvertAll(rows, row => row.Unit % 4.0)),
        ];

    private static Table TableOf(PanelRow[] rows) =>
        Table.FromPanel(
            Array.ConvertAll(rows, row => Invariant($"u{row.Unit}")),
            Array.ConvertAll(rows, row => row.Time),
            ColumnsOf(rows)
        );
}
