using Backshift.Arima;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ExactMaximumLikelihoodTests
{
    [Fact]
    public void The_airline_model_has_the_published_values()
    {
        const string Equation = "(1 - L)(1 - L^12) log(passengers) = (1 - 0.4018 L)(1 - 0.5569 L^12) e";

        ArimaFit fit = AirlineModel.Fit(Samples.Read("airline"));

        // R 4.2.2's arima; the outer-product errors are those of Stata's manual.
        Expect.Close([-0.401823, -0.556936], Estimates(fit), 1e-5);
        Expect.Close([0.0896444, 0.073105], StandardErrors(fit), 1e-4);
        Expect.Close([0.0730307, 0.0963129], StandardErrors(fit.WithCovariance(CovarianceKind.Opg)), 2e-3);
        Expect.Close(244.696487, fit.LogLikelihood, 1e-8);
        Expect.Close(-483.392974, fit.Aic, 1e-8);
        Expect.Close(-483.203997, fit.Aicc, 1e-8);
        Expect.Close(-474.767382, fit.Bic, 1e-8);
        Expect.Close(8.601412, fit.Test(new LjungBox(12)).Statistic, 1e-4);
        Assert.Contains(Equation, fit.ToString(), StringComparison.Ordinal);

        ForecastPoint last = fit.Forecast(12)[11];
        Assert.Equal("1961-12", last.Time);
        Expect.Close([477.243, 478.833, 406.73], [last.Value, last.Mean, last.Intervals[1].Lower], 2e-5);
    }

    [Fact]
    public void Standard_errors_near_two_unit_roots_are_those_of_a_precise_Hessian()
    {
        ArimaFit fit = new ArimaModel(3, 0, 1).Fit(TwiceIntegrated(multiplier: 13));

        // Central differences of the full likelihood in 34 digits, with steps of 1e-10.
        Expect.Close([0.179003, 0.346025, 0.167911, 0.178929, 69.3994], StandardErrors(fit), 2e-2);
    }

    [Fact]
    public void A_Hessian_that_is_lost_in_rounding_gives_no_standard_error_rather_than_a_tiny_one()
    {
        ArimaFit fit = new ArimaModel(3, 0, 1).Fit(TwiceIntegrated(multiplier: 3));

        // In 34 digits it is 0.114.
        double error = fit.Coefficients["ar1"].StandardError;
        Assert.True(error is double.NaN or (> 0.09 and < 0.14));
    }

    [Fact]
    public void Missing_values_match_R()
    {
        ArimaFit fit = new ArimaModel(1, 0, 1).Fit(Samples.Read("approval"));

        Assert.Equal(114, fit.ObservationCount);
        Expect.Close([0.862867, -0.109182, 56.075], Estimates(fit), 2e-4);
        Expect.Close([0.0596901, 0.101773, 5.22053], StandardErrors(fit), 2e-3);
        Expect.Close(16.3024, fit.Forecast(12)[11].ModelledStandardError, 1e-4);
    }

    [Fact]
    public void Missing_values_keep_their_places()
    {
        // Every second value of an AR(1) is an AR(1) with the squared coefficient.
        var model = new ArimaModel(1, 0, 0);
        double[] blanked = [.. Arma11.Select((value, t) => t % 2 == 0 ? value : double.NaN)];
        double[] thinned = [.. Arma11.Where((_, t) => t % 2 == 0)];

        Expect.Close(model.Fit(thinned).LogLikelihood!.Value, model.Fit(blanked).LogLikelihood, 1e-7);
    }

    [Fact]
    public void The_Hessian_covariance_is_the_inverse_of_the_full_numerical_Hessian()
    {
        ArimaFit fit = new ArimaModel(2, 0, 1) { Formula = "level ~ trend" }.Fit(Samples.Read("lake-huron"));
        double[] estimates = fit.Estimation.Values;
        double[,] actual = fit.Estimation.Bread!;
        ILikelihood likelihood = fit.Estimation.Likelihood!;

        double[] steps = [.. estimates.Select((_, i) => 1e-3 * Math.Sqrt(actual[i, i]))];
        double[,] hessian = Derivatives.Hessian(point => -likelihood.Value(point), estimates, steps);
        double[,] expected = Matrices.Inverse(hessian)!;

        Expect.Close(fit.LogLikelihood!.Value, likelihood.Value(estimates), 1e-10);
        Assert.Equal(6, estimates.Length);
        for (int i = 0; i < estimates.Length; i++)
        {
            for (int j = 0; j < estimates.Length; j++)
            {
                double scale = Math.Sqrt(expected[i, i] * expected[j, j]);
                Expect.Close(expected[i, j], actual[i, j], 0, 2e-3 * scale);
            }
        }
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(0, 1, false)]
    [InlineData(1, 1, true)]
    public void A_level_does_not_leak_into_a_differenced_model(int differences, int seasonal, bool oneMissing)
    {
        var model = new ArimaModel(1, differences, 0) { Seasons = [new(0, seasonal, 0, 12)] };
        double[] y = oneMissing ? MissingAt(Arma11, 50) : Arma11;
        var test = new LjungBox(10);

        ArimaFit plain = model.Fit(y);
        ArimaFit shifted = model.Fit(Shifted(y, 1e8));

        Expect.Close(plain.LogLikelihood!.Value, shifted.LogLikelihood, 1e-6);
        Expect.Close(plain.Test(test).Statistic!.Value, shifted.Test(test).Statistic, 1e-4);
        Assert.Equal(differences + (12 * seasonal), shifted.Residuals.TakeWhile(double.IsNaN).Count());
    }

    [Fact]
    public void Over_differencing_is_flagged_as_a_boundary()
    {
        ArimaFit fit = new ArimaModel(0, 1, 1).Fit(Noise(200, seed: 5));

        Expect.Close(-1, fit.Coefficients["ma1"].Estimate, 0.01);
        Assert.Equal("at the boundary", fit.Coefficients["ma1"].Caveat);
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Boundary);
    }

    [Fact]
    public void A_mixed_model_of_white_noise_warns_of_common_factors_and_second_maxima()
    {
        var model = new ArimaModel(1, 0, 1);

        Warning[] warnings = [.. Enumerable.Range(0, 5).SelectMany(seed => model.Fit(Noise(200, seed)).Warnings)];

        Assert.Contains(warnings, warning => warning.Code == WarningCode.CommonFactor);
        Assert.Contains(warnings, warning => warning.Code == WarningCode.SecondMaximum);
    }

    /// <summary>A trend with a wandering slope, whose shocks are remainders that any program can repeat.</summary>
    private static double[] TwiceIntegrated(int multiplier)
    {
        int[] times = [.. Enumerable.Range(0, 80)];
        double[] slopes = Samples.Cumulate([.. times.Select(t => ((((t * t * multiplier) + t) % 101) - 50) / 100.0)]);
        return Samples.Cumulate([.. times.Select(t => 5 + slopes[t] + (((t * t * t * multiplier % 97) - 48) / 20.0))]);
    }
}
