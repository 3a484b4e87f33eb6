using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class ZivotAndrewsTests
{
    /// <summary>The figures are those of ur.za in urca 1.3-3, whose break point is the period before ours.</summary>
    [Theory]
    [InlineData(TrendBreak.Level, -6.859008939052, 1899)]
    [InlineData(TrendBreak.Slope, -5.681292678133, 1914)]
    [InlineData(TrendBreak.Both, -6.841686495385, 1899)]
    public void The_statistic_and_its_time_agree_with_urca(TrendBreak kind, double statistic, int year)
    {
        var result = new ZivotAndrews(1) { Break = kind }.Run(Samples.Read("nile")["flow"]);

        Expect.Close(statistic, result.Statistic, 1e-9);
        Assert.Equal(new DateOnly(year, 1, 1), result.Date);
        Assert.Contains($"from {result.Time}", result.Interpretation, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(TrendBreak.Level)]
    [InlineData(TrendBreak.Slope)]
    [InlineData(TrendBreak.Both)]
    public void The_running_sums_agree_with_a_regression_for_each_break(TrendBreak kind)
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            double[] y = Samples.Cumulate(Samples.Arma(30 + seed, seed, [0.3], []));
            double least = Enumerable.Range(4, y.Length - 4).Min(start => DenseRatio(y, start, kind));

            Expect.Close(
                least,
                new ZivotAndrews(2) { Break = kind }
                    .Run(y)
                    .Statistic,
                1e-8
            );
        }
    }

    [Fact]
    public void An_early_break_in_a_long_series_keeps_its_digits()
    {
        double[] y = [.. Samples.Arma(50_000, seed: 1, [0.5], []).Select((value, t) => value + (t < 10 ? 200 : 0))];

        var result = new ZivotAndrews(2) { Break = TrendBreak.Both }.Run(new Series(y));

        Assert.Equal("11", result.Time);
        Expect.Close(DenseRatio(y, start: 10, TrendBreak.Both), result.Statistic, 1e-8);
    }

    /// <summary>Zivot and Andrews' tables 2 to 4 come from 5,000 replications of 1,000 periods.</summary>
    [Theory]
    [InlineData(TrendBreak.Level, -5.34, -4.80, -4.58)]
    [InlineData(TrendBreak.Slope, -4.93, -4.42, -4.11)]
    [InlineData(TrendBreak.Both, -5.57, -5.08, -4.82)]
    public void The_critical_values_are_the_published_ones(TrendBreak kind, double one, double five, double ten)
    {
        var critical = UnitRootSurfaces.ZivotAndrews(kind).LowerTail(Math.Sqrt(1000));

        Expect.Close([one, five, ten], [critical.OnePercent, critical.FivePercent, critical.TenPercent], 0, 0.06);
    }

    [Fact]
    public void A_step_with_no_noise_is_undefined() =>
        Assert.Null(new ZivotAndrews(0).Run([.. Vectors.Filled(20, 1), .. Vectors.Filled(20, 3)]).Statistic);

    [Fact]
    public void The_command_gives_the_time_and_the_critical_values_as_fields()
    {
        var tests = Tool.Json("identify", Samples.Classic("nile"), "--test", "zivot-andrews:1", "--test", "kpss")[
            "tests"
        ]!;

        Assert.Equal("1899", (string?)tests[0]!["time"]);
        Assert.InRange((double)tests[0]!["critical5"]!, -5, -4.8);
        Assert.Equal(0.739, (double)tests[1]!["critical1"]!);
        Assert.Equal("constant, 2 lags, 5% point 0.463", (string?)tests[1]!["settings"]);
    }

    [Theory]
    [InlineData("adf", "")]
    [InlineData("zivot-andrews", "time,critical1,critical5,critical10,")]
    public void Only_a_test_that_release_1_0_lacks_adds_columns_to_CSV(string test, string added)
    {
        var run = Tool.Run("identify", Samples.Classic("nile"), "--test", test, "--table", "tests", "--format", "csv");

        Assert.StartsWith($"name,statistic,df,df2,p,settings,{added}status\n", run.Output, StringComparison.Ordinal);
    }

    /// <summary>The ratio with two lagged differences, where the new regime starts at the given period.</summary>
    private static double DenseRatio(double[] y, int start, TrendBreak kind)
    {
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(3, y.Length - 3).Select(value)];
        double[] Steps(int lag) => Column(t => y[t - lag] - y[t - lag - 1]);

        double[] step = Column(t => t < start && kind != TrendBreak.Slope ? 1 : 0);
        double[] ramp = Column(t => t < start && kind != TrendBreak.Level ? start - 1 - t : 0);
        double[][] columns = [Column(t => y[t - 1]), Column(_ => 1), Column(t => t), Steps(1), Steps(2), step, ramp];
        var fit = LeastSquares.Fit(columns, Steps(0));
        double variance = fit.SumOfSquares / (y.Length - 3 - fit.Rank);
        return fit.Coefficients[0] / Math.Sqrt(variance * fit.InverseCrossProducts[0, 0]);
    }
}
