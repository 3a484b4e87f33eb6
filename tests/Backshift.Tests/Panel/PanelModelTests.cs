using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Panel;

/// <summary>What holds for every kind of panel model, and what each refuses or warns of.</summary>
public sealed class PanelModelTests
{
    private static readonly PanelModel WithAr = Simple with { Errors = new(1) };

    [Theory]
    [InlineData(PanelEffects.Fixed, 1e-10, 1e10, 0)]
    [InlineData(PanelEffects.Random, 1e10, 1e-10, 0)]
    [InlineData(PanelEffects.Random, 1, 1, 1e6)]
    public void Neither_units_nor_the_order_of_rows_matter(
        PanelEffects effects,
        double xScale,
        double yScale,
        double shift
    )
    {
        var shuffled = new DensePanel([.. Gappy.Rows.OrderBy(row => row.X)]);

        Expect.Close(Results(Gappy.Table()), Results(shuffled.Table(xScale, yScale, shift)), 1e-5);

        double[] Results(Table data)
        {
            PanelFit fit = (WithAr with { Effects = effects }).Fit(data);
            FitTest[] tests =
            [
                new Wooldridge(),
                new PanelLm(),
                new PanelDurbinWatson(),
                new BaltagiLi(),
                new Hausman(),
            ];
            return [fit.Coefficients["x"].Statistic, fit.Coefficients["ar1"].Estimate, .. tests.Select(fit.Statistic)];
        }
    }

    [Fact]
    public void Neither_a_gap_nor_a_border_is_a_neighbour()
    {
        // Two units have two stretches of 10 periods each, and a third has one row.
        const int Pairs = 4 * 9;
        PanelRow[] rows = DensePanel.Draw(units: 2, periods: 30, rho: 0.5, seed: 3).Rows;
        var lone = new PanelRow(Unit: 2, Time: 5, X: 1, Y: 1);
        Table data = new DensePanel([.. rows.Where(row => row.Time is <= 10 or > 20), lone]).Table();

        PanelFit fit = WithAr.Fit(data);

        Assert.Equal(Pairs, fit.ObservationCount);
        Assert.Equal(2, fit.UnitEffects.Count);
        Warning gaps = Assert.Single(fit.Warnings, warning => warning.Code == WarningCode.MissingValues);
        Assert.Contains("2 gaps", gaps.Message, StringComparison.Ordinal);
        Assert.Equal("36 pairs", Simple.Fit(data).Test(new PanelLm()).Settings);
        Assert.Equal(Pairs, new PanelModel("diff(y) ~ lag(x,1)").Fit(data).ObservationCount);
    }

    [Fact]
    public void A_term_that_is_constant_within_units_needs_random_effects()
    {
        var model = new PanelModel("y ~ x + z");
        PanelFit random = (model with { Effects = PanelEffects.Random }).Fit(Gappy.Table());

        Expect.Refused(() => model.Fit(Gappy.Table()), "'z'", "fixed effects");
        Assert.Equal(1, random.Test(new Hausman()).DegreesOfFreedom);
    }

    [Fact]
    public void A_panel_of_the_wrong_shape_is_refused()
    {
        PanelModel random = Simple with { Effects = PanelEffects.Random };

        Expect.Refused(() => Simple.Fit(Shaped(units: 9, periods: 1)), "every unit has one");
        Expect.Refused(() => WithAr.Fit(Shaped(units: 20, periods: 2)), "3 periods");
        Expect.Refused(() => random.Fit(Shaped(units: 2, periods: 20)), "more units");

        static Table Shaped(int units, int periods) => DensePanel.Draw(units, periods, rho: 0, seed: 1).Table();
    }

    [Fact]
    public void One_series_is_refused_with_advice_to_name_the_units()
    {
        InputException refusal = Assert.Throws<InputException>(() => Simple.Fit(Samples.Read("nile")));
        Assert.Equal([new Advice(Setting.IdColumn)], refusal.Advice);
    }

    [Fact]
    public void Errors_other_than_a_stationary_AR1_are_refused()
    {
        Expect.Refused(() => (Simple with { Rho = 1 }).Fit(Gappy.Table()), "between -1 and 1");
        Expect.Refused(() => (Simple with { Errors = new(2) }).Fit(Gappy.Table()), "AR(2)");
    }

    [Theory]
    [InlineData("y ~ x + lag(y,1)", WarningCode.Biased)]
    [InlineData("2*x + z ~ x", WarningCode.ExactFit)]
    public void A_doubtful_fit_has_a_warning(string formula, WarningCode code) =>
        Assert.Contains(new PanelModel(formula).Fit(Gappy.Table()).Warnings, warning => warning.Code == code);
}
