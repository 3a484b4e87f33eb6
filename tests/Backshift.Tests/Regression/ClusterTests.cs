using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

public sealed class ClusterTests
{
    private static readonly Covariance ByGroup = Covariance.ClusteredBy("group");

    [Fact]
    public void A_cluster_for_each_row_gives_hc1()
    {
        Table data = Grouped(row => Invariant($"g{row}"), missing: [0, 7]);
        RegressionFit fit = TrueModel.Fit(data);

        Expect.Close(
            fit.WithCovariance(CovarianceKind.HC1).StandardErrors(),
            fit.WithCovariance(ByGroup).StandardErrors(),
            1e-12
        );
    }

    [Fact]
    public void Three_clusters_give_t_with_two_degrees_and_no_test_of_three_restrictions()
    {
        RegressionFit fit = (TrueModel with { Covariance = ByGroup }).Fit(Grouped(row => Invariant($"g{row % 3}")));
        double t = Math.Abs(fit.Coefficients["x"].Statistic);

        Expect.Close(1 - (t / Math.Sqrt(2 + (t * t))), fit.Coefficients["x"].PValue, 1e-8);
        Assert.Equal(2, fit.Restrict("x = 2", "z = -1").WaldF!.DenominatorDegreesOfFreedom);
        Assert.Null(fit.Restrict("x = 2", "z = -1", "const = 1").Wald.Statistic);
        Assert.Null(fit.Test(new Sims(2)).Statistic);
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("3 clusters", StringComparison.Ordinal));
        Assert.Equal(ByGroup, fit.Reloaded().Covariance);
        Assert.Equal(fit.Coefficients["x"].PValue, fit.Reloaded().Coefficients["x"].PValue);
    }

    [Fact]
    public void A_dummy_on_one_cluster_has_a_caveat()
    {
        Table data = Grouped(row => Invariant($"g{row / 3}"))
            .WithText("treated", [.. Enumerable.Range(0, 60).Select(row => row < 3 ? "yes" : "no")]);

        RegressionFit fit = new RegressionModel("y ~ x + treated") { Covariance = ByGroup }.Fit(data);

        Assert.Equal("rests on a single cluster", fit.Coefficients["treated[yes]"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    [Fact]
    public void Rows_in_no_cluster_and_settings_that_do_not_apply_are_refused()
    {
        RegressionFit Fit(Func<int, string?> group) => TrueModel.Fit(Grouped(group));

        Expect.Refused(() => Fit(row => row == 4 ? null : "a").WithCovariance(ByGroup), "1981-Q1", "no cluster");
        Expect.Refused(() => Fit(_ => "a").WithCovariance(ByGroup), "at least 2");
        Expect.Refused(
            () => Fit(_ => "a").WithCovariance(ByGroup with { Kind = CovarianceKind.HC1 }),
            "only to cluster"
        );
    }

    [Fact]
    public void Variance_inflation_comes_from_each_regressor_on_the_others()
    {
        const string Formula = "m1 ~ gdp + cpi + tbill";
        RegressionFit fit = new RegressionModel(Formula).Fit(Macro);
        double Inflation(string auxiliary) => 1 / (1 - new RegressionModel(auxiliary).Fit(Macro).RSquared!.Value);
        RegressionFit held = new RegressionModel(Formula)
        {
            Fixed = new Dictionary<string, double> { ["cpi"] = 1 },
        }.Fit(Macro);

        Assert.Null(fit.Coefficients["const"].VarianceInflation);
        Expect.Close(Inflation("cpi ~ gdp + tbill"), fit.Reloaded().Coefficients["cpi"].VarianceInflation, 1e-10);
        Expect.Close(Inflation("gdp ~ tbill"), held.Coefficients["gdp"].VarianceInflation, 1e-10);
        Assert.Null(held.Coefficients["cpi"].VarianceInflation);
        Expect.Close(
            Inflation("gdp ~ cpi - 1"),
            new RegressionModel("m1 ~ gdp + cpi - 1").Fit(Macro).Coefficients[0].VarianceInflation,
            1e-10
        );
    }

    [Fact]
    public void The_tool_loads_the_columns_that_its_options_name()
    {
        string[] command =
        [
            "regress",
            Samples.Classic("state-production"),
            "log(gsp) ~ log(pc) + unemp",
            "--time",
            "none",
        ];

        JsonNode fit = Tool.Json([.. command, "--weights", "emp", "--cluster", "state", "--vif"]);

        Assert.Equal("emp", (string?)fit["weights"]);
        Assert.Contains("48 values of 'state'", (string?)fit["covariance"], StringComparison.Ordinal);
        Assert.Equal((double)fit["coefficients"]![1]!["vif"]!, (double)fit["variance_inflation"]![0]!["vif"]!);
        Tool.Refuses("--cluster", [.. command, "--se", "cluster"]);
        Tool.Refuses("only to --se cluster", [.. command, "--se", "hc1", "--cluster", "state"]);
    }

    private static Table Grouped(Func<int, string?> group, params int[] missing) =>
        Artificial(missing: missing).WithText("group", [.. Enumerable.Range(0, 60).Select(group)]);
}
