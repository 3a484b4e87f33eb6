using Backshift.Diagnostics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class SeriesTestTests
{
    private static readonly SeriesTest[] Tests =
    [
        new LjungBox(),
        new BoxPierce(),
        new ArchLm(),
        new JarqueBera(),
        new AugmentedDickeyFuller(),
        new PhillipsPerron(),
        new Kpss(),
        new Kpss { Terms = DeterministicTerms.Trend },
    ];

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(1e10, 0)]
    [InlineData(1, 1e8)]
    public void No_test_depends_on_the_unit_or_the_level_even_with_missing_values(double scale, double shift)
    {
        double[] complete = Samples.Arma(120, seed: 3, ar: [0.6], ma: [0.3], mean: 10);
        double[] values = [.. complete.Select((value, t) => t is 0 or 50 or 51 or 119 ? double.NaN : value)];
        double[] moved = Array.ConvertAll(values, value => (value * scale) + shift);
        Assert.All(Tests, test => Expect.Close(test.Run(values).Statistic!.Value, test.Run(moved).Statistic, 1e-6));
    }
}
