using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>Peer values are from R 4.2.2 with urca 1.3-3 and tseries, and statsmodels 0.13.5.</summary>
public class UnitRootTestTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Theory]
    [InlineData(DeterministicTerms.None, -0.1292838042251)]
    [InlineData(DeterministicTerms.Constant, -3.087003691534)]
    [InlineData(DeterministicTerms.Trend, -3.375365881482)]
    public void Dickey_Fuller_is_that_of_urca(DeterministicTerms terms, double expected) =>
        Expect.Close(
            expected,
            new AugmentedDickeyFuller(Lags: 2) { Terms = terms }
                .Run(Lake)
                .Statistic,
            1e-10
        );

    [Theory]
    [InlineData(DeterministicTerms.Constant, -0.8505529679513991, "1 lag by AIC")]
    [InlineData(DeterministicTerms.Trend, -2.71758961987853, "2 lags by AIC")]
    public void The_automatic_lags_are_those_of_statsmodels(DeterministicTerms terms, double expected, string lags)
    {
        double[] logGdp = [.. Samples.Read("us-macro")["gdp"].Select(value => Math.Log(value))];

        Inference.TestResult result = new AugmentedDickeyFuller { Terms = terms }.Run(logGdp);

        Expect.Close(expected, result.Statistic, 1e-9);
        Assert.Contains(lags, result.Settings, StringComparison.Ordinal);
    }

    [Fact]
    public void Phillips_Perron_is_that_of_its_peers_to_the_difference_of_their_formulas()
    {
        var withTrend = new PhillipsPerron { Terms = DeterministicTerms.Trend };
        Expect.Close(-3.3507685784068, withTrend.Run(Lake).Statistic, 1e-3);
        Expect.Close(-3.0333321755770, new PhillipsPerron(Lags: 3).Run(Lake).Statistic, 1e-3);
    }

    [Fact]
    public void With_no_lags_Phillips_Perron_is_Dickey_Fuller()
    {
        double expected = new AugmentedDickeyFuller(Lags: 0).Run(Lake).Statistic!.Value;
        Expect.Close(expected, new PhillipsPerron(Lags: 0).Run(Lake).Statistic, 1e-12);
    }

    [Theory]
    [InlineData(DeterministicTerms.Constant, 0.8587410506917)]
    [InlineData(DeterministicTerms.Trend, 0.1800998213718)]
    public void Kpss_is_that_of_urca(DeterministicTerms terms, double expected) =>
        Expect.Close(
            expected,
            new Kpss(Lags: 4) { Terms = terms }
                .Run(Lake)
                .Statistic,
            1e-11
        );

    [Fact]
    public void An_exact_series_leaves_the_tests_undefined()
    {
        double[] line = [.. Enumerable.Range(0, 40).Select(t => 3 + (0.1 * t))];
        SeriesTest[] tests =
        [
            new AugmentedDickeyFuller(),
            new PhillipsPerron { Terms = DeterministicTerms.Trend },
            new Kpss { Terms = DeterministicTerms.Trend },
        ];
        Assert.All(tests, test => Assert.Equal(WarningCode.Undefined, Assert.Single(test.Run(line).Warnings).Code));
    }

    [Fact]
    public void Tests_that_cannot_apply_are_refused()
    {
        RegressionFit fit = new RegressionModel("gdp ~ dpi").Fit(Samples.Read("us-macro"));
        Expect.Refused(() => new AugmentedDickeyFuller(Lags: 5).Run(Lake.AsSpan(0, 10)), "at least 15");
        Expect.Refused(() => new Kpss { Terms = DeterministicTerms.None }.Run(Lake), "level or a trend");
        Expect.Refused(() => fit.Test(new Kpss()), "residuals");
    }
}
