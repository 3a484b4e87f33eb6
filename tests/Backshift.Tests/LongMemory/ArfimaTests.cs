using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.StateSpace.StateSpaceFitTests;

namespace Backshift.Tests.LongMemory;

public class ArfimaTests
{
    private static readonly double[] Nile = [.. Samples.Read("nile")["flow"]];

    [Fact]
    public void The_Nile_agrees_with_dense_algebra_in_R()
    {
        ArfimaFit fit = new ArfimaModel(1, 0).Fit(Nile);
        Expect.Close(
            [929.815130259, 0.3601462923126, 0.007201253391743],
            fit.Coefficients.Select(c => c.Estimate),
            1e-5,
            1e-5
        );
        Expect.Close(
            [90.20502048428, 0.1055373679957, 0.1512802394374],
            fit.Coefficients.Select(c => c.StandardError),
            1e-3
        );
        Expect.Close(-636.9596726606, fit.LogLikelihood, 1e-10);
        Expect.Close([864.5878551252, 158.0277564992], Moments(fit.Forecast(5))[^2..], 1e-5);
    }

    [Theory]
    [InlineData(0.35, 0)]
    [InlineData(-0.3, 0)]
    [InlineData(0.2, 1)]
    [InlineData(-0.2, 2)]
    public void Likelihood_and_forecasts_with_holes_equal_dense_conditioning(double d, int differences)
    {
        // With the first values at zero, the levels are a linear map of the stationary differences.
        const int Length = 30,
            Horizon = 5;
        double[] autocovariances = FractionalAutocovariances.Compute(d, [0.5], [0.3], Length + Horizon),
            y = new SeededRandom(3).Normals(Length);
        Matrix<double> covariance = Matrix<double>.Build.Dense(Length + Horizon, Length + Horizon, (i, j) =>
                autocovariances[Math.Abs(i - j)]
            ),
            sum = covariance.MapIndexed((i, j, _) => i >= j ? 1.0 : 0);
        covariance = sum.Power(differences) * covariance * sum.Power(differences).Transpose();
        (y[4], y[5], y[17], y[28]) = (double.NaN, double.NaN, double.NaN, double.NaN);
        int[] seen = [.. Enumerable.Range(0, Length).Where(t => !double.IsNaN(y[t]))];
        Matrix<double> own = Matrix<double>.Build.Dense(seen.Length, seen.Length, (i, j) =>
                covariance[seen[i], seen[j]]
            ),
            cross = Matrix<double>.Build.Dense(Horizon, seen.Length, (h, j) => covariance[Length + h, seen[j]]);
        Vector<double> values = Vector<double>.Build.Dense(seen.Length, i => y[seen[i]]),
            weights = own.Solve(values);
        double sigma2 = values * weights / seen.Length;
        Matrix<double> explained = cross * own.Solve(cross.Transpose());

        ArfimaFit fit = new ArfimaModel(1, 1)
        {
            Formula = "y ~ 0",
            Differences = differences,
            Fixed = Values(("d", d), ("ar1", 0.5), ("ma1", 0.3)),
        }.Fit([.. new double[differences], .. y]);
        Expect.Close(
            -0.5 * ((seen.Length * (1 + Math.Log(2 * Math.PI * sigma2))) + own.Cholesky().DeterminantLn),
            fit.LogLikelihood,
            1e-9
        );
        Expect.Close(
            (cross * weights).SelectMany(
                (mean, h) =>
                    (double[])[mean, Math.Sqrt(sigma2 * (covariance[Length + h, Length + h] - explained[h, h]))]
            ),
            Moments(fit.Forecast(Horizon)),
            1e-7
        );
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.MissingValues);
    }

    [Theory]
    [InlineData("y", 0)]
    [InlineData("y ~ x", 0)]
    [InlineData("y ~ x + lag(y,1)", 0)]
    [InlineData("y ~ x", 1)]
    public void With_d_at_zero_it_is_ARIMA(string formula, int differences)
    {
        Table data = Regressed().Between(null, "110");
        ArimaFit arima = new ArimaModel(1, differences, 0) { Formula = formula, Drift = differences > 0 }.Fit(data);
        ArfimaFit fit = new ArfimaModel(1, 0)
        {
            Formula = formula,
            Differences = differences,
            Fixed = Values(("d", 0)),
        }.Fit(data);
        Expect.Close(arima.LogLikelihood!.Value, fit.LogLikelihood, 1e-9);
        Expect.Close(arima.Aicc!.Value, fit.Aicc, 1e-9);
        Expect.Close(
            arima.Coefficients.Select(c => c.Statistic),
            arima.Coefficients.Select(c => fit.Coefficients[c.Name].Statistic),
            2e-3
        );
        Expect.Close(arima.Residuals, fit.Residuals, 0, 1e-3);
        Expect.Close(Moments(arima.Forecast(6)), Moments(fit.Forecast(6)), 1e-4);
    }

    [Fact]
    public void With_d_at_zero_it_is_ARMA()
    {
        double[] y = Samples.Arma(120, 1, [0.6], [0.3], 10);
        Expect.Close(
            new ArimaModel(1, 0, 1).Fit(y).LogLikelihood!.Value,
            new ArfimaModel(1, 1) { Fixed = Values(("d", 0)) }
                .Fit(y)
                .LogLikelihood,
            1e-9
        );
    }

    [Theory]
    [InlineData(1e-10, 0, 0)]
    [InlineData(1e10, 0, 0)]
    [InlineData(1, 1e10, 0)]
    [InlineData(1, 1e10, 1)]
    public void Units_and_level_change_nothing(double scale, double shift, int differences)
    {
        var model = new ArfimaModel(1, 0) { Differences = differences };
        double[] y = differences == 0 ? Nile : Samples.Cumulate(Nile);
        ArfimaFit plain = model.Fit(y),
            moved = model.Fit([.. y.Select(value => (value * scale) + shift)]);
        Expect.Close(
            plain.Coefficients.Skip(1).Select(c => c.Statistic),
            moved.Coefficients.Skip(1).Select(c => c.Statistic),
            1e-3
        );
        Expect.Close(plain.Coefficients[0].StandardError * scale, moved.Coefficients[0].StandardError, 1e-3);
        Expect.Close(
            plain.LogLikelihood!.Value - (plain.ObservationCount * Math.Log(scale)),
            moved.LogLikelihood,
            1e-9
        );
    }

    [Fact]
    public void Negative_d_is_found_and_the_edges_are_flagged()
    {
        double[] noise = new SeededRandom(4).Normals(600);
        ArfimaFit negative = new ArfimaModel(0, 0).Fit(FractionalDifference.Apply(noise, 0.3));
        Expect.Close(-0.3, negative.Coefficients["d"].Estimate, 0, 0.08);
        Assert.Empty(negative.Warnings);
        foreach (
            double[] edge in (double[][])
                [Samples.Cumulate(noise), Samples.Cumulate(noise[..50]), Vectors.Difference(noise)]
        )
        {
            ArfimaFit fit = new ArfimaModel(0, 0).Fit(edge);
            Assert.Equal("at the boundary", fit.Coefficients["d"].Caveat);
            Assert.Equal(
                edge.Length == 50 ? [WarningCode.Boundary, WarningCode.SmallSample] : [WarningCode.Boundary],
                fit.Warnings.Select(warning => warning.Code)
            );
            Assert.True(double.IsFinite(fit.LogLikelihood!.Value + fit.Forecast(3)[2].ModelledStandardError));
        }
    }

    [Fact]
    public void A_larger_model_never_has_a_lower_likelihood_and_a_refit_matches_the_search()
    {
        for (int seed = 0; seed < 3; seed++)
        {
            double[] y = new SeededRandom(seed).Normals(60);
            ModelSearch search = new ArfimaModel { Criterion = InformationCriterion.Aic }
                .Fit(y)
                .Search!;
            double Criterion(int p, int q) =>
                search.Candidates.Single(candidate => candidate.ModelName == $"ARFIMA({p},d,{q})").Criterion!.Value;
            Assert.Equal(6, search.Candidates.Count);
            Assert.True(
                Criterion(1, 1) - 2 <= Math.Min(Criterion(1, 0), Criterion(0, 1)) + 1e-6
                    && Criterion(2, 0) - 2 <= Criterion(1, 0) + 1e-6
            );
            Expect.Close(Criterion(1, 1), new ArfimaModel(1, 1).Fit(y).Aic, 1e-9);
        }
    }

    [Fact]
    public void Whittle_is_close_to_the_exact_fit_and_takes_over_in_a_long_series()
    {
        double[] y =
        [
            .. FractionalDifference.Apply(Samples.Arma(16_384, 6, [0.5], []), -0.3).Select(value => value + 50),
        ];
        ArfimaFit exact = new ArfimaModel(1, 0).Fit(y.AsSpan(^1500..)),
            whittle = new ArfimaModel(1, 0) { Method = ArfimaMethod.Whittle }.Fit(y.AsSpan(^1500..));
        Assert.All(exact.Coefficients.Zip(whittle.Coefficients), pair =>
        {
            Expect.Close(pair.First.Estimate, pair.Second.Estimate, 0, 0.3 * pair.First.StandardError);
            Expect.Close(pair.First.StandardError, pair.Second.StandardError, 0.1);
        });
        Expect.Close(exact.Residuals.TakeLast(10), whittle.Residuals.TakeLast(10), 0, 0.05);

        ArfimaFit automatic = new ArfimaModel { MaxOrder = 1 }.Fit(y);
        Assert.Equal(("whittle", "ARFIMA(1,d,0)", true), (automatic.Method, automatic.ModelName, automatic.Converged));
        Assert.Equal([WarningCode.Approximation], automatic.Warnings.Select(warning => warning.Code));
        Expect.Close(y.Average(), automatic.Coefficients["const"].Estimate, 1e-12);
        Expect.Close([0.3, 0.5], automatic.Coefficients.Skip(1).Select(c => c.Estimate), 0, 0.06);
    }

    [Fact]
    public void Pooling_frequencies_barely_moves_the_Whittle_likelihood()
    {
        double[] y = Samples.Arma(20_000, 2, [0.5], []),
            x = new SeededRandom(3).Normals(y.Length);
        double Value(int bands) =>
            new WhittleLikelihood(
                1,
                new PooledSpectrum([PooledSpectrum.Transform(y), PooledSpectrum.Transform(x)], bands),
                [0],
                [false]
            )
                .Concentrate([0.1, 0.4, 1], default)!
                .LogLikelihood;
        Expect.Close(Value(1 << 20), Value(2048), 0, 0.1);
    }

    [Fact]
    public void Saving_and_appending_equal_conditioning_on_the_whole_series()
    {
        Table data = Regressed();
        var model = new ArfimaModel(0, 1) { Formula = "y ~ x", Differences = 1 };
        ArfimaFit early = model.Fit(data.Between(null, "90"));
        ArfimaFit whole = (model with { Fixed = early.Coefficients.ToDictionary(c => c.Name, c => c.Estimate) }).Fit(
            data.Between(null, "110")
        );
        var loaded = (ArfimaFit)SavedModel.FromJson(SavedModel.ToJson(early));
        double ratio = Math.Sqrt(early.InnovationVariance / whole.InnovationVariance);
        Expect.Close(
            Moments(early.Forecast(5, new() { ParameterUncertainty = true })),
            Moments(loaded.Forecast(5, new() { ParameterUncertainty = true })),
            1e-12
        );
        Expect.Close(
            Moments(whole.Forecast(5)).Select((value, i) => i % 2 == 0 ? value : value * ratio),
            Moments(loaded.Append(data.Between(null, "95")).Append(data.Between(null, "110")).Forecast(5)),
            1e-9
        );
        Assert.Contains("ARFIMA(0,1+d,1)", loaded.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_likelihood_ratio_test_of_d_equals_a_refit()
    {
        ArfimaFit free = new ArfimaModel(0, 0).Fit(Nile),
            held = new ArfimaModel(0, 0) { Fixed = Values(("d", 0)) }.Fit(Nile);
        Expect.Close(
            2 * (free.LogLikelihood - held.LogLikelihood)!.Value,
            free.Restrict(["d = 0"]).LikelihoodRatio!.Statistic,
            1e-6
        );

        // The information of fractional noise is n pi^2 / 6.
        double[] noise = new SeededRandom(1).Normals(4000);
        Expect.Close(
            Math.Sqrt(6 / (Math.PI * Math.PI * 4000)),
            new ArfimaModel(0, 0) { Method = ArfimaMethod.Whittle, Covariance = CovarianceKind.Information }
                .Fit(noise)
                .Coefficients["d"]
                .StandardError,
            0.03
        );
    }

    [Fact]
    public void Data_and_options_that_cannot_be_used_are_refused_with_their_cause()
    {
        Expect.Refused(() => new ArfimaModel(0, 0).Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(() => new ArfimaModel(1, 1).Fit([1, 2, 4]), "at least 6 observations");
        Expect.Refused(() => new ArfimaModel(0, 0) { Differences = 2 }.Fit([1]), "at least 5 observations");
        Expect.Refused(
            () => new ArfimaModel(0, 0) { Method = ArfimaMethod.Whittle }.Fit(Samples.Read("approval")),
            "1948-Q3"
        );
        Expect.Refused(
            () => new ArfimaModel(0, 0) { Method = ArfimaMethod.Ml }.Fit(new double[30_001]),
            "limit of 30000"
        );
        Expect.Refused(() => new ArfimaModel(0, 0) { Fixed = Values(("d", 0.5)) }.Fit(Nile), "between -0.5 and 0.5");
        Expect.Refused(() => new ArfimaModel(1, 0) { Fixed = Values(("ar1", 1.2)) }.Fit(Nile), "stationary");
        Expect.Refused(
            () => new ArfimaModel(0, 0) { Formula = "y ~ trend", Differences = 1 }.Fit(Regressed()),
            "'trend'",
            "collinear"
        );
        Expect.Refused(() => new ArfimaModel(0, 0) { MaxOrder = 1 }.Fit(Nile), "search");
        Tool.Refuses(
            "--candidates belongs to the search",
            "arfima",
            Samples.Classic("nile"),
            "flow",
            "--order",
            "0,0",
            "--candidates"
        );
        Assert.Throws<OperationCanceledException>(() => new ArfimaModel().Fit(Nile, new CancellationToken(true)));
    }
}
