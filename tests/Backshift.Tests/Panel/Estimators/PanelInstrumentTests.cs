using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Panel.Panels;

namespace Backshift.Tests.Panel;

public sealed class PanelInstrumentTests
{
    private static readonly PanelModel Demand = new(
        "log(emp) ~ log(wage) + log(capital) | log(output) + I(output^2) + log(capital)"
    );
    private static readonly PanelModel Capital = new("log(gsp) ~ log(pcap) | log(hwy) + log(water)");

    [Theory]
    [InlineData(PanelEffects.Fixed, false, -1.34950577472, 0.337958464595)]
    [InlineData(PanelEffects.Random, false, -1.46365437046, 0.338315872697)]
    [InlineData(PanelEffects.Pooled, false, 9.07709388697, 9.98679633967)]
    [InlineData(PanelEffects.Fixed, true, 0.433939619101, 0.194721667214)]
    public void Estimates_are_those_of_plm_2_6(PanelEffects effects, bool timeEffects, double estimate, double error)
    {
        Coefficient wage = (Demand with { Effects = effects, TimeEffects = timeEffects }).Fit(Firms).Coefficients[
            "log(wage)"
        ];

        Expect.Close([estimate, error], [wage.Estimate, wage.StandardError], 1e-7);
    }

    [Fact]
    public void The_first_stage_and_the_tests_are_those_of_the_regression_on_dummies()
    {
        Table stacked = Samples.Read("state-production", new() { TimeColumn = "none" });
        RegressionFit dummies = new RegressionModel("log(gsp) ~ log(pcap) + state | log(hwy) + log(water) + state").Fit(
            stacked
        );

        PanelFit fit = Capital.Fit(States);

        Assert.Equal("2sls", fit.Method);
        Expect.Close(dummies.FirstStages[0].F, fit.Reloaded().FirstStages[0].F, 1e-8);

        // Sargan's n R2 counts only the independent rows.
        Expect.Close(dummies.Statistic(new HansenJ()) * (816 - 48) / 816, fit.Statistic(new HansenJ()), 1e-8);
    }

    [Fact]
    public void A_clustered_J_needs_more_clusters_than_instruments()
    {
        Table twoYears = States.Between("1970", "1971");

        Assert.NotNull(Capital.Fit(twoYears).WithCovariance(CovarianceKind.Cluster).Test(new HansenJ()).Statistic);
        Assert.Null(Capital.Fit(twoYears).WithCovariance(Covariance.ClusteredBy("year")).Test(new HansenJ()).Statistic);
    }

    [Fact]
    public void A_unit_forecasts_from_the_structural_equation()
    {
        PanelFit fit = (Capital with { Unit = "OHIO" }).Fit(States.Between(null, "1985"));

        Expect.Close(fit.Forecast(1)[0].Value, fit.Reloaded().Forecast(1)[0].Value, 1e-12);
        Expect.Close(0, fit.Residuals.Values.ToArray().Sum(), 0, absolute: 1e-10);
    }

    [Fact]
    public void What_instruments_cannot_serve_is_refused_or_undefined()
    {
        Expect.Refused(() => (Capital with { Rho = 0.5 }).Fit(States), "instruments");
        Expect.Refused(() => new PanelModel("gsp ~ pcap + emp | hwy").Fit(States), "not identified");
        Expect.Refused(() => Production.Fit(States).Test(new HansenJ()), "needs instruments");
        Assert.Null(Capital.Fit(States).Test(new Hausman()).Statistic);
    }
}
