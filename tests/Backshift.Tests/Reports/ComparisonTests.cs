using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class ComparisonTests
{
    /// <summary>Another model of the same series, with a fixed coefficient and a longer sample.</summary>
    private static readonly ArimaFit Other = new ArimaModel(1, 1, 1)
    {
        Formula = "log(passengers)",
        Fixed = new Dictionary<string, double> { ["ar1"] = 0.5 },
    }.Fit(Samples.Read("airline"));

    /// <summary>
    /// The airline model's published estimates are -0.4018 (0.0896) and -0.5569 (0.0731), with a log-likelihood of
    /// 244.7.
    /// </summary>
    [Fact]
    public void Latex_is_the_table_of_a_paper()
    {
        const string Expected = """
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
            """;
        Assert.Contains(Expected, new Comparison(("airline", AirlineModel.Fit)).ToLatex(), StringComparison.Ordinal);
    }

    [Fact]
    public void Coefficients_are_matched_by_name_and_unlike_samples_are_pointed_out()
    {
        string markdown = new Comparison(AirlineModel.Fit, Other) { Digits = 2, Stars = false }.ToMarkdown();
        Assert.Matches(@"\| ma1 +\| +-0\.402 \| +-?0\.\d+ \|", markdown);
        Assert.Matches(@"\| sma1 +\| +-0\.557 \| +\|", markdown);
        Assert.Matches(@"\| ar1 +\| +\| +0\.50 \|\n\| +\| +\| +\(fixed\) \|", markdown);
        Assert.Contains("cannot all be compared", markdown, StringComparison.Ordinal);

        string sameSamples = new Comparison(Other, Other).ToString();
        Assert.DoesNotContain("cannot all be compared", sameSamples, StringComparison.Ordinal);
    }

    [Fact]
    public void A_tiny_estimate_is_set_with_a_power_of_ten()
    {
        const string Estimate = @"\$[0-9.]+\\times10\^\{-12\}\{\}\^\{\*\*\*\}\$";
        const string StandardError = @"\$\([0-9.]+\\times10\^\{-14\}\)\$";
        double[] noise = Samples.Arma(length: 50, seed: 1, ar: [], ma: [], mean: 30);
        ArimaFit fit = new ArimaModel(0, 0, 0).Fit([.. noise.Select(y => y * 1e-13)]);

        Assert.Matches($@"const & {Estimate} \\\\\n & {StandardError}", new Comparison(fit).ToLatex());
    }

    [Fact]
    public void The_command_gives_the_librarys_table_from_saved_models()
    {
        using var scratch = new Scratch();
        string a = scratch.File("a.json");
        string b = scratch.File("b.json");
        SavedModel.Save(AirlineModel.Fit, a);
        SavedModel.Save(Other, b);

        var expected = new Comparison(("a", AirlineModel.Fit), ("b", Other));
        Assert.Equal(expected.ToString() + "\n", Tool.Run("compare", a, b).Output);

        JsonNode second = Tool.Json("compare", a, b, "--label", "one", "--label", "two")["fits"]![1]!;
        Assert.Equal("two", (string?)second["fit"]);
        Assert.Equal(Other.LogLikelihood, (double?)second["loglik"]);
        Tool.Refuses("once for each of the 2 models", "compare", a, b, "--label", "one");
    }
}
