using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Diagnostics;

/// <summary>
/// A statistic that would be a ratio of rounding errors is undefined, whatever the level and the units.
/// </summary>
public class RoundingNoiseTests
{
    private static readonly SeriesTest[] UnitRootTests =
    [
        new AugmentedDickeyFuller(),
        new AugmentedDickeyFuller(2) { Terms = DeterministicTerms.Trend },
        new PhillipsPerron(),
        new PhillipsPerron { Terms = DeterministicTerms.Trend },
        new Kpss { Terms = DeterministicTerms.Trend },
    ];

    public static TheoryData<double, double> Lines =>
        new()
        {
            { 0, 1 },
            { 1e5, 0.01 },
            { -3e9, 0.7 },
            { 1e-20, 1e-27 },
            { 7e30, -1e24 },
        };

    [Theory]
    [MemberData(nameof(Lines))]
    public void A_straight_line_has_no_unit_root_test(double level, double slope)
    {
        double[] multiplied = Line(level, slope);
        double[] added = Samples.Cumulate([level, .. Enumerable.Repeat(slope, 5000)]);
        Assert.All(UnitRootTests, test => AssertUndefined(test.Run(multiplied)));
        Assert.All(UnitRootTests, test => AssertUndefined(test.Run(added)));
    }

    [Theory]
    [MemberData(nameof(Lines))]
    public void The_differences_of_a_straight_line_have_no_tests(double level, double slope)
    {
        SeriesTest[] tests = [.. UnitRootTests, new LjungBox(), new ArchLm(), new JarqueBera()];
        var options = new IdentificationOptions { Formula = "100 * diff(y)", Tests = tests };
        var table = new Table(TimeIndex.Count(100), ("y", Line(level, slope)));

        IReadOnlyList<Inference.TestResult> results = Identification.Of(table, options).Tests;

        Assert.Equal(tests.Length, results.Count);
        Assert.All(results, AssertUndefined);
    }

    [Fact]
    public void An_exact_autoregression_about_a_large_level_has_no_unit_root_test()
    {
        double[] decay = [.. Enumerable.Range(0, 100).Select(t => 1e7 + Math.Pow(0.95, t))];
        AssertUndefined(new AugmentedDickeyFuller(0).Run(decay));
        AssertUndefined(new PhillipsPerron().Run(decay));
    }

    [Fact]
    public void A_level_that_only_rounding_parts_from_the_trend_has_no_ratio()
    {
        double[] values = Line(1e7, 0.01);
        values[^1] += 1;
        AssertUndefined(new AugmentedDickeyFuller(0) { Terms = DeterministicTerms.Trend }.Run(values));
    }

    [Fact]
    public void Small_real_noise_on_a_large_level_is_still_tested()
    {
        double[] walk = Samples.Cumulate(new SeededRandom(1).Normals(200));
        double[] raised = Array.ConvertAll(walk, value => 1e10 + value);
        Assert.All(UnitRootTests, test =>
            Expect.Close(test.Run(walk).Statistic!.Value, test.Run(raised).Statistic, 1e-3)
        );
    }

    [Fact]
    public void Values_or_squares_that_differ_only_by_rounding_have_no_tests()
    {
        double[] constant = [.. Enumerable.Range(0, 60).Select(t => t % 7 < 3 ? 0.1 + 0.2 : 0.3)];
        SeriesTest[] tests = [new LjungBox(), new BoxPierce(), new ArchLm(), new JarqueBera(), new LjungBoxOfSquares()];
        Assert.All(tests, test => AssertUndefined(test.Run(constant)));

        double[] signs = [.. constant.Select((value, t) => t % 2 == 0 ? value : -value)];
        AssertUndefined(new LjungBoxOfSquares().Run(signs));
        AssertUndefined(new ArchLm().Run([.. signs.Select((value, t) => 1e6 + t + value - t)]));
    }

    [Fact]
    public void The_residuals_of_an_exact_fit_have_no_tests()
    {
        double[] x = new SeededRandom(2).Normals(60);
        string[] units = [.. x.Select((_, row) => row < 30 ? "a" : "b")];
        int[] periods = [.. x.Select((_, row) => 1 + (row % 30))];
        Table table = Table.FromPanel(
            units,
            periods,
            ("y", Array.ConvertAll(x, value => 0.3 + (0.7 * value))),
            ("x", x)
        );
        AssertUndefined(
            new PanelModel("y ~ x") { Unit = "a" }
                .Fit(table)
                .Test(new LjungBox())
        );
    }

    private static double[] Line(double level, double slope) =>
        [.. Enumerable.Range(0, 100).Select(t => level + (slope * t))];

    private static void AssertUndefined(Inference.TestResult result)
    {
        Assert.Null(result.Statistic);
        Assert.Null(result.PValue);
        Assert.Equal(WarningCode.Undefined, Assert.Single(result.Warnings).Code);
    }
}
