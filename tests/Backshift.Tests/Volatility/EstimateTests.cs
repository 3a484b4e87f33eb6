using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class EstimateTests
{
    /// <summary>The benchmark of Fiorentini, Calzolari and Panattoni, as gretl 2022c computes it.</summary>
    [Theory]
    [InlineData(CovarianceKind.Hessian, 0.00846211869, 0.00285271176, 0.0265228364, 0.0335526897)]
    [InlineData(CovarianceKind.Opg, 0.00843359302, 0.00132297482, 0.0139737942, 0.0165604018)]
    [InlineData(CovarianceKind.Sandwich, 0.00918935372, 0.00649318665, 0.0535317183, 0.0724614587)]
    [InlineData(CovarianceKind.Information, 0.00837628522, 0.00192880803, 0.0194011893, 0.0218398734)]
    [InlineData(CovarianceKind.BollerslevWooldridge, 0.00873092421, 0.00312363807, 0.0273219411, 0.030150892)]
    public void The_benchmark_has_its_published_digits(CovarianceKind kind, double mean, double omega, double alpha, double beta)
    {
        GarchFit fit = Returns.Benchmark.WithCovariance(kind);
        Expect.Close([-0.00619041, 0.0107614, 0.153134, 0.805974], fit.Coefficients.Select(c => c.Estimate), 1e-6);
        Expect.Close([mean, omega, alpha, beta], fit.Coefficients.Select(c => c.StandardError), 3e-6);
        Expect.Close(-1106.607881, fit.LogLikelihood, 1e-9);
        Assert.Empty(fit.Warnings);
    }

    /// <summary>fGarch 4022.89, whose skew xi is sqrt((1 + skew) / (1 - skew)).</summary>
    [Theory]
    [InlineData(Innovations.StudentT, -989.408349, new[] { 0.00224864, 0.00231904, 0.124438, 0.884653, 4.118426 })]
    [InlineData(Innovations.SkewedT, -985.068139, new[] { -0.00857110, 0.00239839, 0.124833, 0.883072, 4.201071, -0.0906650 })]
    [InlineData(Innovations.Ged, -1002.67024, new[] { 0.00169286, 0.00447886, 0.130835, 0.859287, 1.149397 })]
    public void Other_distributions_agree_with_fGarch(Innovations shocks, double logLikelihood, double[] estimates)
    {
        GarchFit fit = new GarchModel { Distribution = shocks }.Fit(Returns.MarkPound);
        Expect.Close(estimates, fit.Coefficients.Select(c => c.Estimate), 2e-5);
        Expect.Close(logLikelihood, fit.LogLikelihood, 1e-8);
        Assert.Equal(CovarianceKind.Sandwich, fit.Covariance.Kind);
    }

    [Theory]
    [MemberData(nameof(Returns.Combinations), MemberType = typeof(Returns))]
    public void Simulated_parameters_are_recovered(VarianceFamily family, Innovations shocks)
    {
        GarchModel process = Returns.Process(family, shocks);
        GarchFit fit = (process with { Fixed = null }).Fit(process.Simulate(4000).Values);
        Assert.True(fit.Converged);
        Assert.All(fit.Coefficients, c => Assert.InRange((c.Estimate - process.Fixed![c.Name]) / c.StandardError, -3.5, 3.5));
        Assert.InRange(fit.Coefficients["alpha1"].StandardError, 0.005, 0.04);
    }

    [Fact]
    public void Regressors_of_the_mean_and_the_variance_are_recovered()
    {
        double[] x = new SeededRandom(1).Normals(3000), z = new SeededRandom(2).Normals(3000), w = [.. x.Select((_, t) => t % 5 == 0 ? 1.0 : 0)];
        double h = 1, e = 0;
        double[] y = [.. x.Select((_, t) => (2 * x[t]) + (e = z[t] * Math.Sqrt(h = 0.1 + (0.15 * e * e) + (0.6 * h) + (0.8 * w[t]))))];
        GarchFit fit = new GarchModel("y ~ x") { VarianceTerms = "w" }.Fit(new Table(TimeIndex.Count(3000), ("y", y), ("x", x), ("w", w)));
        Assert.All(fit.Coefficients.Zip([0, 2, 0.1, 0.15, 0.6, 0.8]), pair => Assert.InRange((pair.First.Estimate - pair.Second) / pair.First.StandardError, -3, 3));
        Assert.True(fit.Restrict("variance(w) = 0").Wald.PValue < 1e-6);
    }

    [Theory]
    [InlineData(VarianceFamily.Garch, Innovations.Normal, InMean.None)]
    [InlineData(VarianceFamily.Gjr, Innovations.StudentT, InMean.Variance)]
    [InlineData(VarianceFamily.Egarch, Innovations.Normal, InMean.None)]
    public void Units_change_nothing(VarianceFamily family, Innovations shocks, InMean inMean)
    {
        double[] y = Returns.MarkPound[..700];
        var model = new GarchModel { Variance = family, Distribution = shocks, InMean = inMean };
        GarchFit plain = model.Fit(y);
        foreach (double scale in new[] { 1e-10, 1e-4, 1e4, 1e10 })
        {
            GarchFit fit = model.Fit(Vectors.Scaled(y, scale));
            Expect.Close(plain.LogLikelihood!.Value - (700 * Math.Log(scale)), fit.LogLikelihood, 0, 1e-5);
            Expect.Close(plain.Coefficients["beta1"].Estimate, fit.Coefficients["beta1"].Estimate, 1e-4);
            Expect.Close(plain.Coefficients["alpha1"].Statistic, fit.Coefficients["alpha1"].Statistic, 1e-3);
            Expect.Close(plain.Coefficients["const"].StandardError * scale, fit.Coefficients["const"].StandardError, 1e-3);
        }
    }

    [Fact]
    public void The_units_of_a_regressor_change_nothing()
    {
        Table table = Returns.WithRegressors(600);
        GarchFit plain = new GarchModel("y ~ x") { VarianceTerms = "w" }.Fit(table), scaled = new GarchModel("y ~ I(1e10*x)") { VarianceTerms = "I(1e-10*w)" }.Fit(table);
        Expect.Close(plain.Coefficients.Select(c => c.Statistic), scaled.Coefficients.Select(c => c.Statistic), 1e-4);
    }

    [Fact]
    public void White_noise_gives_a_fit_that_says_what_is_not_identified()
    {
        GarchFit[] fits = [.. Enumerable.Range(1, 12).Select(seed => new GarchModel().Fit(new SeededRandom(seed).Normals(300)))];
        Assert.All(fits, fit => Assert.True(fit.Converged && fit.Coefficients.All(c => double.IsFinite(c.StandardError) || c.Caveat is not null)));
        GarchFit[] flat = [.. fits.Where(fit => fit.Coefficients["alpha1"].Estimate == 0)];
        Assert.NotEmpty(flat);
        Assert.All(flat, fit => Assert.Equal(("on the boundary", "not identified"), (fit.Coefficients["alpha1"].Caveat, fit.Coefficients["beta1"].Caveat)));
        Assert.All(flat, fit => Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.NotIdentified));
    }

    [Fact]
    public void A_jump_in_the_variance_has_no_long_run_variance()
    {
        GarchFit fit = new GarchModel().Fit([.. new SeededRandom(1).Normals(400).Select((z, t) => t < 200 ? z : 5 * z)]);
        Assert.True(fit.Converged && fit.Persistence > 1);
        Assert.Equal((null, null, null), (fit.LongRunVariance, fit.HalfLife, fit.Kurtosis));
        Assert.Contains(fit.Warnings, warning => warning.Code == WarningCode.Nonstationary);
    }

    [Theory]
    [InlineData(Innovations.Normal)]
    [InlineData(Innovations.StudentT)]
    public void An_outlier_or_a_run_of_zeros_keeps_the_variances_positive(Innovations shocks)
    {
        double[] outlier = Returns.Garch(500, 1), zeros = Returns.Garch(500, 2);
        outlier[250] = 1e4;
        zeros.AsSpan(300).Clear();
        foreach (double[] y in new[] { outlier, zeros })
        {
            GarchFit fit = new GarchModel { Distribution = shocks }.Fit(y);
            Assert.All(fit.ConditionalVariances, variance => Assert.True(variance > 0));
            Assert.NotEmpty(fit.Warnings);
        }
    }

    [Fact]
    public void With_an_outlier_no_fixed_beta_beats_the_free_fit()
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            double[] y = Returns.Garch(600, seed);
            y[40 * seed] = 1e4;
            double free = new GarchModel().Fit(y).LogLikelihood!.Value;
            Assert.All([0, 0.2, 0.7, 0.99, 0.995], beta => Assert.True(new GarchModel { Fixed = Returns.Values(("beta1", beta)) }.Fit(y).LogLikelihood < free + 1e-6));
        }
    }

    [Fact]
    public void A_larger_model_is_never_less_likely_and_the_search_lists_what_a_refit_gives()
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            double[] y = Returns.Garch(300, seed);
            double Peak(int arch, int garch) => new GarchModel { Arch = arch, Garch = garch }.Fit(y).LogLikelihood!.Value;
            Assert.True(Peak(2, 2) >= Math.Max(Peak(1, 2), Peak(2, 1)) - 1e-7 && Peak(1, 1) >= Peak(1, 0) - 1e-7);
        }

        GarchFit chosen = new GarchModel { Arch = 2, Garch = 1, Criterion = InformationCriterion.Bic }.Fit(Returns.MarkPound);
        Assert.Equal(("GARCH(1,1)", 5), (chosen.ModelName, chosen.Search!.Candidates.Count));
        Expect.Close(new GarchModel { Arch = 2, Garch = 0 }.Fit(Returns.MarkPound).Bic!.Value, chosen.Search.Candidates.Single(candidate => candidate.ModelName == "ARCH(2)").Criterion, 1e-9);
    }

    [Fact]
    public void Restrictions_agree_with_the_models_that_impose_them()
    {
        GarchFit integrated = new GarchModel { Variance = VarianceFamily.Igarch }.Fit(Returns.MarkPound);
        Expect.Close(integrated.LogLikelihood!.Value, Returns.Benchmark.Restrict("alpha1 + beta1 = 1").LogLikelihood, 1e-8);
        GarchFit gjr = new GarchModel { Variance = VarianceFamily.Gjr }.Fit(Returns.MarkPound);
        Expect.Close(Returns.Benchmark.LogLikelihood!.Value, gjr.Restrict("gamma1 = 0").LogLikelihood, 1e-8);
        GarchFit held = new GarchModel { Variance = VarianceFamily.Gjr, Fixed = Returns.Values(("gamma1", 0)) }.Fit(Returns.MarkPound);
        Expect.Close(Returns.Benchmark.Aic!.Value, held.Aic, 1e-9);
        Expect.Close(Returns.Benchmark.LongRunVariance!.Value, Returns.Benchmark.Derive("omega/(1 - alpha1 - beta1)")[0].Estimate, 1e-12);
    }

    [Fact]
    public void Two_steps_are_two_regressions_and_one_more_is_a_scoring_step()
    {
        // lm and sandwich::vcovHC in R 4.2.2.
        GarchFit first = new GarchModel { Arch = 2, Garch = 0, Method = GarchMethod.TwoStep }.Fit(Returns.MarkPound);
        Expect.Close([0.149518529, 0.191414013, 0.132964068], first.Coefficients.Skip(1).Select(c => c.Estimate), 1e-8);
        Expect.Close([0.0130286790, 0.0558856731, 0.0498848579], first.Coefficients.Skip(1).Select(c => c.StandardError), 1e-8);

        double[] start = first.Estimation.Values;
        double[] step = Matrices.Multiply(Matrices.Inverse(first.Likelihood.ExpectedInformation(start))!, [.. first.Likelihood.Scores(start).Select(scores => scores.Sum())]);
        GarchFit second = new GarchModel { Arch = 2, Garch = 0, Method = GarchMethod.OneStep }.Fit(Returns.MarkPound);
        Expect.Close(start.Zip(step, (a, b) => a + b), second.Estimation.Values, 1e-10);

        GarchFit cut = new GarchModel { Arch = 6, Garch = 0, Method = GarchMethod.TwoStep }.Fit(new SeededRandom(1).Normals(300));
        Assert.Contains(cut.Coefficients, c => c is { Estimate: 0, Caveat: "on the boundary" });
    }

    [Fact]
    public void Each_presample_rule_starts_where_it_says()
    {
        double[] y = Returns.MarkPound;
        GarchFit Fit(Presample rule) => new GarchModel { Presample = rule }.Fit(y);
        Expect.Close(Returns.Benchmark.Residuals.Average(e => e * e), Returns.Benchmark.PresampleVariance, 1e-12);
        double mean = y.Average();
        Expect.Close(y.Average(value => (value - mean) * (value - mean)), Fit(Presample.SampleVariance).PresampleVariance, 1e-12);
        Expect.Close(y[..75].Select((value, t) => Math.Pow(0.94, t) * (value - mean) * (value - mean)).Sum() * 0.06 / (1 - Math.Pow(0.94, 75)), Fit(Presample.Backcast).PresampleVariance, 1e-12);
        GarchFit settled = Fit(Presample.Unconditional);
        Expect.Close(settled.LongRunVariance!.Value, settled.ConditionalVariances[0], 1e-12);
    }

    [Fact]
    public void Prices_and_holes_get_warnings()
    {
        Assert.Equal(WarningCode.SuspectData, new GarchModel().Fit([.. Samples.Cumulate(Returns.MarkPound).Select(level => 100 + level)]).Warnings[0].Code);
        GarchFit fit = new GarchModel("y").Fit(Returns.WithRegressors(800, 100, 101, 400));
        Assert.Equal((797, WarningCode.MissingValues), (fit.ObservationCount, Assert.Single(fit.Warnings).Code));
        Expect.Close(fit.Coefficients["omega"].Estimate + (fit.Persistence * (fit.Coefficients["omega"].Estimate + (fit.Coefficients["alpha1"].Estimate * Math.Pow(fit.Residuals[399], 2))
            + (fit.Coefficients["beta1"].Estimate * fit.ConditionalVariances[399]))), fit.ConditionalVariances[401], 1e-12);
    }

    [Fact]
    public void What_cannot_be_fitted_is_refused_by_name()
    {
        double[] y = Returns.MarkPound;
        Expect.Refused(() => new GarchModel().Fit(Vectors.Filled(30, 7)), "constant");
        Expect.Refused(() => new GarchModel().Fit(y.AsSpan(0, 3)), "at least 7", "there are 3");
        Expect.Refused(() => new GarchModel { Ar = 5 }.Fit(y.AsSpan(0, 3)), "there are 3");
        Expect.Refused(() => new GarchModel { Arch = 0 }.Fit(y), "ARCH order");
        Expect.Refused(() => new GarchModel { Method = GarchMethod.TwoStep }.Fit(y), "two-step", "plain ARCH");
        Expect.Refused(() => new GarchModel { Fixed = Returns.Values(("alpha1", -0.1)) }.Fit(y), "alpha1 must not be negative");
        Expect.Refused(() => new GarchModel { Variance = VarianceFamily.Igarch, Fixed = Returns.Values(("beta1", 0.9)) }.Fit(y), "Fix alpha1");
        Expect.Refused(() => new GarchModel { Distribution = Innovations.StudentT, Covariance = CovarianceKind.Information }.Fit(y), "information");
        Expect.Refused(() => new GarchModel().Fit(Vectors.Scaled(y, 1e200)), "1e+50");
        Expect.Refused(() => new GarchModel("y ~ x + I(2*x)").Fit(Returns.WithRegressors(100)), "I(2*x)", "collinear");
        Expect.Refused(() => new GarchModel("y") { VarianceTerms = "w + I(1-w)" }.Fit(Returns.WithRegressors(100)), "I(1-w)", "in the variance");
        Assert.ThrowsAny<OperationCanceledException>(() => new GarchModel().Fit(y, new CancellationToken(canceled: true)));
    }
}
