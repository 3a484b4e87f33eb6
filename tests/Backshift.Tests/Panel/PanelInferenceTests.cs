using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;

namespace Backshift.Tests.Panel;

/// <summary>Peer values are from plm 2.6-2, with lmtest 0.9-40's coeftest at G - 1 or T - 1 degrees of freedom.</summary>
public class PanelInferenceTests
{
    private static readonly Table States = Samples.Read("state-production", new() { IdColumn = "state" });
    private static readonly PanelModel Production = new("log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp");
    private static readonly Covariance DriscollKraay = new(CovarianceKind.DriscollKraay) { Lags = 2 };

    [Fact]
    public void Clustered_ratios_have_one_degree_of_freedom_less_than_the_clusters()
    {
        Coefficient unemployment = Production.Fit(States).WithCovariance(CovarianceKind.Cluster).Coefficients["unemp"];
        Expect.Close(0.04144406437544, unemployment.PValue, 1e-6);
        Expect.Close(-0.01038122256227, unemployment.ConfidenceInterval().Lower, 1e-6);
    }

    [Fact]
    public void Driscoll_Kraay_ratios_have_one_degree_of_freedom_less_than_the_periods()
    {
        Coefficient unemployment = (Production with { Covariance = DriscollKraay }).Fit(States).Coefficients["unemp"];
        Expect.Close(0.002650910409331, unemployment.PValue, 1e-6);
        Expect.Close(-0.008458848198097, unemployment.ConfidenceInterval().Lower, 1e-6);
    }

    [Theory]
    [InlineData(CovarianceKind.Cluster, 47)]
    [InlineData(CovarianceKind.DriscollKraay, 15)]
    [InlineData(CovarianceKind.Classical, 768 - 48 - 3)]
    public void Every_result_takes_the_degrees_of_freedom_of_the_covariance(CovarianceKind kind, int degrees)
    {
        PanelFit fitted = new PanelModel("log(gsp) ~ log(emp) + lag(unemp,0:1)").Fit(States).WithCovariance(kind);
        var loaded = (PanelFit)SavedModel.FromJson(SavedModel.ToJson(fitted));
        foreach (PanelFit fit in new[] { fitted, loaded })
        {
            AssertStudent(degrees, fit.Coefficients[1]);
            AssertStudent(degrees, fit.Derive("lag(unemp,1) / log(emp)")[0]);
            AssertStudent(degrees, fit.Multipliers[0].LongRun!);
            RestrictedFit restricted = fit.Restrict("lag(unemp,1) = 0");
            Assert.Equal(degrees, restricted.WaldF!.DenominatorDegreesOfFreedom);
            Expect.Close(fit.Coefficients["lag(unemp,1)"].PValue, restricted.WaldF.PValue, 1e-8);
            AssertStudent(kind == CovarianceKind.Classical ? degrees + 1 : degrees, restricted.Coefficients![1]);
        }

        Assert.Equal(fitted.Warnings, loaded.Warnings);
    }

    [Fact]
    public void Rho_keeps_the_degrees_of_freedom_of_its_own_variance()
    {
        Table table = DensePanel.Draw(8, 9, 0.2, seed: 1).Table();
        PanelFit clustered = new PanelModel("y ~ x") { RhoEstimator = PanelRhoEstimator.Differences }.Fit(table);
        AssertStudent(8 - 1, clustered.Coefficients["ar1"]);
        AssertStudent(8 - 1, ((Fit)SavedModel.FromJson(SavedModel.ToJson(clustered))).Coefficients["ar1"]);

        PanelFit classical = new PanelModel("y ~ x") { Errors = new(1), Covariance = CovarianceKind.Cluster }.Fit(table);
        AssertStudent(64 - 8 - 1, classical.Coefficients["ar1"]);
    }

    [Fact]
    public void A_model_saved_without_the_clusters_degrees_of_freedom_says_so()
    {
        Saved saved = Production.Fit(States).WithCovariance(CovarianceKind.Cluster).ForUnit("OHIO").Save();
        ((JsonObject)saved.Json["inference"]!).Remove("covariance_df");
        Warning warning = Assert.Single(PanelFit.Load(new Saved((JsonObject)JsonNode.Parse(saved.Json.ToJsonString())!)).Warnings);
        Assert.Equal(WarningCode.InvalidTest, warning.Code);
    }

