using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Regression;

public class CointegrationTests
{
    private const string Static = "log(consumption) ~ log(dpi)";
    private const string Dynamic = "log(consumption) ~ lag(log(consumption),1:2) + lag(log(dpi),0:1) + tbill";

    private static readonly Table Macro = Samples.Read("us-macro");

    /// <summary>The figures are those of coint in statsmodels 0.13.5, whose p-values are asymptotic.</summary>
    [Theory]
    [InlineData("", -1.712924469052, 0.671)]
    [InlineData(" + trend", -3.489950347431, 0.102)]
    [InlineData(" - 1", -0.736917875631, 0.796)]
    public void Engle_Granger_agrees_with_statsmodels(string terms, double statistic, double pValue)
    {
        var result = new RegressionModel(Static + terms).Fit(Macro).Test(new EngleGranger(2));

        Expect.Close(statistic, result.Statistic, 1e-8);
        Expect.Close(pValue, result.PValue, 0, absolute: 0.012);
    }

    /// <summary>MacKinnon's (1996) 5% points for 100 rows, as urca 1.3-3 computes them.</summary>
    [Theory]
    [InlineData(DeterministicTerms.None, -2.7909, -4.1945, -6.2343)]
    [InlineData(DeterministicTerms.Constant, -3.3980, -4.5572, -6.4785)]
    [InlineData(DeterministicTerms.Trend, -3.8769, -4.8912, -6.7139)]
    public void Its_critical_values_are_MacKinnons(DeterministicTerms terms, double two, double five, double twelve)
    {
        double At(int series) => EngleGrangerSurfaces.For(series, terms).LowerTail(100).FivePercent;

        Expect.Close([two, five, twelve], [At(2), At(5), At(12)], 0, absolute: 0.01);
    }

    /// <summary>The figures are those of linearHypothesis in car 3.1-1.</summary>
    [Theory]
    [InlineData(Dynamic, 7.11996874872)]
    [InlineData(Dynamic + " + trend", 8.006657091505)]
    [InlineData(Dynamic + " - 1", 18.1823846845)]
    [InlineData(
        "diff(log(consumption)) ~ lag(log(consumption),1) + lag(diff(log(consumption)),1) + diff(log(dpi))"
            + " + log(lag(dpi,1)) + tbill",
        7.11996874872
    )]
    [InlineData(
        "diff(log(consumption)) ~ lag(log(consumption/dpi),1) + lag(log(consumption),2) + lag(log(dpi),0:1)"
            + " + I(tbill/100)",
        7.11996874872
    )]
    [InlineData(
        "log(consumption/dpi) ~ lag(log(consumption/dpi),1) + lag(diff(log(consumption)),1)"
            + " + lag(log(dpi),0:1) + tbill",
        7.11996874872
    )]
    public void The_bounds_F_agrees_with_R_however_the_formula_is_spelt(string formula, double statistic)
    {
        var result = new RegressionModel(formula).Fit(Macro).Test(new PesaranShinSmith());

        Expect.Close(statistic, result.Statistic, 1e-7);
        Assert.Equal(3, result.DegreesOfFreedom);
    }

    /// <summary>Pesaran, Shin and Smith's table CI, at 5%.</summary>
    [Theory]
    [InlineData(DeterministicTerms.None, 1, 3.15, 4.11)]
    [InlineData(DeterministicTerms.Constant, 1, 4.94, 5.73)]
    [InlineData(DeterministicTerms.Constant, 2, 3.79, 4.85)]
    [InlineData(DeterministicTerms.Constant, 3, 3.23, 4.35)]
    [InlineData(DeterministicTerms.Constant, 10, 2.06, 3.24)]
    [InlineData(DeterministicTerms.Trend, 3, 4.01, 5.07)]
    public void The_bounds_are_the_published_ones(DeterministicTerms terms, int regressors, double lower, double upper)
    {
        double At(bool integrated) => new BoundsDistribution(regressors, terms, integrated).CriticalValues.FivePercent;

        Expect.Close([lower, upper], [At(false), At(true)], 0, absolute: 0.06);
    }

    [Fact]
    public void The_verdict_follows_the_bounds()
    {
        HashSet<string> verdicts = [];
        for (int seed = 0; seed < 40; seed++)
        {
            double[] x = Samples.Cumulate(Samples.Arma(60, seed, [], []));
            double[] y = [.. Samples.Arma(60, seed + 100, [0.75], []).Zip(x, (error, level) => error + level)];
            var data = new Table(TimeIndex.Count(60), ("y", y), ("x", x));
            var result = new RegressionModel("y ~ lag(y,1) + lag(x,0:1)").Fit(data).Test(new PesaranShinSmith());

            string below = result.Statistic > result.LowerBounds!.FivePercent ? "inconclusive" : "not rejected";
            Assert.Equal(
                result.Statistic > result.UpperBounds!.FivePercent ? result.Alternative : below,
                result.Conclusion
            );
            Assert.Contains(result.Warnings, warning => warning.Code == WarningCode.SmallSample);
            verdicts.Add(result.Conclusion);
        }

        Assert.Equal(3, verdicts.Count);
    }

    [Theory]
    [InlineData(" + season", "constant")]
    [InlineData(" + season - 1", "constant")]
    [InlineData(" + pulse(1975-Q2) + fourier(1,10)", "constant")]
    [InlineData(" + I(trend/4)", "trend")]
    public void Seasons_and_pulses_are_no_series(string terms, string table)
    {
        var result = new RegressionModel(Static + terms).Fit(Macro).Test(new EngleGranger(1));

        Assert.Equal($"2 series, {table}, 1 lag", result.Settings);
    }

