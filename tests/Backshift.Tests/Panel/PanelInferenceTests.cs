using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Persistence;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Panel;

/// <summary>
/// Peer values are from plm 2.6-2, with lmtest 0.9-40's coeftest at G - 1 or T - 1 degrees of freedom.
/// </summary>
public sealed class PanelInferenceTests
{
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
        var driscollKraay = new Covariance(CovarianceKind.DriscollKraay) { Lags = 2 };
        Coefficient unemployment = (Production with { Covariance = driscollKraay }).Fit(States).Coefficients["unemp"];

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
        PanelFit loaded = fitted.Reloaded();
        int restrictedDegrees = kind == CovarianceKind.Classical ? degrees + 1 : degrees;
        foreach (PanelFit fit in new[] { fitted, loaded })
        {
            AssertStudent(degrees, fit.Coefficients[1]);
            AssertStudent(degrees, fit.Derive("lag(unemp,1) / log(emp)")[0]);
            AssertStudent(degrees, fit.Multipliers[0].LongRun!);

            RestrictedFit restricted = fit.Restrict("lag(unemp,1) = 0");
            Assert.Equal(degrees, restricted.WaldF!.DenominatorDegreesOfFreedom);
            Expect.Close(fit.Coefficients["lag(unemp,1)"].PValue, restricted.WaldF.PValue, 1e-8);
            AssertStudent(restrictedDegrees, restricted.Coefficients![1]);
        }

        Assert.Equal(fitted.Warnings, loaded.Warnings);
    }

    [Fact]
    public void Rho_keeps_the_degrees_of_freedom_of_its_own_variance()
    {
        Table table = DensePanel.Draw(units: 8, periods: 9, rho: 0.2, seed: 1).Table();
        PanelFit clusteredRho = (Simple with { RhoEstimator = PanelRhoEstimator.Differences }).Fit(table);
        PanelFit classicalRho = (Simple with { Errors = new(1), Covariance = CovarianceKind.Cluster }).Fit(table);

        AssertStudent(8 - 1, clusteredRho.Coefficients["ar1"]);
        AssertStudent(8 - 1, clusteredRho.Reloaded().Coefficients["ar1"]);
        AssertStudent(64 - 8 - 1, classicalRho.Coefficients["ar1"]);
    }

    [Fact]
    public void A_model_saved_without_the_clusters_degrees_of_freedom_says_so()
    {
        DocumentNode saved = Production.Fit(States).WithCovariance(CovarianceKind.Cluster).ForUnit("OHIO").Save();
        JsonObject json = JsonNode.Parse(saved.ToJson())!.AsObject();
        Assert.True(json["inference"]!.AsObject().Remove("covariance_df"));

        Warning warning = Assert.Single(PanelFit.Load(DocumentNode.Parse(json.ToJsonString())).Warnings);

        Assert.Equal(WarningCode.InvalidTest, warning.Code);
    }

    [Fact]
    public void As_many_restrictions_as_clusters_cannot_be_tested()
    {
        Table table = DensePanel.Draw(units: 3, periods: 20, rho: 0, seed: 2).Table();
        PanelFit fit = new PanelModel("y ~ lag(x,0:2)") { Covariance = CovarianceKind.Cluster }.Fit(table);

        RestrictedFit restricted = fit.Restrict(fit.Coefficients.Select(coefficient => $"{coefficient.Name} = 0"));

        Assert.Null(restricted.Wald.Statistic);
        Assert.Null(restricted.LagrangeMultiplier!.Statistic);
    }

    [Fact]
    public void The_likelihood_ratio_counts_the_within_dimensions()
    {
        const int Dimensions = 1031 - 140;
        const int ResidualDegrees = Dimensions - 2;
        RestrictedFit restricted = Employment.Fit(Firms).Restrict("log(wage) = 0");

        double expected = Dimensions * Math.Log(1 + (restricted.Wald.Statistic!.Value / ResidualDegrees));
        Expect.Close(expected, restricted.LikelihoodRatio!.Statistic, 1e-7);
    }

    /// <summary>The coefficient's 95% interval is Student's, with these degrees of freedom.</summary>
    private static void AssertStudent(int degrees, Coefficient coefficient)
    {
        double margin = coefficient.ConfidenceInterval().Upper - coefficient.Estimate;
        Expect.Close(0.975, StudentT.CDF(0, 1, degrees, margin / coefficient.StandardError), 1e-9);
    }
}
