using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Estimators;

public sealed class EstimatorTests
{
    private const ArimaMethod Css = ArimaMethod.Css, Uls = ArimaMethod.Uls;

    private static readonly double[] Lake = Samples.Read("lake-huron")["level"].Array, SeriesA = Samples.Arma(120, 1, [0.6], [0.3], mean: 10);

    public static TheoryData<ArimaMethod> Methods => [.. Enum.GetValues<ArimaMethod>().Skip(1)];

    [Fact]
    public void Conditional_least_squares_of_a_seasonal_model_matches_r_4_2_2()
    {
        ArimaFit fit = new ArimaModel(1, 1, 1) { Seasons = [new(1, 1, 1)], Formula = "log(passengers)", Method = Css }.Fit(Samples.Read("airline"));

        Expect.Close([-0.016068898, -0.456678272, -0.351772714, -0.210004274], Estimates(fit), 0, 1e-6);
        Assert.Equal(118, fit.ObservationCount);
        Expect.Close(0.00141400359588 * 118 / 114, fit.InnovationVariance, 1e-9);
        Assert.Equal(26, fit.Residuals.Count(double.IsNaN));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Conditional_least_squares_of_an_autoregression_is_ordinary_least_squares_even_past_the_unit_root(bool explosive)
    {
        double[] y = explosive ? [.. new SeededRandom(2).Normals(60).Select((noise, t) => Math.Pow(1.05, t) + (0.1 * noise))] : Lake;
        var ols = LeastSquares.Fit([y[1..^1], y[..^2], Vectors.Filled(y.Length - 2, 1)], y.AsSpan(2));
        double variance = ols.SumOfSquares / (y.Length - 5);

        ArimaFit fit = new ArimaModel(2, 0, 0) { Method = Css }.Fit(y);

        Coefficient[] same = [fit.Coefficients[0], fit.Coefficients[1], fit.Derive("const*(1 - ar1 - ar2)")[0]];
        Expect.Close(ols.Coefficients, same.Select(c => c.Estimate), 1e-8);
        Expect.Close(Enumerable.Range(0, 3).Select(i => Math.Sqrt(variance * ols.InverseCrossProducts[i, i])), same.Select(c => c.StandardError), 1e-7);
        Expect.Close(Vectors.Dot(ols.Coefficients, [y[^1], y[^2], 1]), fit.Forecast(1)[0].Value, 1e-9);
        Expect.Close(Math.Sqrt(variance), fit.Forecast(1)[0].ModelledStandardError, 1e-9);
        Assert.Equal(explosive, fit.Warnings.Any(warning => warning.Code == WarningCode.Nonstationary));
    }

    [Fact]
    public void Unconditional_least_squares_minimises_the_dense_quadratic_form()
    {
        double[] y = Lake[..40];
        double Form(double[] p) => Matrices.Quadratic(Matrices.Inverse(Dense.Omega(p[0], p[1], y.Length))!, [.. y.Select(value => value - p[2])]);

        ArimaFit fit = new ArimaModel(1, 0, 1) { Method = Uls }.Fit(y);

        Expect.Close(Form(Estimates(fit)) / 40, fit.InnovationVariance, 1e-10);
        Expect.Close([0, 0, 0], Derivatives.Gradient(Form, Estimates(fit), [1e-5, 1e-5, 1e-5]), 0, 1e-5);
    }

    [Fact]
    public void Yule_walker_and_burg_match_r_4_2_2()
    {
        ArimaFit yuleWalker = new ArimaModel(3, 0, 0) { Method = ArimaMethod.YuleWalker }.Fit(Lake), burg = new ArimaModel(3, 0, 0) { Method = ArimaMethod.Burg }.Fit(Lake);

        Expect.Close([1.088703757695, -0.404543586680, 0.130754133538, Lake.Average()], Estimates(yuleWalker), 1e-10);
        Expect.Close([0.100148020886, 0.143018612855, 0.100148020886], yuleWalker.Coefficients.Take(3).Select(c => c.StandardError), 1e-9);
        Expect.Close([1.07262450019, -0.36344208367, 0.11277699295], Estimates(burg)[..3], 1e-10);
        Expect.Close(0.472780942446, burg.InnovationVariance, 1e-10);
    }

    [Fact]
    public void Hannan_rissanen_matches_statsmodels_0_13_5() =>
        Expect.Close([0.6871027692987831, 0.39663034126625324], Estimates(new ArimaModel(1, 0, 1) { Method = ArimaMethod.HannanRissanen }.Fit(Lake))[..2], 1e-10);

    [Fact]
    public void The_moment_estimates_reproduce_the_sample_autocovariances()
    {
        double[] y = Samples.Arma(500, 3, [0.5], [0.4, 0.3]);

        ArimaFit fit = new ArimaModel(1, 0, 2) { Method = ArimaMethod.Moments }.Fit(y);

        double[] implied = Backshift.Processes.ArmaAutocovariances.Compute(Estimates(fit).AsSpan(0, 1), Estimates(fit).AsSpan(1, 2), 4);
        Expect.Close(Backshift.Diagnostics.Autocorrelations.Autocovariances(y, 3), Vectors.Scaled(implied, fit.InnovationVariance), 1e-10);
    }

    [Fact]
    public void Inefficient_estimators_of_an_ma1_have_their_textbook_variances()
    {
        double[] y = Samples.Arma(400, 4, [], [0.4]);

        ArimaFit moments = new ArimaModel(0, 0, 1) { Method = ArimaMethod.Moments }.Fit(y), regression = new ArimaModel(0, 0, 1) { Method = ArimaMethod.HannanRissanen }.Fit(y);

        double ma = moments.Coefficients[0].Estimate, square = ma * ma;
        Expect.Close(Math.Sqrt((1 + square + (4 * square * square) + Math.Pow(square, 3) + Math.Pow(square, 4)) / 400) / (1 - square), moments.Coefficients[0].StandardError, 1e-9);
        Expect.Close(Math.Sqrt(moments.InnovationVariance * ((400 * (1 + square)) + (2 * 399 * ma))) / 400, moments.Coefficients["const"].StandardError, 1e-9);
        Expect.Close(1 / Math.Sqrt(400 - 36), regression.Coefficients[0].StandardError, 1e-9);
    }

    [Theory]
    [InlineData(ArimaMethod.HannanRissanen)]
    [InlineData(ArimaMethod.Moments)]
    [InlineData(ArimaMethod.OneStep)]
    public void Standard_errors_match_the_spread_of_the_estimates(ArimaMethod method)
    {
        ArimaFit[] fits = [.. Enumerable.Range(0, 120).Select(seed => new ArimaModel(1, 0, 1) { Method = method }.Fit(Samples.Arma(1500, seed, [0.5], [0.45])))];

        Assert.All([(0, 0.5), (1, 0.45), (2, 0.0)], truth =>
            Assert.InRange(Math.Sqrt(fits.Average(fit => Math.Pow((fit.Coefficients[truth.Item1].Estimate - truth.Item2) / fit.Coefficients[truth.Item1].StandardError, 2))), 0.8, 1.2));
    }

    [Fact]
    public void An_autocorrelation_past_one_half_puts_the_moment_estimate_on_the_boundary()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Method = ArimaMethod.Moments }.Fit(Lake);

