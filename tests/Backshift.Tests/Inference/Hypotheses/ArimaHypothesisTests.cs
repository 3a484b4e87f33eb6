using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class ArimaHypothesisTests
{
    private static readonly string LakeFile = Samples.Classic("lake-huron");
    private static readonly double[] Lake = Samples.Read("lake-huron")["level"].Array;

    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Css)]
    public void A_restricted_fit_is_the_fit_with_that_coefficient_fixed(ArimaMethod method)
    {
        Dictionary<string, double> mean = new() { ["const"] = 579 };
        Dictionary<string, double> meanAndMa = new(mean) { ["ma1"] = 0.1 };
        ArimaFit free = new ArimaModel(2, 0, 1) { Method = method, Fixed = mean }.Fit(Lake);
        ArimaFit held = new ArimaModel(2, 0, 1) { Method = method, Fixed = meanAndMa }.Fit(Lake);

        RestrictedFit result = free.Restrict("ma1 = 0.1");

        Expect.Close(Estimates(held.Coefficients), Estimates(result.Coefficients!), 1e-4);
        Expect.Close(2 * (free.LogLikelihood - held.LogLikelihood)!.Value, result.LikelihoodRatio!.Statistic, 1e-6);
        Assert.Equal("fixed", result.Coefficients!.Single(coefficient => coefficient.Name == "const").Caveat);
        Expect.Refused(() => free.Restrict("const = 0"), "no estimated coefficient");
    }

    [Fact]
    public void A_unit_root_has_no_restricted_fit_and_cancelling_roots_no_lm_test()
    {
        ArimaFit fit = new ArimaModel(1, 0, 1).Fit(Lake);

        Assert.Null(fit.Restrict("ar1 = 1").Coefficients);
        Assert.Null(fit.Restrict("ar1 = ma1 = 0").LagrangeMultiplier!.Statistic);
    }

    [Fact]
    public void The_score_test_after_conditional_least_squares_is_the_lm_test_of_the_larger_model()
    {
        var model = new ArimaModel(1, 0, 1) { Method = ArimaMethod.Css };
        ArimaFit larger = (model with { Ma = 3 }).Fit(Lake);
        Inference.TestResult lagrangeMultiplier = larger.Restrict("ma2 = ma3 = 0").LagrangeMultiplier!;

        Inference.TestResult score = model.Fit(Lake).Test(new ScoreTest(Ma: 2));

        Expect.Close(lagrangeMultiplier.Statistic!.Value, score.Statistic, 1e-4);
        Assert.Equal(2, score.DegreesOfFreedom);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Moments)]
    public void The_score_test_has_its_size_and_finds_a_missing_term(ArimaMethod method)
    {
        double StatisticUnderNull(int seed)
        {
            double[] series = Samples.Arma(length: 300, seed, ar: [], ma: [0.3]);
            ArimaFit fit = new ArimaModel(0, 0, 1) { Method = method }.Fit(series);
            return fit.Test(new ScoreTest(Ar: 2)).Statistic!.Value;
        }

        double mean = Enumerable.Range(0, 100).Average(StatisticUnderNull);
        ArimaFit tooShort = new ArimaModel(1, 0, 0) { Method = method }.Fit(Lake);

        // Chi-square with two degrees of freedom has a mean of 2.
        Assert.InRange(mean, 1.5, 2.6);
        Assert.True(tooShort.Test(new ScoreTest(Ar: 1)).PValue < 0.05);
    }

    [Fact]
    public void A_joint_score_test_is_refused_with_the_reason() =>
        Tool.Refuses("cancel", "arima", LakeFile, "--order", "1,0,1", "--test", "score-arma");

    [Fact]
    public void A_loaded_model_keeps_wald_and_the_delta_method()
    {
        const string Restriction = "ar1 + ar2 = 0.9";
        const string LongRun = "1/(1 - ar1 - ar2)";
        ArimaFit fit = new ArimaModel(2, 0, 0).Fit(Lake);
        using var scratch = new Scratch();
        SavedModel.Save(fit, scratch.File("model.json"));

        var loaded = (Fit)SavedModel.Load(scratch.File("model.json"));

        Expect.Close(fit.Restrict(Restriction).Wald.Statistic!.Value, loaded.Restrict(Restriction).Wald.Statistic, 0);
        Expect.Close(fit.Derive(LongRun)[0].StandardError, loaded.Derive(LongRun)[0].StandardError, 0);
        Assert.Null(loaded.Restrict("ar2 = 0").LikelihoodRatio);
        Expect.Refused(() => loaded.Forecast(2, new() { ParameterUncertainty = true }), "keeps no data");
    }

    [Fact]
    public void The_command_line_matches_both_fits_in_r_4_2_2()
    {
        string[] hypotheses = ["--restrict", "ar2 = 0", "--estimate", "ar1 + ar2"];
        string[] profiles = ["--profile", "ar2", "--profile-level", "80,95"];

        JsonNode result = Tool.Json(["arima", LakeFile, "--order", "2,0,0", .. hypotheses, .. profiles]);

        JsonNode ratio = result["tests"]!.AsArray().Single(test => (string?)test!["name"] == "lr")!;
        double lower80 = (double)result["profile"]![0]!["lower"]!;
        double lower95 = (double)result["profile"]![1]!["lower"]!;
        Expect.Close(5.929504, (double)ratio["statistic"]!, 1e-5);
        Assert.Equal(0, (double)result["restricted"]!["coefficients"]![1]!["estimate"]!);
        Assert.Equal("ar1+ar2", (string?)result["derived"]![0]!["name"]);
        Assert.True(lower95 < lower80);
    }

    private static IEnumerable<double> Estimates(IEnumerable<Coefficient> coefficients) =>
        coefficients.Select(coefficient => coefficient.Estimate);
}
