using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class LeastSquaresEstimatorTests
{
    [Fact]
    public void Conditional_least_squares_of_a_seasonal_model_matches_R_4_2_2()
    {
        var model = new ArimaModel(1, 1, 1)
        {
            Seasons = [new(1, 1, 1)],
            Formula = "log(passengers)",
            Method = ArimaMethod.Css,
        };

        ArimaFit fit = model.Fit(Samples.Read("airline"));

        Expect.Close([-0.016068898, -0.456678272, -0.351772714, -0.210004274], Estimates(fit), 0, 1e-6);
        Assert.Equal(118, fit.ObservationCount);
        Assert.Equal(26, fit.Residuals.Count(double.IsNaN));

        // R divides by the observations, not by the degrees of freedom.
        Expect.Close(0.00141400359588 * 118 / 114, fit.InnovationVariance, 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Conditional_least_squares_of_an_autoregression_is_OLS_even_past_the_unit_root(bool explosive)
    {
        double[] y = explosive ? Explosive(Noise(60, seed: 2)) : LakeHuron;
        int rows = y.Length - 2;
        var ols = LeastSquares.Fit([y[1..^1], y[..^2], Vectors.Filled(rows, 1)], y.AsSpan(2));
        double variance = ols.SumOfSquares / (rows - 3);
        double[] olsErrors =
        [
            .. Enumerable.Range(0, 3).Select(i => Math.Sqrt(variance * ols.InverseCrossProducts[i, i])),
        ];

        ArimaFit fit = new ArimaModel(2, 0, 0) { Method = ArimaMethod.Css }.Fit(y);

        Coefficient intercept = fit.Derive("const*(1 - ar1 - ar2)")[0];
        Coefficient[] asRegression = [fit.Coefficients["ar1"], fit.Coefficients["ar2"], intercept];
        Expect.Close(ols.Coefficients, asRegression.Select(c => c.Estimate), 1e-8);
        Expect.Close(olsErrors, asRegression.Select(c => c.StandardError), 1e-7);
        Assert.Equal(explosive, fit.Warnings.Any(warning => warning.Code == WarningCode.Nonstationary));

        ForecastPoint next = fit.Forecast(1)[0];
        Expect.Close(Vectors.Dot(ols.Coefficients, [y[^1], y[^2], 1]), next.Value, 1e-9);
        Expect.Close(Math.Sqrt(variance), next.ModelledStandardError, 1e-9);
    }

    [Fact]
    public void Unconditional_least_squares_minimises_the_dense_quadratic_form()
    {
        double[] y = LakeHuron[..40];
        double QuadraticForm(double[] point)
        {
            var process = new DenseArma11(Ar: point[0], Ma: point[1]);
            double mean = point[2];
            return Matrices.Quadratic(process.Precision(y.Length), Shifted(y, -mean));
        }

        ArimaFit fit = new ArimaModel(1, 0, 1) { Method = ArimaMethod.Uls }.Fit(y);

        double[] gradient = Derivatives.Gradient(QuadraticForm, Estimates(fit), steps: [1e-5, 1e-5, 1e-5]);
        Expect.Close(QuadraticForm(Estimates(fit)) / y.Length, fit.InnovationVariance, 1e-10);
        Expect.Close([0, 0, 0], gradient, 0, 1e-5);
    }

    [Theory]
    [InlineData(ArimaMethod.Css)]
    [InlineData(ArimaMethod.Uls)]
    public void Hard_samples_end_in_an_invertible_fit(ArimaMethod method)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            double[] noise = Noise(50, seed);

            AssertInvertible(new ArimaModel(0, 1, 5) { Method = method }.Fit(noise.AsSpan(0, 20)));
            AssertInvertible(new ArimaModel(0, 2, 1) { Method = method }.Fit(noise));
            AssertInvertible(new ArimaModel(2, 0, 2) { Method = method }.Fit(noise));
            AssertInvertible(new ArimaModel(1, 0, 1) { Method = method }.Fit(Alternating(noise, size: 1e-4)));
        }
    }

    [Fact]
    public void Unconditional_least_squares_takes_missing_values_and_conditional_names_them()
    {
        double[] y = MissingAt(Arma11, 40);
        var unconditional = new ArimaModel(1, 0, 1) { Method = ArimaMethod.Uls, Covariance = Covariance.NeweyWest(2) };
        var conditional = new ArimaModel(1, 0, 1) { Method = ArimaMethod.Css };

        Assert.Equal(119, unconditional.Fit(y).ObservationCount);
        Expect.Refused(() => conditional.Fit(y), "at 41", "ml");
    }

    private static void AssertInvertible(ArimaFit fit)
    {
        ArmaFactor ma = fit.Specification.Structure.MaFactor(0);
        Assert.InRange(ArimaRoots.Of(ma, Estimates(fit))[0].Magnitude, 0, 1 + 1e-4);
        Assert.All(fit.Forecast(3), point => Assert.True(point.Intervals[0].Lower < point.Intervals[0].Upper));
    }
}
