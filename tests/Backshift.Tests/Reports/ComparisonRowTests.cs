using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class ComparisonRowTests
{
    private const int Length = 80;

    private static readonly Table Data = new(
        TimeIndex.Monthly(2000, 1, Length),
        ("y", Samples.Arma(Length, seed: 1, [0.5], [], mean: 20)),
        ("x", Samples.Arma(Length, seed: 2, [0.3], [], mean: 10)),
        ("z", Samples.Arma(Length, seed: 3, [], [], mean: 10)),
        ("g", [.. Enumerable.Range(0, Length).Select(t => t < 10 ? 1.0 : 2 + (t % 3))])
    );

    /// <summary>The data say whether two terms are one: their estimates are then the same.</summary>
    [Theory]
    [InlineData("x", "X", true)]
    [InlineData("x", "lag(`x`, 0)", true)]
    [InlineData("lag(x)", "lead(x,-1)", true)]
    [InlineData("lag(diff(x),1)", "diff(lag(x,1))", true)]
    [InlineData("lag(lag(x,1),2)", "lag(x,3)", true)]
    [InlineData("log(lag(x,1))", "lag(log(x),1)", true)]
    [InlineData("diff(x)", "I(x - lag(x,1))", true)]
    [InlineData("x:z", "z:x", true)]
    [InlineData("x:z", "I(z*x)", true)]
    [InlineData("I(x*x)", "I(x^2)", true)]
    [InlineData("I(x/4)", "I(0.25*x)", true)]
    [InlineData("sqrt(x)", "I(x^0.5)", true)]
    [InlineData("diff(x,2)", "diff(diff(x))", false)]
    [InlineData("log(x^2)", "I(log(x)^2)", false)]
    [InlineData("diff(x^2)", "I(diff(x)^2)", false)]
    [InlineData("I(x/z)", "I(z/x)", false)]
    [InlineData("I(x-z)", "I(z-x)", false)]
    [InlineData("I(x>z)", "I(z>x)", false)]
    [InlineData("lag(x,1):z", "lag(x*z,1)", false)]
    [InlineData("log(x*lag(z,1))", "log(lag(x,1)*z)", false)]
    [InlineData("step(2003-01)", "step(2003-02)", false)]
    public void Two_spellings_share_a_row_just_where_they_are_one_series(string first, string second, bool isOne)
    {
        Fit one = Fit($"y ~ {first}");
        Fit other = Fit($"y ~ {second}");

        Assert.Equal(isOne, Math.Abs(one.Coefficients[1].Estimate - other.Coefficients[1].Estimate) < 1e-10);
        Assert.Equal(isOne ? 2 : 3, Labels(new Comparison(one, other), RowRole.Coefficient).Length);
    }

    [Fact]
    public void A_name_of_a_formula_stands_for_its_expression()
    {
        Fit named = Fit("w = log(x); y ~ w");
        Assert.Equal(["const", "w"], Labels(new Comparison(named, Fit("y ~ log(x)")), RowRole.Coefficient));
        Assert.Equal(
            ["const", "w (w = log(x))", "w (w = z)"],
            Labels(new Comparison(named, Fit("w = z; y ~ w")), RowRole.Coefficient)
        );
    }

    [Fact]
    public void Dummies_of_other_bases_and_splines_of_other_knots_stay_apart()
    {
        var model = new RegressionModel("y ~ factor(g) + spline(x,1)");
        var comparison = new Comparison(model.Fit(Data), model.Fit(Data.Between("2004-01", null)));

        string[] labels = Labels(comparison, RowRole.Coefficient);
        Assert.Contains("factor(g)[3] vs 1", labels);
        Assert.Contains("factor(g)[3] vs 2", labels);
        Assert.Equal(2, labels.Count(label => label.Contains("(knots ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Dropped_terms_leave_a_row_of_yes_and_no_and_single_ones_a_note()
    {
        var comparison = new Comparison(Fit("y ~ x"), Fit("y ~ x + z + factor(g)"), Fit("y ~ lag(x,0:2) + z + season"))
        {
            Drop = ["factor(g)", "sea*", "const", "z", "lag(x,1:2)"],
            RowLabels = new Dictionary<string, string>
            {
                ["g"] = "Groups",
                ["z"] = "Controls",
                ["lag(x,1:2)"] = "Controls",
                ["X"] = "Price",
                ["y"] = "Sales",
            },
        };

        string text = Regex.Replace(comparison.ToString(), " +", " ");
        Assert.Equal(["Price"], Labels(comparison, RowRole.Coefficient));
        Assert.Contains("response Sales Sales Sales\n", text, StringComparison.Ordinal);
        Assert.Contains("Groups No Yes No\n sea* No No Yes\n Controls No Some Yes\n", text, StringComparison.Ordinal);
        Assert.Contains("long run of Price", text, StringComparison.Ordinal);
        Assert.Contains("Estimated but not shown: const.", text, StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_are_kept_ordered_and_merged_by_label()
    {
        Fit both = Fit("y ~ x + z + I(x*z)");
        string[] Shown(Comparison comparison) => Labels(comparison, RowRole.Coefficient);
        Dictionary<string, string> oneLabel = new() { ["x"] = "Price", ["z"] = "Price" };

        Assert.Equal(["z", "x", "I(x*z)", "const"], Shown(new Comparison(both) { Order = ["z", "*", "const"] }));
        Assert.Equal(["I(x*z)"], Shown(new Comparison(both) { Keep = ["I(z*x)"] }));
        Assert.Equal(["const", "Price"], Shown(new Comparison(Fit("y ~ x"), Fit("y ~ z")) { RowLabels = oneLabel }));
        Assert.Throws<InputException>(new Comparison(both) { RowLabels = oneLabel }.Describe);
    }

    [Theory]
    [InlineData("--drop", "seson", "The nearest is 'season'")]
    [InlineData("--keep", "lag(z,1)", "The nearest is 'lag(x,1)'")]
    [InlineData("--order", "cons", "The nearest is 'const'")]
    [InlineData("--rename", "cons=Constant", "The nearest is 'const'")]
    [InlineData("--rename", "sea*=Seasons", "stands for several rows")]
    [InlineData("--rename", "const", "takes NAME=LABEL")]
    [InlineData("--statistics", "r3", "The nearest is 'r2'")]
    [InlineData("--test", "white", "There is no test 'white'")]
    [InlineData("--estimate", "2*w", "No fit can estimate")]
    [InlineData("--stars", "10,5", "p-values")]
    public void A_name_that_matches_nothing_is_refused(string option, string value, string cause)
    {
        using var scratch = new Scratch();
        SavedModel.Save(Fit("y ~ lag(x,1) + season"), scratch.File("a.json"));
        Tool.Refuses(cause, "compare", scratch.File("a.json"), option, value);
    }

    [Fact]
    public void What_a_command_printed_reaches_the_comparison_through_the_saved_model()
    {
        using var scratch = new Scratch();
        string path = scratch.File("a.json");
        string[] asked = ["--test", "breusch-godfrey:2", "--restrict", "tbill = 0", "--estimate", "2*tbill"];
        string formula = "unemp ~ lag(unemp,1) + tbill";
        JsonNode fit = Tool.Json(["regress", Samples.Classic("us-macro"), formula, "--save", path, .. asked]);

        JsonNode table = Tool.Json("compare", path);

        JsonNode Test(JsonNode result, string name) =>
            result["tests"]!.AsArray().Single(t => (string?)t!["name"] == name)!;
        Assert.Equal(2, table["tests"]!.AsArray().Count);
        Assert.Equal((double?)Test(fit, "breusch-godfrey")["p"], (double?)Test(table, "breusch-godfrey")["p"]);
        Assert.Equal((double?)Test(fit, "wald-f")["statistic"], (double?)Test(table, "wald-f")["statistic"]);
        Assert.Equal((double?)fit["derived"]![0]!["se"], (double?)table["derived"]![0]!["se"]);
        Assert.Equal((double?)fit["multipliers"]![0]!["long_run_se"], (double?)table["long_run"]![0]!["se"]);
    }

    [Fact]
    public void Usual_tests_are_shown_by_name_and_another_covariance_leaves_tests_behind()
    {
        Fit plain = Fit("y ~ x + z");
        Fit fit = plain.WithResults(plain.Diagnose(), plain.Restrict("x = z"));

        Assert.Equal(["wald-f: x = z"], Labels(new Comparison(fit), RowRole.Test));
        Assert.Equal(["jarque-bera"], Labels(new Comparison(fit) { Tests = ["jarque-bera"] }, RowRole.Test));
        Assert.Empty(Labels(new Comparison(fit.WithCovariance(CovarianceKind.HC3)), RowRole.Test));
    }

    [Fact]
    public void An_expression_is_estimated_in_each_fit_that_has_its_terms_in_any_spelling()
    {
        Fit[] fits = [Fit("y ~ I(x*x)"), Fit("y ~ I(x^2)"), Fit("y ~ z")];
        ComparisonLayout layout = new Comparison(fits) { Estimates = ["2*I(x*x)"] }.Layout();

        Coefficient?[] derived = layout.Rows.Single(row => row.Kind == RowRole.Derived).Estimates;
        Assert.Equal(2 * fits[1].Coefficients[1].StandardError, derived[1]!.StandardError, precision: 12);
        Assert.Null(derived[2]);
    }

    [Fact]
    public void Persistence_is_the_sum_of_the_autoregressive_coefficients_in_any_form()
    {
        Fit levels = Fit("y ~ lag(y,1:2) + x");
        Fit correction = Fit("diff(y) ~ lag(y,1) + lag(diff(y),1) + x");
        Fit seasonal = new ArimaModel(1, 0, 0) { Formula = "y", Seasons = [new Season(1, 0, 0)] }.Fit(Data);

        double sum = levels.Coefficients[1].Estimate + levels.Coefficients[2].Estimate;
        double ar = seasonal.Coefficients["ar1"].Estimate;
        double sar = seasonal.Coefficients["sar1"].Estimate;
        Assert.Equal(sum, Persistence(levels)!.Value, precision: 10);
        Assert.Equal(sum, Persistence(correction)!.Value, precision: 10);
        Assert.Equal(ar + sar - (ar * sar), Persistence(seasonal)!.Value, precision: 10);
        Assert.Null(Persistence(Fit("y ~ x")));
        Assert.Null(Persistence(Fit("y ~ lag(y,1) + I(lag(y,1)^2)")));

        static double? Persistence(Fit fit) => (double?)FurtherStatistics.Of(fit).SingleOrDefault()?.Value.Value;
    }

    [Fact]
    public void Persistence_that_repeats_one_coefficient_is_shown_only_by_name()
    {
        Fit one = Fit("y ~ lag(y,1)");

        Assert.DoesNotContain("AR persistence", Labels(new Comparison(one), RowRole.Statistic));
        Assert.Contains("AR persistence", Labels(new Comparison(one, Fit("y ~ lag(y,1:2)")), RowRole.Statistic));
        Assert.Equal(
            ["AR persistence"],
            Labels(new Comparison(one) { Statistics = ["persistence"] }, RowRole.Statistic)
        );
    }

    /// <summary>There are 816 rows of 48 states, and two slopes.</summary>
    [Theory]
    [InlineData("pooled", 816 - 1)]
    [InlineData("fixed", 816 - 48)]
    public void A_saved_panel_has_the_adjusted_r2_of_its_transformed_regression(string effects, int totalDegrees)
    {
        using var scratch = new Scratch();
        string path = scratch.File("a.json");
        string[] panel = ["panel", Samples.Classic("state-production"), "log(gsp) ~ log(emp) + unemp", "--id", "state"];
        Tool.Json([.. panel, "--effects", effects, "--save", path]);

        JsonNode fit = Tool.Json("compare", path)["fits"]![0]!;

        double expected = 1 - ((1 - (double)fit["r2"]!) * totalDegrees / (totalDegrees - 2));
        Assert.Equal(expected, (double)fit["adjusted_r2"]!, precision: 12);
    }

    [Theory]
    [InlineData("text", true)]
    [InlineData("csv", false)]
    public void A_save_runs_no_test_that_the_format_would_not(string format, bool hasTests)
    {
        using var scratch = new Scratch();
        string path = scratch.File("a.json");

        Tool.Run("regress", Samples.Classic("us-macro"), "unemp ~ tbill", "--format", format, "--save", path);

        Assert.Equal(hasTests, ((Fit)SavedModel.Load(path)).KeptTests.Count > 0);
    }

    private static RegressionFit Fit(Formula formula) => new RegressionModel(formula).Fit(Data);

    private static string[] Labels(Comparison comparison, RowRole kind) =>
        [.. comparison.Layout().Rows.Where(row => row.Kind == kind).Select(row => row.Label)];
}
