using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class DickeyFullerGlsTests
{
    private static readonly DickeyFullerGls WithTrend = new(2) { Terms = DeterministicTerms.Trend };

    /// <summary>The figures are those of ur.ers in urca 1.3-3.</summary>
    [Fact]
    public void The_statistic_agrees_with_urca()
    {
        var macro = Samples.Read("us-macro");

        Expect.Close(-2.311462252432, new DickeyFullerGls(4).Run(macro["unemp"].Values).Statistic, 1e-9);
        Expect.Close(-1.931229347517, WithTrend.Run([.. macro["gdp"].Select(gdp => Math.Log(gdp))]).Statistic, 1e-9);
    }

    /// <summary>Elliott, Rothenberg and Stock's table I, and for a constant, the limit of adf:none.</summary>
    [Theory]
    [InlineData(true, 50, -3.77, -3.19, -2.89)]
    [InlineData(true, 100, -3.58, -3.03, -2.74)]
    [InlineData(true, 200, -3.46, -2.93, -2.64)]
    [InlineData(false, 1_000_000, -2.57, -1.94, -1.62)]
    public void The_critical_values_are_the_published_ones(bool trend, int n, double one, double five, double ten)
    {
        QuantileSurface surface = UnitRootSurfaces.DickeyFullerGls(trend);
        var critical = surface.LowerTail(n);

        Expect.Close([one, five, ten], [critical.OnePercent, critical.FivePercent, critical.TenPercent], 0, 0.05);
        Expect.Close(0.05, surface.Below(critical.FivePercent, n), 1e-8);
    }

    [Fact]
    public void The_lags_are_those_with_the_least_modified_aic()
    {
        const int Most = 14;
        double[] walk = Samples.Cumulate(Samples.Arma(200, seed: 4, [], [-0.7]));
        double[] y = Vectors.Centered(walk);
        int[] rows = [.. Enumerable.Range(Most + 1, y.Length - Most - 1)];
        double[] level = Array.ConvertAll(rows, t => y[t - 1]);
        double[] Steps(int lag) => Array.ConvertAll(rows, t => y[t - lag] - y[t - lag - 1]);
        double Criterion(int lags)
        {
            var fit = LeastSquares.Fit([level, .. Enumerable.Range(1, lags).Select(Steps)], Steps(0));
            double variance = fit.SumOfSquares / rows.Length;
            double tau = Math.Pow(fit.Coefficients[0], 2) * Vectors.Dot(level, level) / variance;
            return Math.Log(variance) + (2 * (tau + lags) / rows.Length);
        }

        Assert.Equal(Enumerable.Range(0, Most + 1).MinBy(Criterion), new DickeyFullerGls().Run(walk).Lags);
    }

    [Theory]
    [InlineData("constant", "do not vary")]
    [InlineData("line", "exactly")]
    [InlineData("hole", "missing at 31")]
    [InlineData("short", "at least 20 observations")]
    public void It_and_the_break_test_are_undefined_where_the_data_cannot_support_them(string kind, string reason)
    {
        double[] noise = Samples.Arma(60, seed: 1, [], []);
        double[] values = kind switch
        {
            "constant" => Vectors.Filled(60, 0.1),
            "line" => [.. noise.Select((_, t) => 5 + (0.1 * t))],
            "hole" => [.. noise.Select((value, t) => t == 30 ? double.NaN : value)],
            _ => noise[..19],
        };

        foreach (SeriesTest test in (SeriesTest[])[new DickeyFullerGls(), new ZivotAndrews()])
        {
            var result = test.Run(values);
            Assert.Null(result.Statistic);
            Assert.Contains(reason, Assert.Single(result.Warnings).Message, StringComparison.Ordinal);
            Assert.Equal(WarningCode.Undefined, result.Warnings[0].Code);
        }
    }

    [Theory]
    [InlineData(1e-100, 0)]
    [InlineData(1e100, 0)]
    [InlineData(1, 1e7)]
    public void Neither_depends_on_the_unit_the_level_or_empty_ends(double scale, double shift)
    {
        double[] values = Samples.Arma(80, seed: 2, [0.8], []);
        double[] moved = [double.NaN, .. values.Select(value => (value * scale) + shift), double.NaN];

        SeriesTest[] tests = [new DickeyFullerGls(), WithTrend, new ZivotAndrews { Break = TrendBreak.Both }];
        Assert.All(tests, test => Expect.Close(test.Run(values).Statistic!.Value, test.Run(moved).Statistic, 1e-6));
    }
}
