using Backshift.Processes;
using Backshift.Tests.Support;
using Backshift.Validation;

namespace Backshift.Tests.Validation;

/// <summary>A small slice of the program behind docs/validation.md.</summary>
public class MonteCarloTests
{
    [Fact]
    public void Every_study_runs_and_does_not_depend_on_the_threads()
    {
        foreach (Study study in Study.All)
        {
            Outcome alone = study.Run(50, replications: 3, seed: 1, threads: 1);
            Assert.Empty(alone.Failures);
            Assert.NotEmpty(alone.Figures);
            Assert.Equal(alone.Figures, study.Run(50, replications: 3, seed: 1, threads: 3).Figures);
        }
    }

    [Theory]
    [InlineData("moments")]
    [InlineData("white-noise")]
    [InlineData("diebold-mariano")]
    public void Figures_are_within_three_simulation_errors_of_theory(string name) => Assert.DoesNotContain(Run(name, 1024, replications: 500).Figures, figure => figure.IsOff);

    [Fact]
    public void Robust_errors_repair_the_coverage_of_classical_ones()
    {
        Outcome outcome = Run("covariances", 256);
        double Coverage(string label) => outcome.Find(Measure.Coverage, label)!.Value;
        Assert.InRange(Coverage("Changing variance, `classical`"), 65, 84);
        Assert.InRange(Coverage("Changing variance, `hc3`"), 91, 99);
        Assert.InRange(Coverage("AR(1), `hac`, prewhitened") - Coverage("AR(1), `classical`"), 3, 14);
    }

    [Fact]
    public void Hatanaka_and_the_modified_Box_Pierce_test_hold_beside_a_lagged_response()
    {
        Outcome outcome = Run("lagged-response", 200);
        Assert.InRange(outcome.Find(Measure.Moment, "Bias, `ols`")!.Value, 0.2, 0.3);
        Assert.InRange(outcome.Find(Measure.Moment, "Bias, `hatanaka`")!.Value, -0.04, 0.04);
        Assert.False(outcome.Find(Measure.Size, "`modified-box-pierce:2`")!.IsOff);
        Assert.True(outcome.Find(Measure.Power, "`modified-box-pierce:2`")!.Value > outcome.Find(Measure.Power, "`box-pierce:2`")!.Value);
    }

    [Fact]
    public void A_figure_leaves_out_what_is_undefined_and_knows_when_it_is_off()
    {
        Figure Rate(int rejections) => Figure.Of(Enumerable.Range(-7, 1907).Select(i => new Entry(Measure.Size, "test", i < 0 ? double.NaN : i < rejections ? 100 : 0, 5, Warned: i < 60)));
        Assert.Equal(new Figure(Measure.Size, "test", 5, 0.5, 5, 1900, Warned: true), Rate(95));
        Assert.False(Rate(123).IsOff);
        Assert.True(Rate(124) is { IsOff: true, Warned: false });
    }

    [Fact]
    public void The_fractional_draws_have_the_autocovariances_of_fractional_noise()
    {
        var draw = new Draws(1);
        double[][] paths = [.. Enumerable.Range(0, 20_000).Select(_ => draw.Fractional(8, 0.3))];
        double[] theory = new ArmaProcess { Fractional = 0.3 }.Autocovariances(7);
        Assert.All(Enumerable.Range(0, 8), lag => Assert.Equal(theory[lag], paths.Average(x => x[7] * x[7 - lag]), 0.04));
    }

    [Fact]
    public void Published_figures_are_met()
    {
        foreach (Agreement row in Published.Compare(Path.Combine(Samples.Root, "data")))
        {
            if (row.Label.StartsWith("NIST", StringComparison.Ordinal))
            {
                Assert.InRange(row.Digits, row.Label.Contains("Filip", StringComparison.Ordinal) ? 7 : 12, 15);
            }
            else
            {
                // Greene's Newey-West error of the constant is a misprint.
                Assert.Equal(row.Count - (row.Label.Contains("Newey-West", StringComparison.Ordinal) ? 1 : 0), row.AsPrinted);
            }
        }
    }

    private static Outcome Run(string name, int observations, int replications = 250) =>
        Study.All.Single(study => study.Name == name).Run(observations, replications, seed: 1, threads: 2);
}
