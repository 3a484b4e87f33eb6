using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class StateSpaceFitTests
{
    private static readonly double[] Nile = [.. Samples.Read("nile")["flow"]];

    [Fact]
    public void The_Nile_gives_the_published_variances()
    {
        // Durbin and Koopman print 1469.1 and 15099; the further digits are from dense algebra in R.
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(Nile);
        Expect.Close([1469.176, 15098.52], fit.Coefficients.Select(c => c.Estimate), 1e-4);
        Expect.Close(-632.545625103, fit.LogLikelihood, 1e-10);
        Expect.Close(919.4876897, fit.Smooth().Smoothed(29)[0], 1e-5);
        Assert.Equal((99, true, 0), (fit.ObservationCount, fit.Converged, fit.Warnings.Count));
        Assert.True(double.IsNaN(fit.Residuals[0]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_local_level_is_ARIMA_0_1_1(bool holes)
    {
        double[] y = [.. Nile.Select((value, t) => holes && t % 17 == 4 ? double.NaN : value)];
        ArimaFit arima = new ArimaModel(0, 1, 1).Fit(y);
        (double theta, double sigma2) = (arima.Coefficients["ma1"].Estimate, arima.InnovationVariance);
        StateSpaceFit fit = (
            StateSpaceModel.LocalLevel() with
            {
                Fixed = Values(
                    ("level_variance", sigma2 * (1 + theta) * (1 + theta)),
                    ("noise_variance", -theta * sigma2)
                ),
            }
        ).Fit(y);
        Expect.Close(arima.LogLikelihood!.Value, fit.LogLikelihood, 1e-11);
        Expect.Close(arima.LogLikelihood.Value, arima.ToStateSpace().LogLikelihood(y), 1e-11);
        Expect.Close(arima.LogLikelihood.Value, StateSpaceModel.LocalLevel().Fit(y).LogLikelihood, 1e-9);
        Expect.Close(Moments(arima.Forecast(4)), Moments(fit.Forecast(4)), 1e-9);
        Expect.Close(arima.Smooth().Filled.Estimates, fit.Smooth().Filled.Estimates, 1e-9);
        Expect.Close(arima.Smooth().Filled.StandardErrors, fit.Smooth().Filled.StandardErrors, 1e-9);
    }

    [Fact]
    public void The_structural_model_agrees_with_statsmodels()
    {
        // statsmodels 0.13.5: UnobservedComponents(y, "lltrend", seasonal=12, use_exact_diffuse=True), less the 13
        // diffuse terms.
        StateSpaceModel model = StateSpaceModel.Structural() with { Formula = "log(passengers)" };
        Table airline = Samples.Read("airline");
        StateSpaceFit known = (
            model with
            {
                Fixed = Values(
                    ("noise_variance", 1e-4),
                    ("level_variance", 7e-4),
                    ("slope_variance", 1e-6),
                    ("seasonal_variance", 6e-5)
                ),
            }
        ).Fit(airline);
        StateComponents parts = known.Smooth().Components;
        Assert.Equal(["level", "slope", "seasonal", "adjusted"], parts.Select(part => part.Name));
        Expect.Close(233.14342565195471, known.LogLikelihood, 1e-10);
        Expect.Close(
            [4.841347882846, 0.008556224939, -0.122546762581, Math.Log(112) + 0.122546762581],
            parts.Select(part => part.Estimates[0]),
            1e-9
        );
        Expect.Close(
            [0.016392921033, 0.005132076931, 0.014862799154, 0.014862799154],
            parts.Select(part => part.StandardErrors[0]),
            1e-8
        );
        Expect.Close([6.162802408757182, 0.1149696460393928], Moments(known.Forecast(12))[^2..], 1e-9);

        StateSpaceFit fit = model.Fit(airline);
        Assert.InRange(fit.LogLikelihood!.Value, 234.3363579, 234.337);
        Assert.Equal(
            (0, "at zero"),
            (fit.Coefficients["slope_variance"].Estimate, fit.Coefficients["slope_variance"].Caveat)
        );
        Assert.Equal([WarningCode.Boundary], fit.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(1e10, 0)]
    [InlineData(1, 1e10)]
    public void Units_and_level_change_nothing(double scale, double shift)
    {
        StateSpaceFit plain = StateSpaceModel.LocalTrend().Fit(Nile),
            moved = StateSpaceModel.LocalTrend().Fit([.. Nile.Select(y => (y * scale) + shift)]);
        Expect.Close(
            plain.Coefficients.Select(c => c.Estimate * scale * scale),
            moved.Coefficients.Select(c => c.Estimate),
            1e-4
        );
        Expect.Close(plain.Coefficients.Select(c => c.Statistic), moved.Coefficients.Select(c => c.Statistic), 1e-3);
        Expect.Close(plain.LogLikelihood!.Value - (98 * Math.Log(scale)), moved.LogLikelihood, 1e-9);
    }

    [Theory]
    [InlineData("y ~ x")]
    [InlineData("y ~ x + lag(y,1)")]
    public void A_system_of_a_function_with_regressors_equals_the_regression_with_AR_errors(string formula)
    {
        Table data = Regressed().Between(null, "110");
        var model = new StateSpaceModel(
            [new("ar1", ParameterKind.Correlation), new("sigma2", ParameterKind.Variance)],
            p => new StateSpaceSystem(
                [1],
                new double[,]
                {
                    { p[0] },
                },
                new double[,]
                {
                    { p[1] },
                },
                0,
                InitialState.Stationary
            )
        )
        {
            Formula = formula,
        };
        StateSpaceFit fit = model.Fit(data);
        ArimaFit arima = new ArimaModel(1, 0, 0) { Formula = formula }.Fit(data);
        Expect.Close(arima.LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
        Expect.Close(Moments(arima.Forecast(6)), Moments(fit.Forecast(6)), 1e-4);
        foreach (
            CovarianceKind kind in (CovarianceKind[])
                [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich]
        )
        {
            (CoefficientTable wanted, CoefficientTable got) = (
                arima.WithCovariance(kind).Coefficients,
                fit.WithCovariance(kind).Coefficients
            );
            Expect.Close(wanted.Select(c => c.StandardError), wanted.Select(c => got[c.Name].StandardError), 2e-3);
        }

        Expect.Close(
            arima.Restrict(["ar1 = 0.2"]).LikelihoodRatio!.Statistic!.Value,
            fit.Restrict(["ar1 = 0.2"]).LikelihoodRatio!.Statistic,
            1e-5
        );
        Assert.All(fit.Forecast(3).Zip(fit.Forecast(3, new() { ParameterUncertainty = true })), pair =>
            Assert.InRange(pair.Second.ModelledStandardError / pair.First.ModelledStandardError, 1.001, 1.3)
        );
    }

    [Fact]
    public void Saving_and_appending_equal_filtering_the_whole_series()
    {
        Table data = Regressed();
        StateSpaceModel model = StateSpaceModel.Structural(4) with { Formula = "y ~ x" };
        StateSpaceFit early = model.Fit(data.Between(null, "90"));
        StateSpaceFit whole = (
            model with
            {
                Fixed = early.Coefficients.ToDictionary(c => c.Name, c => c.Estimate),
            }
        ).Fit(data.Between(null, "110"));
        var loaded = (StateSpaceFit)SavedModel.FromJson(SavedModel.ToJson(early));
        Expect.Close(Moments(early.Forecast(5)), Moments(loaded.Forecast(5)), 1e-12);
        Expect.Close(
            Moments(whole.Forecast(5)),
            Moments(loaded.Append(data.Between(null, "95")).Append(data.Between(null, "110")).Forecast(5)),
            1e-9
        );
        Assert.Contains("seasonal_variance", loaded.ToString(), StringComparison.Ordinal);
        Expect.Refused(() => loaded.Smooth(), "saved model");
        Expect.Refused(() => loaded.Forecast(1, new() { ParameterUncertainty = true }), "uncertainty");
        Expect.Refused(() => whole.Forecast(11), "'x'", "future");
    }

    [Fact]
    public void Simulated_paths_agree_with_the_forecast()
    {
        StateSpaceFit fit = StateSpaceModel.LocalLevel().Fit(Nile);
        double[] last = [.. fit.Simulate(5, 20_000, 1).Select(path => path[4])];
        Expect.Close(
            Moments(fit.Forecast(5))[^2..],
            [last.Average(), Math.Sqrt(Vectors.Centered(last).Average(x => x * x))],
            0.015
        );
    }

    [Fact]
    public void A_season_that_is_never_seen_is_left_empty_and_named()
    {
        double[] y = [.. Nile.Select((value, t) => t % 4 == 1 ? double.NaN : value)];
        StateSpaceFit fit = StateSpaceModel.Structural(4).Fit(y);
        Assert.Contains(fit.Warnings, warning =>
            warning.Code == WarningCode.NotIdentified
            && warning.Message.Contains("1 direction", StringComparison.Ordinal)
        );
        Assert.Equal([true, false, true, true], fit.Forecast(4).Select(point => double.IsFinite(point.Value)));
        Assert.Equal([false, true, false], fit.Smooth().Smoothed(50)[..3].ToArray().Select(double.IsFinite));
        Assert.True(double.IsNaN(fit.Smooth().Filled.Estimates[5]));
    }

    [Fact]
    public void Data_that_cannot_be_fitted_is_refused_with_its_cause()
    {
        Expect.Refused(() => StateSpaceModel.LocalLevel().Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(
            () => StateSpaceModel.LocalTrend().Fit([.. Enumerable.Range(0, 30).Select(t => 0.1 * t)]),
            "fitted exactly"
        );
        Expect.Refused(() => StateSpaceModel.LocalLevel().Fit([1, 2]), "at least 4 observations");
        Expect.Refused(() => StateSpaceModel.Structural(12).Fit(Nile.AsSpan(0, 10)), "at least 18 observations");
        Expect.Refused(() => StateSpaceModel.Structural().Fit(Nile), "Table.WithPeriod");
        Expect.Refused(() => StateSpaceModel.Structural(8760).Fit(Nile), "fourier");
        Expect.Refused(
            () => (StateSpaceModel.LocalTrend() with { Formula = "y ~ x + trend" }).Fit(Regressed()),
            "'trend'",
            "collinear"
        );
        Expect.Refused(
            () => (StateSpaceModel.LocalLevel() with { Formula = "y ~ 1" }).Fit(Nile),
            "'const'",
            "collinear"
        );
        Expect.Refused(
            () => (StateSpaceModel.LocalLevel() with { Fixed = Values(("noise_variance", -1)) }).Fit(Nile),
            "noise_variance"
        );
        Expect.Refused(
            () =>
                (
                    StateSpaceModel.LocalLevel() with
                    {
                        Fixed = Values(("noise_variance", 0), ("level_variance", 0)),
                    }
                ).Fit(Nile),
            "no variance"
        );
        Assert.Throws<OperationCanceledException>(() =>
            StateSpaceModel.LocalLevel().Fit(Nile, new CancellationToken(true))
        );
    }

    [Fact]
    public void A_hole_in_an_autoregression_is_filled_by_the_textbook_formula()
    {
        Table approval = Samples.Read("approval");
        ArimaFit fit = new ArimaModel(1, 0, 0).Fit(approval);
        (double phi, double mean) = (fit.Coefficients["ar1"].Estimate, fit.Coefficients["const"].Estimate);
        StateComponent filled = fit.Smooth().Filled;
        int t = Enumerable.Range(0, filled.Estimates.Count).Single(i => filled.Estimates.Time.Label(i) == "1952-Q3");
        Expect.Close(
            mean + (phi * (filled.Estimates[t - 1] + filled.Estimates[t + 1] - (2 * mean)) / (1 + (phi * phi))),
            filled.Estimates[t],
            1e-12
        );
        Expect.Close(Math.Sqrt(fit.InnovationVariance / (1 + (phi * phi))), filled.StandardErrors[t], 1e-12);
    }

    [Fact]
    public void A_filled_value_of_a_seasonal_ARIMA_model_is_what_a_dummy_for_it_estimates()
    {
        double[] y = [.. Samples.Read("airline")["passengers"].Select(value => Math.Log(value))];
        foreach (int hole in (int[])[3, 70])
        {
            var model = new ArimaModel(1, 1, 1)
            {
                Seasons = [new(0, 1, 1, 12)],
                Fixed = Values(("ar1", 0.3), ("ma1", -0.5), ("sma1", -0.6)),
            };
            var table = new Table(
                TimeIndex.Count(y.Length),
                ("y", y),
                ("dummy", StateSpaceSystem.Axis(hole, y.Length))
            );
            Coefficient dummy = (model with { Formula = "y ~ dummy" }).Fit(table).Coefficients["dummy"];
            StateComponent filled = model
                .Fit([.. y.Select((value, t) => t == hole ? double.NaN : value)])
                .Smooth()
                .Filled;
            Expect.Close(y[hole] - dummy.Estimate, filled.Estimates[hole], 1e-9);
            Expect.Close(dummy.StandardError * Math.Sqrt(131.0 / 130), filled.StandardErrors[hole], 1e-6);
        }
    }

    internal static double[] Moments(Forecast forecast) =>
        [.. forecast.SelectMany(point => (double[])[point.ModelledMean, point.ModelledStandardError])];

    internal static Dictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToDictionary();

    /// <summary>120 periods of y = 10 + 5 x + AR(1) errors, with two holes.</summary>
    internal static Table Regressed()
    {
        double[] x = new SeededRandom(8).Normals(120),
            errors = Samples.Arma(120, 9, [0.6], [], 10);
        return new Table(
            TimeIndex.Count(120),
            ("y", [.. x.Select((value, t) => t is 40 or 100 ? double.NaN : (5 * value) + errors[t])]),
            ("x", x)
        );
    }
}
