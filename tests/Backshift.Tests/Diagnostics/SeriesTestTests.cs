using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

/// <summary>Peer values are from R 4.2.2 with urca 1.3-3 and tseries, and statsmodels 0.13.5.</summary>
public class SeriesTestTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Theory]
    [InlineData(DeterministicTerms.None, -0.1292838042251)]
    [InlineData(DeterministicTerms.Constant, -3.087003691534)]
    [InlineData(DeterministicTerms.Trend, -3.375365881482)]
    public void Dickey_Fuller_is_that_of_urca(DeterministicTerms terms, double expected) =>
        Expect.Close(expected, new AugmentedDickeyFuller(2) { Terms = terms }.Run(Lake).Statistic, 1e-10);

    [Theory]
    [InlineData(DeterministicTerms.Constant, -0.8505529679513991, "1 lag by AIC")]
    [InlineData(DeterministicTerms.Trend, -2.71758961987853, "2 lags by AIC")]
    public void The_automatic_lags_are_those_of_statsmodels(DeterministicTerms terms, double expected, string lags)
    {
        var result = new AugmentedDickeyFuller { Terms = terms }.Run([.. Samples.Read("us-macro")["gdp"].Select(value => Math.Log(value))]);
        Expect.Close(expected, result.Statistic, 1e-9);
        Assert.Contains(lags, result.Settings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(DeterministicTerms.None, 25, new[] { 0.00008, 0.00198, 0.02938, 0.23846, 0.60410, 0.89609 })]
    [InlineData(DeterministicTerms.Constant, 25, new[] { 0.00161, 0.02580, 0.21112, 0.69941, 0.92643, 0.99376 })]
    [InlineData(DeterministicTerms.Constant, 95, new[] { 0.00039, 0.01759, 0.20772, 0.71331, 0.93372, 0.99515 })]
    [InlineData(DeterministicTerms.Trend, 25, new[] { 0.00759, 0.08928, 0.46917, 0.90894, 0.98923, 0.99963 })]
    [InlineData(DeterministicTerms.Trend, 1000, new[] { 0.00154, 0.06679, 0.48854, 0.92728, 0.99302, 0.99986 })]
    public void P_values_are_those_of_punitroot(DeterministicTerms terms, int rows, double[] expected) =>
        Expect.Close(expected, new[] { -4.5, -3.3, -2.2, -1.1, -0.2, 0.9 }.Select(t => DickeyFullerDistribution.Probability(t, terms, rows)), 0.004, 3e-5);

    [Fact]
    public void P_values_rise_with_the_statistic_even_in_tiny_samples() => Assert.All(Enum.GetValues<DeterministicTerms>().SelectMany(terms => new[] { 3, 8, 20, 500 }.Select(rows => (terms, rows))), pair =>
    {
        double[] p = [.. Enumerable.Range(-300, 400).Select(i => DickeyFullerDistribution.Probability(i / 10.0, pair.terms, pair.rows))];
        Assert.Equal(p.Order(), p);
    });

    [Fact]
    public void Phillips_Perron_is_that_of_its_peers_to_the_difference_of_their_formulas()
    {
        Expect.Close(-3.3507685784068, new PhillipsPerron { Terms = DeterministicTerms.Trend }.Run(Lake).Statistic, 1e-3);
        Expect.Close(-3.0333321755770, new PhillipsPerron(3).Run(Lake).Statistic, 1e-3);
        Expect.Close(new AugmentedDickeyFuller(0).Run(Lake).Statistic!.Value, new PhillipsPerron(0).Run(Lake).Statistic, 1e-12);
    }

    [Fact]
    public void Kpss_is_that_of_urca_and_its_distribution_has_the_published_points()
    {
        Expect.Close(0.8587410506917, new Kpss(4).Run(Lake).Statistic, 1e-11);
        Expect.Close(0.1800998213718, new Kpss(4) { Terms = DeterministicTerms.Trend }.Run(Lake).Statistic, 1e-11);

        // Anderson and Darling's (1952) exact points for the level; for the trend, the simulated ones of the KPSS paper.
        Expect.Close([0.5, 0.1, 0.05, 0.01], new[] { 0.11888, 0.34730, 0.46136, 0.74346 }.Select(x => KpssDistribution.Tail(x, trend: false)), 1e-4);
        Expect.Close([0.1, 0.05, 0.025, 0.01], new[] { 0.119, 0.146, 0.176, 0.216 }.Select(x => KpssDistribution.Tail(x, trend: true)), 0.06);
        Expect.Close([1.0, 1.0], [KpssDistribution.Tail(0.0021, trend: true), KpssDistribution.Tail(0.0021, trend: false)], 1e-8);
    }

    [Fact]
    public void Portmanteau_and_ARCH_tests_have_the_published_values()
    {
        Expect.Close(170.355265593, new BoxPierce(8).Run(Lake).Statistic, 1e-10);
        Expect.Close(192.37, new ArchLm(10).Run(Samples.Read("mark-pound")["return"].Values).Statistic, 1e-4);
        Assert.Equal(7, new LjungBox(10).Run(Lake, armaCoefficients: 3, CancellationToken.None).DegreesOfFreedom);
        Expect.Refused(() => new LjungBox(3).Run(Lake, armaCoefficients: 3, CancellationToken.None), "no degrees of freedom");
    }

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(1e10, 0)]
    [InlineData(1, 1e8)]
    public void No_test_depends_on_the_unit_or_the_level_even_with_holes(double scale, double shift)
    {
        double[] values = [.. Samples.Arma(120, 3, [0.6], [0.3], 10).Select((value, t) => t is 0 or 50 or 51 or 119 ? double.NaN : value)];
        SeriesTest[] tests = [new LjungBox(), new BoxPierce(), new ArchLm(), new JarqueBera(), new AugmentedDickeyFuller(), new PhillipsPerron(), new Kpss(), new Kpss { Terms = DeterministicTerms.Trend }];
        Assert.All(tests, test => Expect.Close(test.Run(values).Statistic!.Value, test.Run([.. values.Select(value => (value * scale) + shift)]).Statistic, 1e-6));
    }

    [Fact]
    public void An_exact_series_leaves_the_tests_undefined()
    {
        double[] line = [.. Enumerable.Range(0, 40).Select(t => 3 + (0.1 * t))];
        SeriesTest[] tests = [new AugmentedDickeyFuller(), new PhillipsPerron { Terms = DeterministicTerms.Trend }, new Kpss { Terms = DeterministicTerms.Trend }];
        Assert.All(tests, test => Assert.Equal(WarningCode.Undefined, Assert.Single(test.Run(line).Warnings).Code));
    }

    [Fact]
    public void Tests_that_cannot_apply_are_refused()
    {
        Expect.Refused(() => new AugmentedDickeyFuller(5).Run(Lake.AsSpan(0, 10)), "at least 15");
        Expect.Refused(() => new Kpss { Terms = DeterministicTerms.None }.Run(Lake), "level or a trend");
        Expect.Refused(() => new RegressionModel("gdp ~ dpi").Fit(Samples.Read("us-macro")).Test(new Kpss()), "residuals");
    }
}