        Assert.Equal(1, fit.Coefficients["ma1"].Estimate);
        Assert.NotNull(fit.Coefficients["ma1"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Boundary);
        Assert.Throws<EstimationException>(() => new ArimaModel(0, 0, 2) { Method = ArimaMethod.Moments }.Fit(Lake));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Units_change_no_ratio(ArimaMethod method)
    {
        ArimaModel model = Suited(method, 0);
        ArimaFit plain = model.Fit(SeriesA);

        Assert.All([1e-10, 1e10], scale =>
        {
            ArimaFit scaled = model.Fit(Vectors.Scaled(SeriesA, scale));
            Expect.Close(plain.Coefficients.Select(c => c.Statistic), scaled.Coefficients.Select(c => c.Statistic), 1e-5);
            Expect.Close(plain.InnovationVariance * scale * scale, scaled.InnovationVariance, 1e-9);
            Expect.Close(plain.Test(new ScoreTest(Ar: 2)).Statistic!.Value, scaled.Test(new ScoreTest(Ar: 2)).Statistic, 1e-4);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_large_level_changes_nothing_in_a_differenced_model(ArimaMethod method)
    {
        double[] y = Samples.Cumulate(SeriesA);
        ArimaModel model = Suited(method, 1) with { Drift = true };

        Expect.Close(Estimates(model.Fit(y)), Estimates(model.Fit([.. y.Select(value => value + 1e8)])), 1e-5);
    }

    [Theory]
    [InlineData(Css)]
    [InlineData(Uls)]
    [InlineData(ArimaMethod.OneStep)]
    [InlineData(ArimaMethod.HannanRissanen)]
    public void A_last_coefficient_fixed_at_zero_gives_the_smaller_model(ArimaMethod method)
    {
        ArimaFit small = new ArimaModel(1, 0, 1) { Method = method }.Fit(SeriesA);

        ArimaFit subset = new ArimaModel(1, 0, 2) { Method = method, Fixed = new Dictionary<string, double> { ["ma2"] = 0 } }.Fit(SeriesA);

        // The long autoregression costs the larger model one more row.
        Expect.Close([.. Estimates(small)[..2], 0, Estimates(small)[2]], Estimates(subset), 0, method is Css or Uls ? 1e-6 : 0.05);
        Assert.Equal("fixed", subset.Coefficients["ma2"].Caveat);
    }

    [Theory]
    [InlineData(Css)]
    [InlineData(Uls)]
    public void Hard_samples_end_in_an_invertible_fit(ArimaMethod method)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            double[] noise = new SeededRandom(seed).Normals(50);
            Assert.All(
            [
                new ArimaModel(0, 1, 5) { Method = method }.Fit(noise.AsSpan(0, 20)),
                new ArimaModel(0, 2, 1) { Method = method }.Fit(noise),
                new ArimaModel(2, 0, 2) { Method = method }.Fit(noise),
                new ArimaModel(1, 0, 1) { Method = method }.Fit([.. noise.Select((value, t) => (t % 2) + (1e-4 * value))]),
            ],
            fit =>
            {
                Assert.InRange(ArimaRoots.Of(fit.Specification.Structure.Factors[1], Estimates(fit))[0].Magnitude, 0, 1 + 1e-4);
                Assert.All(fit.Forecast(3), point => Assert.True(point.Intervals[0].Lower < point.Intervals[0].Upper));
            });
        }
    }

    [Fact]
    public void Unconditional_least_squares_takes_holes_and_the_others_name_them()
    {
        double[] y = [.. SeriesA];
        y[40] = double.NaN;

        Assert.Equal(119, new ArimaModel(1, 0, 1) { Method = Uls, Covariance = Covariance.NeweyWest(2) }.Fit(y).ObservationCount);
        Expect.Refused(() => new ArimaModel(1, 0, 1) { Method = Css }.Fit(y), "at 41", "ml");
    }

    [Theory]
    [InlineData("MA terms", "burg", "passengers", "--order", "1,1,1")]
    [InlineData("seasonal", "yule-walker", "passengers", "--order", "1,1,0", "--seasonal", "1,0,0")]
    [InlineData("fixed", "moments", "passengers", "--order", "2,1,0", "--fix", "ar1=0")]
    [InlineData("lagged response", "one-step", "passengers ~ lag(passengers,1)", "--order", "0,0,1")]
    [InlineData("rational", "hannan-rissanen", "passengers ~ rational(trend,0,1)", "--order", "0,0,1")]
    [InlineData("long autoregression", "hannan-rissanen", "passengers", "--order", "0,1,1", "--seasonal", "0,1,1", "--to", "1952-06")]
    [InlineData("Nothing varies", "css", "0*passengers", "--order", "1,0,0")]
    [InlineData("observations", "css", "passengers", "--order", "3,0,0", "--to", "1949-08")]
    [InlineData("invertible", "css", "passengers", "--order", "0,1,1", "--fix", "ma1=2")]
    [InlineData("needs --order", "css", "passengers")]
    [InlineData("needs a likelihood", "burg", "passengers", "--order", "1,1,0", "--profile", "ar1")]
    public void A_method_refuses_what_it_cannot_serve(string cause, string method, params string[] args) =>
        Tool.Refuses(cause, ["arima", Samples.Classic("airline"), .. args, "--method", method]);

    [Fact]
    public void A_chosen_box_cox_transform_is_the_fit_of_its_formula()
    {
        Table airline = Samples.Read("airline");
        var model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)] };

        ArimaFit chosen = (model with { ChooseBoxCox = true }).Fit(airline);

        Assert.Equal("boxcox(passengers,-0.295)", chosen.Formula.ToString());
        Assert.Equal((model with { Formula = chosen.Formula }).Fit(airline).Forecast(3)[2].Value, chosen.Forecast(3)[2].Value);
        Expect.Refused(() => (model with { ChooseBoxCox = true, Formula = "log(passengers)" }).Fit(airline), "not yet transformed");
    }

    private static double[] Estimates(Fit fit) => [.. fit.Coefficients.Select(c => c.Estimate)];

    private static ArimaModel Suited(ArimaMethod method, int differences) => new(1, differences, method is ArimaMethod.YuleWalker or ArimaMethod.Burg ? 0 : 1) { Method = method };
}
