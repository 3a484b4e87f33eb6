using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class AwkwardReturnsTests
{
    [Fact]
    public void White_noise_gives_a_fit_that_says_what_is_not_identified()
    {
        GarchFit[] fits =
        [
            .. Enumerable.Range(1, 12).Select(seed => new GarchModel().Fit(new SeededRandom(seed).Normals(300))),
        ];
        foreach (GarchFit fit in fits)
        {
            Assert.True(fit.Converged);
            Assert.All(fit.Coefficients, c => Assert.True(double.IsFinite(c.StandardError) || c.Caveat is not null));
        }

        GarchFit[] withNoAlpha = [.. fits.Where(fit => fit.Estimate("alpha1") == 0)];
        Assert.NotEmpty(withNoAlpha);
        foreach (GarchFit fit in withNoAlpha)
        {
            Assert.Equal("on the boundary", fit.Coefficients["alpha1"].Caveat);
            Assert.Equal("not identified", fit.Coefficients["beta1"].Caveat);
            Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.NotIdentified);
        }
    }

    [Fact]
    public void A_jump_in_the_variance_has_no_long_run_variance()
    {
        double[] y = [.. new SeededRandom(1).Normals(400).Select((z, t) => t < 200 ? z : 5 * z)];

        GarchFit fit = new GarchModel().Fit(y);

        Assert.True(fit.Converged);
        Assert.True(fit.Persistence > 1);
        Assert.Null(fit.LongRunVariance);
        Assert.Null(fit.HalfLife);
        Assert.Null(fit.Kurtosis);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Nonstationary);
    }

    [Theory]
    [InlineData(Innovations.Normal)]
    [InlineData(Innovations.StudentT)]
    public void An_outlier_or_a_run_of_zeros_keeps_the_variances_positive(Innovations shocks)
    {
        double[] withOutlier = Returns.Garch(500, seed: 1);
        withOutlier[250] = 1e4;
        double[] withZeros = Returns.Garch(500, seed: 2);
        withZeros.AsSpan(300).Clear();

        foreach (double[] y in new[] { withOutlier, withZeros })
        {
            GarchFit fit = new GarchModel { Distribution = shocks }.Fit(y);
            Assert.All(fit.ConditionalVariances, variance => Assert.True(variance > 0));
            Assert.NotEmpty(fit.Warnings);
        }
    }

    [Fact]
    public void Prices_get_the_first_warning()
    {
        double[] prices = [.. Samples.Cumulate(Returns.MarkPound).Select(level => 100 + level)];
        Assert.Equal(WarningCode.SuspectData, new GarchModel().Fit(prices).Warnings[0].Code);
    }

    [Fact]
    public void A_missing_value_is_passed_with_its_expected_square_and_a_warning()
    {
        GarchFit fit = new GarchModel("y").Fit(Returns.WithRegressors(800, missing: [100, 101, 400]));

        Assert.Equal(797, fit.ObservationCount);
        Assert.Equal(WarningCode.MissingValues, Assert.Single(fit.Warnings).Code);
        double whenMissing = fit.VarianceAfter(399);
        Expect.Close(fit.Estimate("omega") + (fit.Persistence * whenMissing), fit.ConditionalVariances[401], 1e-12);
    }

    [Fact]
    public void Data_that_cannot_be_fitted_is_refused_by_name()
    {
        double[] three = Returns.MarkPound[..3];
        Table table = Returns.WithRegressors(100);

        Expect.Refused(() => new GarchModel().Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(() => new GarchModel().Fit(three), "at least 7", "there are 3");
        Expect.Refused(() => new GarchModel { Ar = 5 }.Fit(three), "there are 3");
        Expect.Refused(() => new GarchModel().Fit(Vectors.Scaled(Returns.MarkPound, 1e200)), "1e+50");
        Expect.Refused(() => new GarchModel("y ~ x + I(2*x)").Fit(table), "I(2*x)", "collinear");
        Expect.Refused(
            () => new GarchModel("y") { VarianceTerms = "w + I(1-w)" }.Fit(table),
            "I(1-w)",
            "in the variance"
        );
    }

    [Fact]
    public void A_model_that_cannot_be_fitted_is_refused_by_name()
    {
        static void Refused(GarchModel model, params string[] causes) =>
            Expect.Refused(() => model.Fit(Returns.MarkPound), causes);

        Refused(new() { Arch = 0 }, "ARCH order");
        Refused(new() { Method = GarchMethod.TwoStep }, "two-step", "plain ARCH");
        Refused(new() { Fixed = Returns.Values(("alpha1", -0.1)) }, "alpha1 must not be negative");
        Refused(new() { Variance = VarianceFamily.Igarch, Fixed = Returns.Values(("beta1", 0.9)) }, "Fix alpha1");
        Refused(new() { Distribution = Innovations.StudentT, Covariance = CovarianceKind.Information }, "information");
    }

    [Fact]
    public void A_fit_can_be_cancelled()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.ThrowsAny<OperationCanceledException>(() => new GarchModel().Fit(Returns.MarkPound, cancelled));
    }
}
