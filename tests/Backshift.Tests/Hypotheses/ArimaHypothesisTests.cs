using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Hypotheses;

public sealed class ArimaHypothesisTests
{
    private static readonly double[] Lake = Samples.Read("lake-huron")["level"].Array;

    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Css)]
    public void A_restricted_fit_is_the_fit_with_that_coefficient_fixed(ArimaMethod method)
    {
        var model = new ArimaModel(2, 0, 1) { Method = method, Fixed = new Dictionary<string, double> { ["const"] = 579 } };
        ArimaFit free = model.Fit(Lake), held = (model with { Fixed = new Dictionary<string, double> { ["const"] = 579, ["ma1"] = 0.1 } }).Fit(Lake);

        RestrictedFit result = free.Restrict("ma1 = 0.1");

        Expect.Close(held.Coefficients.Select(c => c.Estimate), result.Coefficients!.Select(c => c.Estimate), 1e-4);
        Expect.Close(2 * (free.LogLikelihood - held.LogLikelihood)!.Value, result.LikelihoodRatio!.Statistic, 1e-6);
        Expect.Refused(() => free.Restrict("const = 0"), "no estimated coefficient");
    }

    [Fact]
    public void At_each_profile_limit_a_fixed_fit_is_just_rejected()
    {
        var model = new ArimaModel(1, 0, 1);
        ArimaFit fit = model.Fit(Lake);

        Interval interval = fit.Profile("ar1", 0.9).Interval;

        Assert.All([interval.Lower, interval.Upper], limit =>
            Expect.Close(2.705543454, 2 * (fit.LogLikelihood - (model with { Fixed = new Dictionary<string, double> { ["ar1"] = limit } }).Fit(Lake).LogLikelihood), 1e-5));
    }

    [Fact]
    public void The_profile_of_an_over_differenced_series_stops_at_the_unit_circle()
    {
        ProfileInterval profile = new ArimaModel(0, 1, 1).Fit(new SeededRandom(1).Normals(60)).Profile("ma1");

        Expect.Close(-1, profile.Interval.Lower, 1e-6);
        Assert.Contains(profile.Warnings, warning => warning.Code == WarningCode.Boundary);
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

        var score = model.Fit(Lake).Test(new ScoreTest(Ma: 2));

        Expect.Close((model with { Ma = 3 }).Fit(Lake).Restrict("ma2 = ma3 = 0").LagrangeMultiplier!.Statistic!.Value, score.Statistic, 1e-4);
        Assert.Equal(2, score.DegreesOfFreedom);
    }

    [Theory]
    [InlineData(ArimaMethod.Ml)]
    [InlineData(ArimaMethod.Moments)]
    public void The_score_test_has_its_size_and_finds_a_missing_term(ArimaMethod method)
    {
        var model = new ArimaModel(0, 0, 1) { Method = method };

        double mean = Enumerable.Range(0, 100).Average(seed => model.Fit(Samples.Arma(300, seed, [], [0.3])).Test(new ScoreTest(Ar: 2)).Statistic!.Value);

        Assert.InRange(mean, 1.5, 2.6);
        Assert.True(new ArimaModel(1, 0, 0) { Method = method }.Fit(Lake).Test(new ScoreTest(Ar: 1)).PValue < 0.05);
    }

    [Fact]
    public void A_joint_score_test_is_refused_with_the_reason() => Tool.Refuses("cancel", "arima", Samples.Classic("lake-huron"), "--order", "1,0,1", "--test", "score-arma");

    [Fact]
    public void A_loaded_model_keeps_wald_and_the_delta_method()
    {
        ArimaFit fit = new ArimaModel(2, 0, 0).Fit(Lake);
        using var scratch = new Scratch();
        SavedModel.Save(fit, scratch.File("model.json"));

        var loaded = (Fit)SavedModel.Load(scratch.File("model.json"));

        Assert.Equal(fit.Restrict("ar1 + ar2 = 0.9").Wald.Statistic, loaded.Restrict("ar1 + ar2 = 0.9").Wald.Statistic);
        Assert.Equal(fit.Derive("1/(1 - ar1 - ar2)")[0].StandardError, loaded.Derive("1/(1 - ar1 - ar2)")[0].StandardError);
        Assert.Null(loaded.Restrict("ar2 = 0").LikelihoodRatio);
        Expect.Refused(() => loaded.Forecast(2, new() { ParameterUncertainty = true }), "keeps no data");
    }

    [Fact]
    public void The_command_line_matches_both_fits_in_r_4_2_2()
    {
        JsonNode result = Tool.Json("arima", Samples.Classic("lake-huron"), "--order", "2,0,0", "--restrict", "ar2 = 0", "--estimate", "ar1 + ar2", "--profile", "ar2", "--profile-level", "80,95");

        Expect.Close(5.929504, (double)result["tests"]!.AsArray().Single(test => (string?)test!["name"] == "lr")!["statistic"]!, 1e-5);
        Assert.Equal(0, (double)result["restricted"]!["coefficients"]![1]!["estimate"]!);
        Assert.Equal("ar1+ar2", (string?)result["derived"]![0]!["name"]);
        Assert.True((double)result["profile"]![1]!["lower"]! < (double)result["profile"]![0]!["lower"]!);
    }
}
