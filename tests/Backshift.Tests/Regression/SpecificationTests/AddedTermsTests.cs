using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;
using Backshift.Volatility;
using static Backshift.Tests.Regression.Regressions;
using static Backshift.Tests.Regression.SpecificationSamples;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Regression;

/// <summary>
/// RESET, Wu-Hausman, Granger and the tests of heteroskedasticity. Figures are from R 4.2.2, with lmtest 0.9-40,
/// sandwich 3.0-2 and AER 1.2-10.
/// </summary>
public sealed class AddedTermsTests
{
    [Fact]
    public void The_tests_of_heteroskedasticity_agree_with_R()
    {
        RegressionFit fit = Growth.Fit(Macro);

        Expect.Close(1.928038043985, fit.Statistic(new BreuschPagan()), 1e-10);
        Expect.Close(0.0263735074408, fit.Test(new White()).PValue, 1e-9);
        Expect.Close(1.24269644448, WeightedGrowth.Fit(Macro).Statistic(new BreuschPagan()), 1e-9);
        Assert.Contains("HC3", fit.Test(new White()).Interpretation, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("y ~ x + step(1987-Q1)", 4)]
    [InlineData("y ~ x + season", 8)]
    [InlineData("y ~ I(x+2000) + I((x+2000)^2)", 4)]
    public void White_leaves_out_collinear_products(string formula, int degrees) =>
        Assert.Equal(degrees, new RegressionModel(formula).Fit(Artificial()).Test(new White()).DegreesOfFreedom);

    [Fact]
    public void White_says_that_it_is_not_robust_to_serial_correlation()
    {
        TestResult test = Growth.Fit(Macro).WithCovariance(CovarianceKind.Hac).Test(new White());

        Assert.Equal(WarningCode.InvalidTest, Assert.Single(test.Warnings).Code);
    }

    [Theory]
    [InlineData(CovarianceKind.Classical, 0.781971834254)]
    [InlineData(CovarianceKind.HC3, 0.377851287799)]
    [InlineData(CovarianceKind.Hac, 0.348452923141)]
    public void Reset_takes_the_fits_covariance(CovarianceKind kind, double expected) =>
        Expect.Close(expected, Growth.Fit(Macro).WithCovariance(kind).Statistic(new RamseyReset()), 1e-9);

    [Fact]
    public void Reset_allows_for_weights_and_instruments()
    {
        Expect.Close(0.338133051227, WeightedGrowth.Fit(Macro).Statistic(new RamseyReset()), 1e-9);
        Expect.Close(325.844718464, Consumption.Fit(Macro).Statistic(new RamseyReset()), 1e-8);
    }

    [Fact]
    public void On_Longleys_data_the_tests_are_those_of_R_on_standardised_columns()
    {
        Expect.Close(2.272710312909, Longley.Statistic(new RamseyReset()), 1e-9);
        Expect.Close(2.509663207644, Longley.Statistic(new BreuschPagan()), 1e-9);
        Expect.Close(1.801975864270, Longley.Statistic(new Chow("9")), 1e-9);
        AssertUndefined(Longley.Test(new White()), "too many columns");
    }

    [Theory]
    [InlineData(1e-40, 1e40, "y ~ x + z")]
    [InlineData(1e40, 1e-40, "y ~ x + z")]
    [InlineData(1, 1, "I(y+1000000) ~ I(x+1000000) + z")]
    public void No_test_depends_on_units_or_origins(double yScale, double xScale, string formula)
    {
        RegressionFit plain = TrueModel.Fit(Artificial());
        RegressionFit moved = new RegressionModel(formula).Fit(Artificial(yScale: yScale, xScale: xScale));
        FitTest[] tests =
        [
            new BreuschPagan(),
            new White(),
            new RamseyReset(),
            new Chow("1987"),
            new SupWald(),
            new Cusum(),
        ];

        Assert.All(tests, test => Expect.Close(plain.Statistic(test), moved.Statistic(test), 1e-6));
    }

    [Fact]
    public void Wu_Hausman_agrees_with_R()
    {
        RegressionFit fit = Consumption.Fit(Macro);
        var panel = new PanelModel("log(gsp) ~ log(pc) + unemp | log(hwy) + unemp");

        Expect.Close(14.450441933, fit.Statistic(new WuHausman()), 1e-9);
        Expect.Close(12.3309695022, fit.WithCovariance(CovarianceKind.Hac).Statistic(new WuHausman()), 1e-9);
        Expect.Close(44.2660173479, panel.Fit(States).Statistic(new WuHausman()), 1e-9);
    }

    [Theory]
    [InlineData("lag(tbill,1:4)", "TBILL")]
    [InlineData("lag(tbill,1) + lag(diff(tbill),1:3)", "tbill")]
    [InlineData("lag(tbill/100,1:4)", "tbill/100")]
    public void Granger_finds_the_lags_however_they_are_spelt(string terms, string cause)
    {
        RegressionFit fit = new RegressionModel($"diff(unemp) ~ lag(diff(unemp),1:4) + {terms}").Fit(Macro);

        Expect.Close(2.06167923511, fit.Statistic(new Granger(cause)), 1e-9);
    }

    [Theory]
    [InlineData("g = diff(log(m1)); unemp ~ lag(g,1:3) + lag(m1,1)", "g", 3)]
    [InlineData("g = diff(log(m1)); unemp ~ lag(g,1:3) + lag(m1,1)", "m1", 4)]
    [InlineData("unemp ~ lag(m1,1)*tbill", "m1", 2)]
    [InlineData("unemp ~ spline(lag(m1,1),3) + m1", "m1", 3)]
    [InlineData("lead(unemp,1) ~ lag(m1,0:1)", "m1", 2)]
    public void Granger_counts_every_term_that_reads_the_past(string formula, string cause, int lags) =>
        Assert.Equal(lags, new RegressionModel(formula).Fit(Macro).Test(new Granger(cause)).DegreesOfFreedom);

    [Fact]
    public void The_tool_keeps_a_tests_argument_as_typed_and_plots_its_chart()
    {
        using var scratch = new Scratch();
        string plot = scratch.File("cusum.svg");
        string[] command = ["regress", Samples.Classic("us-macro"), "inflation ~ lag(unemp,1)"];

        JsonNode fit = Tool.Json([.. command, "--test", "chow:1974", "--test", "cusum", "--plot", plot]);

        Assert.Equal("1974-Q1", (string?)fit["tests"]![0]!["time"]);
        Assert.Contains("5% band", File.ReadAllText(plot), StringComparison.Ordinal);
        Tool.Refuses("needs the series", [.. command, "--test", "granger"]);
    }

    [Fact]
    public void Granger_is_the_Wald_test_of_the_lags_in_every_family()
    {
        const string Formula = "y ~ lag(x,0:2)";
        const string Lags = "lag(x,1) = lag(x,2) = 0";
        Table table = Artificial(length: 200);
        Fit arima = new ArimaModel(1, 0, 0) { Formula = Formula }.Fit(table);
        Fit garch = new GarchModel { Formula = Formula }.Fit(table);
        Fit panel = new PanelModel("gsp ~ lag(unemp,1:2)") { Covariance = CovarianceKind.Cluster }.Fit(States);

        Expect.Close(arima.Restrict(Lags).Wald.Statistic!.Value, arima.Statistic(new Granger("x")), 1e-9);
        Expect.Close(garch.Restrict(Lags).Wald.Statistic!.Value, garch.Statistic(new Granger("x")), 1e-9);
        Expect.Close(
            panel.Restrict("lag(unemp,1) = lag(unemp,2) = 0").WaldF!.PValue!.Value,
            panel.Test(new Granger("unemp")).PValue,
            1e-9
        );
        Assert.Contains("current", arima.Test(new Granger("x")).Interpretation, StringComparison.Ordinal);
    }

    [Fact]
    public void A_test_that_the_data_cannot_support_says_why()
    {
        static TestResult Test(string formula, FitTest test) =>
            new RegressionModel(formula).Fit(Artificial()).Test(test);

        AssertUndefined(Test("y", new BreuschPagan()), "no regressor");
        AssertUndefined(Test("y", new RamseyReset()), "span the powers");
        AssertUndefined(Test("y ~ step(1987)", new RamseyReset()), "span the powers");
        AssertUndefined(Test("y ~ x", new WuHausman()), "no instruments");
        AssertUndefined(Test("y ~ x | x + z", new WuHausman()), "among the instruments");
        AssertUndefined(Test("y ~ x + lag(z,1)", new Granger("x")), "no lag of 'x'");
        AssertUndefined(Test("y ~ pdl(x,4,2)", new Granger("x")), "pdl(x,4,2)");
        AssertUndefined(Test("I(2*x) ~ I(x+1)", new SupWald()), "exact");
    }
}
