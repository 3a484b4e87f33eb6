using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class StateSpaceEstimatorTests
{
    // The airline values are from statsmodels 0.13.5, less the 13 diffuse terms of its likelihood:
    // UnobservedComponents(y, "lltrend", seasonal=12, use_exact_diffuse=True).
    private static readonly Table Airline = Samples.Read("airline");
    private static readonly StateSpaceModel AirlineModel = StateSpaceModel.Structural() with
    {
        Formula = "log(passengers)",
    };

    [Fact]
    public void The_Nile_gives_the_published_variances()
    {
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(Nile);

        // Durbin and Koopman print 1469.1 and 15099; the further digits are from dense algebra in R.
        Expect.Close([1469.176, 15098.52], Estimates(fit), 1e-4);
        Expect.Close(-632.545625103, fit.LogLikelihood, 1e-10);
        Expect.Close(919.4876897, fit.Smooth().Smoothed(29)[0], 1e-5);
        Assert.Equal(99, fit.ObservationCount);
        Assert.True(fit.Converged);
        Assert.Empty(fit.Warnings);
        Assert.Equal(double.NaN, fit.Residuals[0]);
    }

    [Fact]
    public void A_structural_model_with_known_variances_agrees_with_statsmodels()
    {
        Dictionary<string, double> variances = Values(
            ("noise_variance", 1e-4),
            ("level_variance", 7e-4),
            ("slope_variance", 1e-6),
            ("seasonal_variance", 6e-5)
        );
        StateSpaceFit fit = (AirlineModel with { Fixed = variances }).Fit(Airline);
        StateComponents parts = fit.Smooth().Components;
        ForecastPoint last = fit.Forecast(12)[^1];

        const double FirstSeasonal = -0.122546762581;
        double[] firstEstimates = [4.841347882846, 0.008556224939, FirstSeasonal, Math.Log(112) - FirstSeasonal];
        double[] firstErrors = [0.016392921033, 0.005132076931, 0.014862799154, 0.014862799154];
        Assert.Equal(["level", "slope", "seasonal", "adjusted"], parts.Select(part => part.Name));
        Expect.Close(233.14342565195471, fit.LogLikelihood, 1e-10);
        Expect.Close(firstEstimates, parts.Select(part => part.Estimates[0]), 1e-9);
        Expect.Close(firstErrors, parts.Select(part => part.StandardErrors[0]), 1e-8);
        Expect.Close(6.162802408757182, last.ModelledMean, 1e-9);
        Expect.Close(0.1149696460393928, last.ModelledStandardError, 1e-9);
    }

    [Fact]
    public void The_structural_model_reaches_the_maximum_of_statsmodels_with_a_variance_at_zero()
    {
        StateSpaceFit fit = AirlineModel.Fit(Airline);

        Coefficient slope = fit.Coefficients["slope_variance"];
        Assert.InRange(fit.LogLikelihood!.Value, 234.3363579, 234.337);
        Assert.Equal(0, slope.Estimate);
        Assert.Equal("at zero", slope.Caveat);
        Assert.Equal([WarningCode.Boundary], WarningCodes(fit));
    }

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(1e10, 0)]
    [InlineData(1, 1e10)]
    public void Units_and_level_change_nothing(double scale, double shift)
    {
        StateSpaceFit plain = StateSpaceModel.LocalTrend().Fit(Nile);
        StateSpaceFit moved = StateSpaceModel.LocalTrend().Fit([.. Nile.Select(y => (y * scale) + shift)]);

        // The slope's variance is at zero, and so has no t ratio.
        double[] ratios = [.. plain.Coefficients.Select(c => c.Statistic)];
        Assert.Equal([true, false, true], ratios.Select(double.IsFinite));
        Expect.CloseOrBothNaN(ratios, moved.Coefficients.Select(c => c.Statistic), 1e-3);
        Expect.Close(Estimates(plain).Select(variance => variance * scale * scale), Estimates(moved), 1e-4);
        Expect.Close(plain.LogLikelihood!.Value - (98 * Math.Log(scale)), moved.LogLikelihood, 1e-9);
    }

    [Fact]
    public void The_scores_add_up_to_the_gradient_of_the_likelihood()
    {
        StateSpaceFit fit = (StateSpaceModel.LocalLevel() with { Formula = "y ~ x" }).Fit(RegressionData());
        ILikelihood likelihood = fit.Estimation.Likelihood!;
        double[] point = [4.5, 0.8, 0.3];

        double[] gradient = Derivatives.Gradient(likelihood.Value, point, steps: Vectors.Filled(point.Length, 1e-5));

        Expect.Close(fit.LogLikelihood!.Value, likelihood.Value(fit.Estimation.Values), 1e-12);
        Expect.Close(gradient, likelihood.Scores(point).Select(scores => scores.Sum()), 1e-6);
    }

    [Fact]
    public void A_series_that_is_exact_or_too_short_is_refused()
    {
        double[] line = [.. Enumerable.Range(0, 30).Select(t => 0.1 * t)];
        Expect.Refused(() => StateSpaceModel.LocalLevel().Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(() => StateSpaceModel.LocalTrend().Fit(line), "fitted exactly");
        Expect.Refused(() => StateSpaceModel.LocalLevel().Fit([1, 2]), "at least 4 observations");
        Expect.Refused(() => StateSpaceModel.Structural(12).Fit(Nile.AsSpan(0, 10)), "at least 18 observations");
    }

    [Fact]
    public void A_season_that_is_absent_or_too_long_is_refused_with_advice()
    {
        InputException noSeason = Assert.Throws<InputException>(() => StateSpaceModel.Structural().Fit(Nile));
        Assert.Equal([new Advice(Setting.Period)], noSeason.Advice);
        Expect.Refused(() => StateSpaceModel.Structural(8760).Fit(Nile), "fourier");
    }

    [Fact]
    public void A_term_that_a_diffuse_state_absorbs_is_refused_by_name()
    {
        StateSpaceModel withTrend = StateSpaceModel.LocalTrend() with { Formula = "y ~ x + trend" };
        StateSpaceModel withConstant = StateSpaceModel.LocalLevel() with { Formula = "y ~ 1" };
        Expect.Refused(() => withTrend.Fit(RegressionData()), "'trend'", "collinear");
        Expect.Refused(() => withConstant.Fit(Nile), "'const'", "collinear");
    }

    [Fact]
    public void Fixed_variances_that_give_no_likelihood_are_refused()
    {
        static StateSpaceFit FitWith(params (string, double)[] values) =>
            (StateSpaceModel.LocalLevel() with { Fixed = Values(values) }).Fit(Nile);

        Expect.Refused(() => FitWith(("noise_variance", -1)), "noise_variance");
        Expect.Refused(() => FitWith(("noise_variance", 0), ("level_variance", 0)), "no variance");
    }

    [Fact]
    public void A_cancelled_fit_stops()
    {
        var cancelled = new CancellationToken(canceled: true);
        Assert.Throws<OperationCanceledException>(() => StateSpaceModel.LocalLevel().Fit(Nile, cancelled));
    }
}