    [Fact]
    public void As_many_restrictions_as_clusters_cannot_be_tested()
    {
        Table table = DensePanel.Draw(3, 20, 0, seed: 2).Table();
        PanelFit fit = new PanelModel("y ~ lag(x,0:2)") { Covariance = CovarianceKind.Cluster }.Fit(table);
        RestrictedFit restricted = fit.Restrict(fit.Coefficients.Select(coefficient => $"{coefficient.Name} = 0"));
        Assert.Null(restricted.Wald.Statistic);
        Assert.Null(restricted.LagrangeMultiplier!.Statistic);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Backshift.Regression.RegressionMethod.PraisWinsten)]
    public void Units_with_one_row_change_nothing_under_fixed_effects(Backshift.Regression.RegressionMethod? method)
    {
        DensePanel panel = DensePanel.Draw(6, 8, 0.3, seed: 3);
        DensePanel padded = new([.. panel.Rows, .. Enumerable.Range(6, 30).Select(unit => (unit, 2, 0.1 * unit, 5.0 - unit))]);
        PanelModel model = new("y ~ x") { Covariance = CovarianceKind.Cluster, Method = method };
        PanelFit expected = model.Fit(panel.Table());
        PanelFit fit = model.Fit(padded.Table());

        Assert.Equal(48, fit.ObservationCount);
        Expect.Close(expected.Coefficients.Select(c => c.Estimate), fit.Coefficients.Select(c => c.Estimate), 1e-12);
        Expect.Close(expected.Coefficients.Select(c => c.PValue), fit.Coefficients.Select(c => c.PValue), 1e-9);
        Expect.Close(expected.Test(new PanelLm()).Statistic!.Value, fit.Test(new PanelLm()).Statistic, 1e-9);
        Assert.Equal(expected.Warnings, fit.Warnings);
        Assert.Contains("drops 30 units with one row", fit.ToString(), StringComparison.Ordinal);
        Assert.Equal(36, fit.UnitEffects.Count);
    }

    [Fact]
    public void A_unit_with_one_row_still_has_a_forecast()
    {
        Table table = Table.FromPanel(["a", "a", "a", "b", "b", "c"], [1, 2, 3, 1, 2, 3], ("y", [1, 2, 3, 5, 7, 10]));
        ForecastPoint point = new PanelModel("y").Fit(table).ForUnit("c").Forecast(1)[0];

        // The shock and the error of the effect each have the variance 4 / 3.
        Expect.Close(10, point.Value, 1e-12);
        Expect.Close(Math.Sqrt(8.0 / 3), point.ModelledStandardError, 1e-12);
    }

    [Fact]
    public void Fixed_effects_refuse_a_panel_of_single_rows() => Expect.Refused(
        () => new PanelModel("y ~ x").Fit(DensePanel.Draw(9, 1, 0, seed: 4).Table()), "every unit has one");

    [Fact]
    public void A_random_effects_forecast_has_the_variance_of_the_best_linear_predictor()
    {
        // From plm's ercomp and ranef, as the root of u + u c / (u + T c).
        PanelFit fit = (Production with { Effects = PanelEffects.Random, Unit = "OHIO" }).Fit(States.Between(null, "1975"));
        foreach (FittedModel model in new[] { fit, SavedModel.FromJson(SavedModel.ToJson(fit)) })
        {
            ForecastPoint point = model.Forecast(2)[1];
            Expect.Close(11.82824616699, point.ModelledMean, 1e-9);
            Expect.Close(0.02713101484613, point.ModelledStandardError, 1e-8);
        }
    }

    private static void AssertStudent(int degrees, Coefficient coefficient)
    {
        double margin = coefficient.ConfidenceInterval().Upper - coefficient.Estimate;
        Expect.Close(0.975, StudentT.CDF(0, 1, degrees, margin / coefficient.StandardError), 1e-9);
    }
}
