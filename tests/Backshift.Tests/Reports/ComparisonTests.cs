using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class ComparisonTests
{
    private static readonly ArimaFit Held = new ArimaModel(1, 1, 1) { Formula = "log(passengers)", Fixed = new Dictionary<string, double> { ["ar1"] = 0.5 } }.Fit(Samples.Read("airline"));

    /// <summary>The airline model's published estimates are -0.4018 (0.0896) and -0.5569 (0.0731), with a log-likelihood of 244.7.</summary>
    [Fact]
    public void Latex_is_the_table_of_a_paper() => Assert.Contains("""
        \noindent\begin{tabular}{lc}
        \hline
          & airline \\
        response & log(passengers) \\
        method & ml \\
        \hline
        ma1 & $-0.4018^{***}$ \\
         & $(0.0896)$ \\
        sma1 & $-0.5569^{***}$ \\
         & $(0.0731)$ \\
        \hline
        observations & $131$ \\
        log-likelihood & $244.70$ \\
        """, new Comparison(("airline", OutputTests.Fit)).ToLatex(), StringComparison.Ordinal);

    [Fact]
    public void Coefficients_are_matched_by_name_and_unlike_samples_are_pointed_out()
    {
        string markdown = new Comparison(OutputTests.Fit, Held) { Digits = 2, Stars = false }.ToMarkdown();
        Assert.Matches(@"\| ma1 +\| +-0\.402 \| +-?0\.\d+ \|", markdown);
        Assert.Matches(@"\| sma1 +\| +-0\.557 \| +\|", markdown);
        Assert.Matches(@"\| ar1 +\| +\| +0\.50 \|\n\| +\| +\| +\(fixed\) \|", markdown);
        Assert.Contains("cannot all be compared", markdown, StringComparison.Ordinal);
        Assert.DoesNotContain("cannot all be compared", new Comparison(Held, Held).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_tiny_estimate_is_set_with_a_power_of_ten()
    {
        ArimaFit fit = new ArimaModel(0, 0, 0).Fit([.. Samples.Arma(50, 1, [], [], 30).Select(y => y * 1e-13)]);
        Assert.Matches(@"const & \$[0-9.]+\\times10\^\{-12\}\{\}\^\{\*\*\*\}\$ \\\\\n & \$\([0-9.]+\\times10\^\{-14\}\)\$", new Comparison(fit).ToLatex());
    }

    [Fact]
    public void The_command_gives_the_librarys_table_from_saved_models()
    {
        using var scratch = new Scratch();
        string a = scratch.File("a.json"), b = scratch.File("b.json");
        Backshift.Files.SavedModel.Save(OutputTests.Fit, a);
        Backshift.Files.SavedModel.Save(Held, b);
        Assert.Equal(new Comparison(("a", OutputTests.Fit), ("b", Held)).ToString() + "\n", Tool.Run("compare", a, b).Output);

        JsonNode json = Tool.Json("compare", a, b, "--label", "one", "--label", "two");
        Assert.Equal(("two", Held.LogLikelihood), ((string?)json["fits"]![1]!["fit"], (double?)json["fits"]![1]!["loglik"]));
        Tool.Refuses("once for each of the 2 models", "compare", a, b, "--label", "one");
    }
}
