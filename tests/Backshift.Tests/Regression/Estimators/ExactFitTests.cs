using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Regression;

/// <summary>A response that is worked out from much larger numbers carries their rounding, not its own.</summary>
public sealed class ExactFitTests
{
    private const int Length = 60;

    [Theory]
    [InlineData("diff(y) ~ trend", 1000)]
    [InlineData("diff(y) ~ trend", 1e9)]
    [InlineData("diff(diff(y)) ~ trend", 1000)]
    [InlineData("y - 1000 ~ trend", 1000)]
    [InlineData("diff(y) ~ x | lag(x,0:1)", 1000)]
    public void The_rounding_of_a_straight_line_is_an_exact_fit(string formula, double level)
    {
        RegressionFit fit = new RegressionModel(formula).Fit(Line(level));

        Assert.Equal(WarningCode.ExactFit, Assert.Single(fit.Warnings).Code);
        Assert.Equal(0, fit.InnovationVariance);
        Assert.Empty(fit.Diagnose().Tests);
        Assert.Null(fit.Test(new BreuschGodfrey()).Statistic);
    }

    [Fact]
    public void Steady_growth_of_tiny_values_is_an_exact_fit()
    {
        double[] values = [.. Enumerable.Range(0, Length).Select(t => 1e-20 * Math.Pow(1.001, t))];
        var table = new Table(TimeIndex.Count(Length), ("y", values));

        RegressionFit fit = new RegressionModel("diff(log(y)) ~ trend").Fit(table);

        Assert.Equal(WarningCode.ExactFit, Assert.Single(fit.Warnings).Code);
    }

    [Theory]
    [InlineData(RegressionMethod.PraisWinsten)]
    [InlineData(RegressionMethod.Ml)]
    public void Rounding_leaves_no_errors_to_model(RegressionMethod method)
    {
        var model = new RegressionModel("diff(y) ~ trend") { Method = method };
        Expect.Refused(() => model.Fit(Line(level: 1000)), "fit the response exactly");
    }

    [Fact]
    public void Tiny_errors_above_the_rounding_are_real()
    {
        const double Noise = 1e-9;
        RegressionFit fit = new RegressionModel("diff(y) ~ trend").Fit(Line(level: 1000, Noise));

        Assert.Empty(fit.Warnings);
        Expect.Close(2 * Noise * Noise, fit.InnovationVariance, relative: 0.5);
    }

    [Fact]
    public void A_panel_of_straight_lines_is_an_exact_fit()
    {
        int[] rows = [.. Enumerable.Range(0, 2 * Length)];
        string[] units = Array.ConvertAll(rows, row => row < Length ? "a" : "b");
        int[] times = Array.ConvertAll(rows, row => row % Length);
        Table panel = Table.FromPanel(units, times, ("y", Array.ConvertAll(rows, row => (0.1 * row) + 1e5)));

        PanelFit fit = new PanelModel("diff(y) ~ trend").Fit(panel);

        Assert.Equal(WarningCode.ExactFit, Assert.Single(fit.Warnings).Code);
    }

    /// <summary>y = level + 0.1 t plus white noise of the given size, beside an unrelated x.</summary>
    private static Table Line(double level, double noise = 0)
    {
        double[] shocks = Samples.Arma(Length, seed: 1, ar: [], ma: []);
        double[] y = [.. shocks.Select((shock, t) => (0.1 * t) + level + (noise * shock))];
        return new Table(TimeIndex.Count(Length), ("y", y), ("x", Samples.Arma(Length, seed: 2, ar: [], ma: [])));
    }
}
