using Backshift.Diagnostics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class UnitRootDistributionTests
{
    [Theory]
    [InlineData(DeterministicTerms.None, 25, new[] { 0.00008, 0.00198, 0.02938, 0.23846, 0.60410, 0.89609 })]
    [InlineData(DeterministicTerms.Constant, 25, new[] { 0.00161, 0.02580, 0.21112, 0.69941, 0.92643, 0.99376 })]
    [InlineData(DeterministicTerms.Constant, 95, new[] { 0.00039, 0.01759, 0.20772, 0.71331, 0.93372, 0.99515 })]
    [InlineData(DeterministicTerms.Trend, 25, new[] { 0.00759, 0.08928, 0.46917, 0.90894, 0.98923, 0.99963 })]
    [InlineData(DeterministicTerms.Trend, 1000, new[] { 0.00154, 0.06679, 0.48854, 0.92728, 0.99302, 0.99986 })]
    public void Dickey_Fuller_p_values_are_those_of_punitroot(DeterministicTerms terms, int rows, double[] expected)
    {
        // The expected values are from R 4.2.2 with urca 1.3-3.
        double[] statistics = [-4.5, -3.3, -2.2, -1.1, -0.2, 0.9];
        double[] pValues = Array.ConvertAll(statistics, t => DickeyFullerDistribution.Probability(t, terms, rows));
        Expect.Close(expected, pValues, 0.004, 3e-5);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(20)]
    [InlineData(500)]
    public void Dickey_Fuller_p_values_rise_with_the_statistic_even_in_tiny_samples(int rows)
    {
        double[] statistics = [.. Enumerable.Range(-300, 400).Select(i => i / 10.0)];
        foreach (DeterministicTerms terms in Enum.GetValues<DeterministicTerms>())
        {
            double[] pValues = Array.ConvertAll(statistics, t => DickeyFullerDistribution.Probability(t, terms, rows));
            Assert.Equal(pValues.Order(), pValues);
        }
    }

    [Fact]
    public void Kpss_about_a_level_has_the_exact_points_of_Anderson_and_Darling_1952()
    {
        double[] points = [0.11888, 0.34730, 0.46136, 0.74346];
        Expect.Close([0.5, 0.1, 0.05, 0.01], points.Select(x => KpssDistribution.Tail(x, trend: false)), 1e-4);
    }

    [Fact]
    public void Kpss_about_a_trend_has_the_simulated_points_of_its_paper()
    {
        double[] points = [0.119, 0.146, 0.176, 0.216];
        Expect.Close([0.1, 0.05, 0.025, 0.01], points.Select(x => KpssDistribution.Tail(x, trend: true)), 0.06);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_Kpss_sum_reaches_one_just_above_its_cut_off(bool trend) =>
        Expect.Close(1, KpssDistribution.Tail(0.0021, trend), 1e-8);
}
