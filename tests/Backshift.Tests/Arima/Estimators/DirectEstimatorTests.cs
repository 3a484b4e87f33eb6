using Backshift.Arima;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class DirectEstimatorTests
{
    private const int N = 400;

    private static readonly double[] Ma1 = Samples.Arma(N, seed: 4, ar: [], ma: [0.4]);

    [Fact]
    public void Yule_Walker_matches_R_4_2_2()
    {
        ArimaFit fit = new ArimaModel(3, 0, 0) { Method = ArimaMethod.YuleWalker }.Fit(LakeHuron);

        Expect.Close([1.088703757695, -0.404543586680, 0.130754133538, LakeHuron.Average()], Estimates(fit), 1e-10);
        Expect.Close([0.100148020886, 0.143018612855, 0.100148020886], StandardErrors(fit)[..3], 1e-9);
    }

    [Fact]
    public void Burg_matches_R_4_2_2()
    {
        ArimaFit fit = new ArimaModel(3, 0, 0) { Method = ArimaMethod.Burg }.Fit(LakeHuron);

        Expect.Close([1.07262450019, -0.36344208367, 0.11277699295], Estimates(fit)[..3], 1e-10);
        Expect.Close(0.472780942446, fit.InnovationVariance, 1e-10);
    }

    [Fact]
    public void Hannan_Rissanen_matches_statsmodels_0_13_5()
    {
        ArimaFit fit = new ArimaModel(1, 0, 1) { Method = ArimaMethod.HannanRissanen }.Fit(LakeHuron);

        Expect.Close([0.6871027692987831, 0.39663034126625324], Estimates(fit)[..2], 1e-10);
    }

    [Fact]
    public void The_moment_estimates_reproduce_the_sample_autocovariances()
    {
        double[] y = Samples.Arma(500, seed: 3, ar: [0.5], ma: [0.4, 0.3]);

        ArimaFit fit = new ArimaModel(1, 0, 2) { Method = ArimaMethod.Moments }.Fit(y);

        double[] estimates = Estimates(fit);
        double[] underUnitShocks = ArmaAutocovariances.Compute(estimates.AsSpan(0, 1), estimates.AsSpan(1, 2), 4);
        double[] implied = Vectors.Scaled(underUnitShocks, fit.InnovationVariance);
        Expect.Close(Autocorrelations.Autocovariances(y, 3), implied, 1e-10);
    }

    [Fact]
    public void The_moment_estimate_of_an_MA1_has_its_textbook_variances()
    {
        ArimaFit fit = new ArimaModel(0, 0, 1) { Method = ArimaMethod.Moments }.Fit(Ma1);

        double ma = fit.Coefficients["ma1"].Estimate;
        double square = ma * ma;
        double numerator = 1 + square + (4 * square * square) + Math.Pow(square, 3) + Math.Pow(square, 4);
        Expect.Close(Math.Sqrt(numerator / N) / (1 - square), fit.Coefficients["ma1"].StandardError, 1e-9);

        double varianceOfSum = fit.InnovationVariance * ((N * (1 + square)) + (2 * (N - 1) * ma));
        Expect.Close(Math.Sqrt(varianceOfSum) / N, fit.Coefficients["const"].StandardError, 1e-9);
    }

    [Fact]
    public void The_Hannan_Rissanen_estimate_of_an_MA1_has_its_textbook_variance()
    {
        // The long autoregression has 35 lags, and the MA term one more.
        const int RowsLost = 36;

        ArimaFit fit = new ArimaModel(0, 0, 1) { Method = ArimaMethod.HannanRissanen }.Fit(Ma1);

        Expect.Close(1 / Math.Sqrt(N - RowsLost), fit.Coefficients["ma1"].StandardError, 1e-9);
    }

    [Fact]
    public void An_autocorrelation_past_one_half_puts_the_moment_estimate_on_the_boundary()
    {
        var model = new ArimaModel(0, 0, 1) { Method = ArimaMethod.Moments };

        ArimaFit fit = model.Fit(LakeHuron);

        Assert.Equal(1, fit.Coefficients["ma1"].Estimate);
        Assert.NotNull(fit.Coefficients["ma1"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Boundary);
    }

    [Fact]
    public void Autocorrelations_that_no_MA2_has_are_refused()
    {
        var model = new ArimaModel(0, 0, 2) { Method = ArimaMethod.Moments };

        var error = Assert.Throws<EstimationException>(() => model.Fit(LakeHuron));

        Assert.Contains("No moving average", error.Message, StringComparison.Ordinal);
    }
}
