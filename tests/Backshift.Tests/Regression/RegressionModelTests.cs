using Backshift.Inference;
using Backshift.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Regression;

/// <summary>What holds for every estimator, and what each refuses.</summary>
public sealed class RegressionModelTests
{
    [Theory]
    [InlineData(RegressionMethod.Ols, "y ~ x + z")]
    [InlineData(RegressionMethod.PraisWinsten, "y ~ x + z")]
    [InlineData(RegressionMethod.CochraneOrcutt, "y ~ x + z")]
    [InlineData(RegressionMethod.Ml, "y ~ x + z")]
    [InlineData(RegressionMethod.Nls, "y ~ x + z")]
    [InlineData(RegressionMethod.Hatanaka, "y ~ x + z + lag(y,1)")]
    [InlineData(RegressionMethod.Gmm, "y ~ x + z | z + lag(x,1:2)")]
    public void Ratios_and_tests_do_not_depend_on_units(RegressionMethod method, string formula)
    {
        bool offersHac = method is not (RegressionMethod.Ml or RegressionMethod.Nls);
        Covariance prewhitened = Covariance.NeweyWest(lags: 3) with { Prewhiten = true };
        var model = new RegressionModel(formula) { Method = method, Covariance = offersHac ? prewhitened : null };
        double[] expected = Results(yScale: 1, xScale: 1);

        Expect.Close(expected, Results(yScale: 1e-10, xScale: 1), 1e-4);
        Expect.Close(expected, Results(yScale: 1e10, xScale: 1), 1e-4);
        Expect.Close(expected, Results(yScale: 1, xScale: 1e10), 1e-4);
        Expect.Close(expected, Results(yScale: 1e8, xScale: 1e-10), 1e-4);

        double[] Results(double yScale, double xScale)
        {
            RegressionFit fit = model.Fit(Artificial(yScale: yScale, xScale: xScale));
            IEnumerable<double> ratios = fit.Coefficients.Select(coefficient => coefficient.Statistic);
            IEnumerable<double> pValues = fit.Diagnose().Tests.Select(test => test.PValue!.Value);
            return [.. ratios, .. pValues];
        }
    }

    [Theory]
    [InlineData("y ~ x + z + I(1e-9*x+1e9*z)", "I(1e-9*x+1e9*z)")]
    [InlineData("y ~ I(0*x) - 1", "I(0*x)")]
    [InlineData("y ~ x + x", "'x'")]
    [InlineData("y ~ x + I(y+0)", "I(y+0)")]
    public void A_collinear_term_is_named(string formula, string term)
    {
        RegressionMethod[] methods = [RegressionMethod.Ols, RegressionMethod.PraisWinsten, RegressionMethod.Ml];
        foreach (RegressionMethod method in methods)
        {
            var model = new RegressionModel(formula) { Method = method };
            Expect.Refused(() => model.Fit(Artificial()), term, "collinear");
        }
    }

    [Theory]
    [InlineData("--errors has no effect", "--method", "ols", "--errors", "ar1")]
    [InlineData("--two-step applies", "--method", "ml", "--two-step")]
    [InlineData("--rho applies", "--errors", "ar2", "--rho", "theil")]
    [InlineData("between -1 and 1", "--rho", "1")]
    [InlineData("with --rho or with --fix, not with both", "--rho", "0.5", "--fix", "ar1=0.3")]
    [InlineData("neither --two-step nor", "--rho", "0.5", "--two-step")]
    [InlineData("--two-step and --rho have no effect", "--two-step", "--fix", "ar1=0.3")]
    [InlineData("only AR errors", "--method", "cochrane-orcutt", "--errors", "arma(1,1)")]
    [InlineData("needs instruments", "--method", "gmm")]
    [InlineData("lag(inflation,1)", "--method", "hatanaka")]
    [InlineData("--errors takes", "--errors", "arx")]
    [InlineData("could be shorter", "--criterion", "bic")]
    [InlineData("needs --criterion", "--candidates")]
    public void An_option_with_no_effect_is_refused(string cause, params string[] options) =>
        Tool.Refuses(cause, ["regress", Samples.Classic("us-macro"), "inflation ~ unemp", .. options]);

    [Fact]
    public void A_refusal_names_its_settings_as_advice()
    {
        var model = new RegressionModel("y ~ x | lag(x,1)") { Errors = new(1) };

        InputException refusal = Assert.Throws<InputException>(() => model.Fit(Artificial()));

        Assert.Equal([new Advice(Setting.Covariance, "hac"), new Advice(Setting.Method, "gmm")], refusal.Advice);
        Assert.DoesNotContain("--", refusal.Message, StringComparison.Ordinal);
    }
}
