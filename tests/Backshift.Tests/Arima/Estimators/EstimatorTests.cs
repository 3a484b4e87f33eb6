using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

/// <summary>What the estimators other than maximum likelihood have in common.</summary>
public sealed class EstimatorTests
{
    public static TheoryData<ArimaMethod> Methods => [.. Enum.GetValues<ArimaMethod>().Except([ArimaMethod.Ml])];

    [Theory]
    [InlineData(ArimaMethod.HannanRissanen)]
    [InlineData(ArimaMethod.Moments)]
    [InlineData(ArimaMethod.OneStep)]
    public void Standard_errors_match_the_spread_of_the_estimates(ArimaMethod method)
    {
        var model = new ArimaModel(1, 0, 1) { Method = method };
        ArimaFit Replicate(int seed) => model.Fit(Samples.Arma(1500, seed, ar: [0.5], ma: [0.45]));

        ArimaFit[] fits = [.. Enumerable.Range(0, 120).Select(Replicate)];

        Assert.InRange(RootMeanSquareRatio(fits, "ar1", truth: 0.5), 0.8, 1.2);
        Assert.InRange(RootMeanSquareRatio(fits, "ma1", truth: 0.45), 0.8, 1.2);
        Assert.InRange(RootMeanSquareRatio(fits, "const", truth: 0), 0.8, 1.2);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Units_change_no_ratio(ArimaMethod method)
    {
        ArimaModel model = ModelSuiting(method);
        var test = new ScoreTest(Ar: 2);
        double[] scales = [1e-10, 1e10];
        ArimaFit plain = model.Fit(Arma11);

        foreach (double scale in scales)
        {
            ArimaFit scaled = model.Fit(Vectors.Scaled(Arma11, scale));

            Expect.Close(Ratios(plain), Ratios(scaled), 1e-5);
            Expect.Close(plain.InnovationVariance * scale * scale, scaled.InnovationVariance, 1e-9);
            Expect.Close(plain.Test(test).Statistic!.Value, scaled.Test(test).Statistic, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_large_level_changes_nothing_in_a_differenced_model(ArimaMethod method)
    {
        double[] y = Samples.Cumulate(Arma11);
        ArimaModel model = ModelSuiting(method) with { Differences = 1, Drift = true };

        Expect.Close(Estimates(model.Fit(y)), Estimates(model.Fit(Shifted(y, 1e8))), 1e-5);
    }

    // Where there is a long autoregression, it costs the larger model one more row.
    [Theory]
    [InlineData(ArimaMethod.Css, 1e-6)]
    [InlineData(ArimaMethod.Uls, 1e-6)]
    [InlineData(ArimaMethod.OneStep, 0.05)]
    [InlineData(ArimaMethod.HannanRissanen, 0.05)]
    public void A_last_coefficient_fixed_at_zero_gives_the_smaller_model(ArimaMethod method, double tolerance)
    {
        var smaller = new ArimaModel(1, 0, 1) { Method = method };
        ArimaModel larger = smaller with
        {
            Ma = 2,
            Fixed = new Dictionary<string, double> { ["ma2"] = 0 },
        };
        double[] expected = Estimates(smaller.Fit(Arma11));

        ArimaFit fit = larger.Fit(Arma11);

        Expect.Close([expected[0], expected[1], 0, expected[2]], Estimates(fit), 0, tolerance);
        Assert.Equal("fixed", fit.Coefficients["ma2"].Caveat);
    }

    [Theory]
    [InlineData("MA terms", "burg", "passengers --order 1,1,1")]
    [InlineData("seasonal", "yule-walker", "passengers --order 1,1,0 --seasonal 1,0,0")]
    [InlineData("fixed", "moments", "passengers --order 2,1,0 --fix ar1=0")]
    [InlineData("lagged response", "one-step", "passengers~lag(passengers,1) --order 0,0,1")]
    [InlineData("rational", "hannan-rissanen", "passengers~rational(trend,0,1) --order 0,0,1")]
    [InlineData("long autoregression", "hannan-rissanen", "passengers --order 0,1,1 --seasonal 0,1,1 --to 1952-06")]
    [InlineData("Nothing varies", "css", "0*passengers --order 1,0,0")]
    [InlineData("observations", "css", "passengers --order 3,0,0 --to 1949-08")]
    [InlineData("invertible", "css", "passengers --order 0,1,1 --fix ma1=2")]
    [InlineData("needs --order", "css", "passengers")]
    [InlineData("needs a likelihood", "burg", "passengers --order 1,1,0 --profile ar1")]
    public void A_method_refuses_what_it_cannot_serve(string cause, string method, string arguments) =>
        Tool.Refuses(cause, ["arima", Samples.Classic("airline"), .. arguments.Split(' '), "--method", method]);

    /// <summary>An ARMA(1,1), or an AR(1) for the methods that fit no MA terms.</summary>
    private static ArimaModel ModelSuiting(ArimaMethod method)
    {
        int ma = method is ArimaMethod.YuleWalker or ArimaMethod.Burg ? 0 : 1;
        return new ArimaModel(1, 0, ma) { Method = method };
    }

    /// <summary>
    /// The root mean square of a coefficient's error over its standard error, which should be near 1.
    /// </summary>
    private static double RootMeanSquareRatio(ArimaFit[] fits, string name, double truth)
    {
        IEnumerable<Coefficient> coefficients = fits.Select(fit => fit.Coefficients[name]);
        return Math.Sqrt(coefficients.Average(c => Math.Pow((c.Estimate - truth) / c.StandardError, 2)));
    }
}