    [Theory]
    [InlineData("engle-granger", Dynamic, "static regression")]
    [InlineData("engle-granger", "gdp ~ lag(dpi,0:1)", "each series once")]
    [InlineData("engle-granger", "gdp ~ trend", "only one series")]
    [InlineData("engle-granger", "gdp ~ dpi + I(dpi^2)", "linear relation")]
    [InlineData("engle-granger", "gdp ~ dpi + step(1975-Q1)", "but not 'step(1975-Q1)'")]
    [InlineData("engle-granger", "gdp ~ dpi + trend - 1", "trend without a constant")]
    [InlineData("engle-granger", "gdp ~ dpi*m1", "'dpi:m1' is an interaction")]
    [InlineData("engle-granger", "gdp ~ dpi + (unemp > 6)", "is a dummy")]
    [InlineData("bounds", "gdp ~ lag(gdp,1) + dpi:trend", "is an interaction")]
    [InlineData("engle-granger", "gdp ~ dpi | m1", "no instruments")]
    [InlineData("bounds", Static, "lags of the response")]
    [InlineData("bounds", "diff(gdp) ~ lag(diff(gdp),1) + dpi", "lagged level")]
    [InlineData("bounds", "gdp ~ lag(diff(gdp),1) + dpi", "lagged level")]
    [InlineData("bounds", "gdp ~ lag(gdp,1) + diff(dpi)", "no other series")]
    [InlineData("bounds", "gdp ~ lag(gdp,1) + lead(dpi,1)", "is a lead")]
    [InlineData("bounds", "gdp ~ lag(gdp,1) + log(lag(gdp,2)) + dpi", "not linear")]
    [InlineData("bounds", Dynamic + " + I(trend^2)", "but not 'I(trend^2)'")]
    public void A_formula_with_no_table_is_undefined(string test, string formula, string reason) =>
        AssertUndefined(
            new RegressionModel(formula).Fit(Macro),
            test == "bounds" ? new PesaranShinSmith() : new EngleGranger(),
            reason
        );

    [Fact]
    public void So_are_other_estimators_holes_and_too_many_series()
    {
        (string, double[])[] walks =
        [
            .. Enumerable
                .Range(0, 13)
                .Select(j => ($"x{(char)('a' + j)}", Samples.Cumulate(Samples.Arma(80, j, [], [])))),
        ];
        var many = new Table(TimeIndex.Count(80), walks);
        string others = string.Join(" + ", many.ColumnNames.Skip(1));
        walks[1].Item2[40] = double.NaN;
        var holed = new Table(TimeIndex.Count(80), walks);

        AssertUndefined(new RegressionModel(Static) { Weights = "cpi" }.Fit(Macro), new EngleGranger(), "no weights");
        AssertUndefined(
            new RegressionModel(Static) { Rho = 0.5 }.Fit(Macro),
            new EngleGranger(),
            "model of the errors"
        );
        AssertUndefined(new RegressionModel($"xa ~ {others}").Fit(many), new EngleGranger(), "stop at 12");
        AssertUndefined(
            new RegressionModel($"xa ~ lag(xa,1) + {others}").Fit(many),
            new PesaranShinSmith(),
            "stop at 10"
        );
        AssertUndefined(new RegressionModel("xa ~ xb").Fit(holed), new EngleGranger(), "missing at 41");
    }

    [Fact]
    public void A_stationary_response_is_not_taken_for_cointegration_in_silence()
    {
        var result = new RegressionModel("diff(log(gdp)) ~ log(dpi)").Fit(Macro).Test(new EngleGranger());

        Assert.Contains(result.Warnings, warning => warning.Code == WarningCode.InvalidTest);
    }

    [Fact]
    public void Dummies_for_one_short_regime_after_another_are_not_taken_for_a_few_pulses()
    {
        Table walks = Walks(era: t => t / 10);

        AssertUndefined(new RegressionModel("y ~ x + factor(era)").Fit(walks), new EngleGranger(), "a tenth");
        AssertUndefined(
            new RegressionModel("y ~ lag(y,1) + x + factor(era)").Fit(walks),
            new PesaranShinSmith(),
            "a tenth"
        );
    }

    [Theory]
    [InlineData("y ~ x + factor(era)")]
    [InlineData("y ~ x + factor(era) - 1")]
    public void Rare_dummies_that_recur_leave_the_table_of_a_constant(string formula)
    {
        var result = new RegressionModel(formula).Fit(Walks(era: t => t % 12)).Test(new EngleGranger(1));

        Assert.Equal("2 series, constant, 1 lag", result.Settings);
    }

    [Theory]
    [InlineData("y ~ x", true)]
    [InlineData("y ~ trend", false)]
    [InlineData("diff(y) ~ diff(x)", false)]
    [InlineData("y ~ lag(y,1) + x", false)]
    public void The_verdict_on_unrelated_walks_says_that_the_fit_may_be_spurious(string formula, bool isSpurious)
    {
        string verdict = new RegressionModel(formula).Fit(Walks(era: _ => 0)).Diagnose().Verdict;

        Assert.Equal(isSpurious, verdict.Contains("may be spurious", StringComparison.Ordinal));
    }

    /// <summary>Two independent random walks, and the era of each period.</summary>
    private static Table Walks(Func<int, double> era)
    {
        const int Length = 160;
        static double[] Walk(int seed) => Samples.Cumulate(Samples.Arma(Length, seed, [], []));
        double[] eras = [.. Enumerable.Range(0, Length).Select(era)];
        return new Table(TimeIndex.Count(Length), ("y", Walk(1)), ("x", Walk(2)), ("era", eras));
    }

    private static void AssertUndefined(Fit fit, FitTest test, string reason)
    {
        var result = fit.Test(test);

        Assert.Null(result.Statistic);
        Assert.Contains(reason, Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
    }
}
