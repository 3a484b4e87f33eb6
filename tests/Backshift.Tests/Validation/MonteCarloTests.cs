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

    /// <summary>Of the tables, only those that are quick to make are compared. All the designs are.</summary>
    [Fact]
    public void The_manual_shows_what_the_program_prints()
    {
        string page = File.ReadAllText(Path.Combine(Samples.Root, TablesPage.Path));
        Assert.All(Study.All, study => Assert.Contains(study.Design, page, StringComparison.Ordinal));

        Study quick = Study.All.Single(study => study.Name == "diebold-mariano");
        Outcome[] outcomes = [.. Study.Sizes.Select(size => quick.Run(size, replications: 2000, seed: 1, threads: 2))];
        Assert.Equal(page, TablesPage.With(page, Tables.Of(quick, outcomes)));

        // The digits that agree are left out, since the last of them depend on the processor.
        foreach (Agreement row in Published.Compare(Path.Combine(Samples.Root, "data")))
        {
            string start = Invariant($"| {row.Label} | {row.Count} | ");
            Assert.Contains(start, page, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("moments")]
    [InlineData("white-noise")]
    [InlineData("diebold-mariano")]
    public void Figures_are_within_three_simulation_errors_of_theory(string name) =>
        Assert.DoesNotContain(Run(name, 1024, replications: 500).Figures, figure => figure.IsOff);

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
        double Value(Measure kind, string label) => outcome.Find(kind, label)!.Value;
        Assert.InRange(Value(Measure.Moment, "Bias, `ols`"), 0.2, 0.3);
        Assert.InRange(Value(Measure.Moment, "Bias, `hatanaka`"), -0.04, 0.04);
        Assert.False(outcome.Find(Measure.Size, "`modified-box-pierce:2`")!.IsOff);
        Assert.True(Value(Measure.Power, "`modified-box-pierce:2`") > Value(Measure.Power, "`box-pierce:2`"));
    }

    [Fact]
    public void A_figure_leaves_out_what_is_undefined_and_knows_when_it_is_off()
    {
        var expected = new Figure(Measure.Size, "test", Value: 5, Error: 0.5, Theory: 5, Count: 1900, Warned: true);
        Assert.Equal(expected, SizeFrom(rejections: 95));
        Assert.False(SizeFrom(rejections: 123).IsOff);
        Assert.True(SizeFrom(rejections: 124) is { IsOff: true, Warned: false });
    }

    [Fact]
    public void The_fractional_draws_have_the_autocovariances_of_fractional_noise()
    {
        var draw = new Draws(1);
        double[][] paths = [.. Enumerable.Range(0, 20_000).Select(_ => draw.Fractional(8, 0.3))];
        double[] theory = new ArmaProcess { Fractional = 0.3 }.Autocovariances(7);
        for (int lag = 0; lag <= 7; lag++)
        {
            Assert.Equal(theory[lag], paths.Average(x => x[7] * x[7 - lag]), 0.04);
        }
    }

    [Fact]
    public void Published_figures_are_met()
    {
        foreach (Agreement row in Published.Compare(Path.Combine(Samples.Root, "data")))
        {
            if (row.Label.StartsWith("NIST", StringComparison.Ordinal))
            {
                int fewestDigits = row.Label.Contains("Filip", StringComparison.Ordinal) ? 7 : 12;
                Assert.InRange(row.Digits, fewestDigits, 15);
            }
            else
            {
                // Greene's Newey-West error of the constant is a misprint.
                int misprints = row.Label.Contains("Newey-West", StringComparison.Ordinal) ? 1 : 0;
                Assert.Equal(row.Count - misprints, row.AsPrinted);
            }
        }
    }

    /// <summary>
    /// Seven replications with no result, and 1,900 of which the first reject and the first 60 are warned of.
    /// </summary>
    private static Figure SizeFrom(int rejections)
    {
        static Entry Result(double value, bool warned) => new(Measure.Size, "test", value, Theory: 5, warned);

        IEnumerable<Entry> undefined = Enumerable.Repeat(Result(double.NaN, warned: true), 7);
        IEnumerable<Entry> defined = Enumerable.Range(0, 1900).Select(i => Result(i < rejections ? 100 : 0, i < 60));
        return Figure.Of(undefined.Concat(defined));
    }

    private static Outcome Run(string name, int observations, int replications = 250) =>
        Study.All.Single(study => study.Name == name).Run(observations, replications, seed: 1, threads: 2);
}
