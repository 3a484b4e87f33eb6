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
    public void The_benchmark_has_its_published_digits(
        CovarianceKind kind,
        double mean,
        double omega,
        double alpha,
        double beta
    )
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
    [InlineData(
        Innovations.SkewedT,
        -985.068139,
        new[] { -0.00857110, 0.00239839, 0.124833, 0.883072, 4.201071, -0.0906650 }
    )]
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
        Assert.All(fit.Coefficients, c => Assert.InRange(ErrorRatio(c, process.Fixed![c.Name]), -3.5, 3.5));
        Assert.InRange(fit.Coefficients["alpha1"].StandardError, 0.005, 0.04);
    }

    [Fact]
    public void Regressors_of_the_mean_and_the_variance_are_recovered()
    {
        const int Length = 3000;
        double[] x = new SeededRandom(1).Normals(Length);
        double[] z = new SeededRandom(2).Normals(Length);
        double[] w = [.. Enumerable.Range(0, Length).Select(t => t % 5 == 0 ? 1.0 : 0)];
        var y = new double[Length];
        double variance = 1;
        double shock = 0;
        for (int t = 0; t < Length; t++)
        {
            variance = 0.1 + (0.15 * shock * shock) + (0.6 * variance) + (0.8 * w[t]);
            shock = z[t] * Math.Sqrt(variance);
            y[t] = (2 * x[t]) + shock;
        }

        var data = new Table(TimeIndex.Count(Length), ("y", y), ("x", x), ("w", w));
        GarchFit fit = new GarchModel("y ~ x") { VarianceTerms = "w" }.Fit(data);

        double[] truth = [0, 2, 0.1, 0.15, 0.6, 0.8];
        Assert.All(fit.Coefficients, (c, i) => Assert.InRange(ErrorRatio(c, truth[i]), -3, 3));
        Assert.True(fit.Restrict("variance(w) = 0").Wald.PValue < 1e-6);
    }

    [Theory]
    [InlineData(VarianceFamily.Garch, Innovations.Normal, InMean.None)]
    [InlineData(VarianceFamily.Gjr, Innovations.StudentT, InMean.Variance)]
    [InlineData(VarianceFamily.Egarch, Innovations.Normal, InMean.None)]
    public void Units_change_nothing(VarianceFamily family, Innovations shocks, InMean inMean)
    {
        double[] y = Returns.MarkPound[..700];
        var model = new GarchModel
        {
            Variance = family,
            Distribution = shocks,
            InMean = inMean,
        };
        GarchFit plain = model.Fit(y);
        foreach (double scale in new[] { 1e-10, 1e-4, 1e4, 1e10 })
        {
            GarchFit fit = model.Fit(Vectors.Scaled(y, scale));
            Expect.Close(
                plain.LogLikelihood!.Value - (700 * Math.Log(scale)),
                fit.LogLikelihood,
                relative: 0,
                absolute: 1e-5
            );
            Expect.Close(plain.Estimate("beta1"), fit.Estimate("beta1"), 1e-4);
            Expect.Close(plain.Coefficients["alpha1"].Statistic, fit.Coefficients["alpha1"].Statistic, 1e-3);
            Expect.Close(
                plain.Coefficients["const"].StandardError * scale,
                fit.Coefficients["const"].StandardError,
                1e-3
            );
        }
    }

    [Fact]
    public void The_units_of_a_regressor_change_nothing()
    {
        Table table = Returns.WithRegressors(600);
        GarchFit plain = new GarchModel("y ~ x") { VarianceTerms = "w" }.Fit(table);
        GarchFit scaled = new GarchModel("y ~ I(1e10*x)") { VarianceTerms = "I(1e-10*w)" }.Fit(table);
        Expect.Close(plain.Coefficients.Select(c => c.Statistic), scaled.Coefficients.Select(c => c.Statistic), 1e-4);
    }

    [Fact]
    public void Restrictions_agree_with_the_models_that_impose_them()
    {
        GarchFit garch = Returns.Benchmark;
        GarchFit integrated = new GarchModel { Variance = VarianceFamily.Igarch }.Fit(Returns.MarkPound);
        var gjr = new GarchModel { Variance = VarianceFamily.Gjr };
        GarchModel symmetric = gjr with { Fixed = Returns.Values(("gamma1", 0)) };

        Expect.Close(integrated.LogLikelihood!.Value, garch.Restrict("alpha1 + beta1 = 1").LogLikelihood, 1e-8);
        Expect.Close(garch.LogLikelihood!.Value, gjr.Fit(Returns.MarkPound).Restrict("gamma1 = 0").LogLikelihood, 1e-8);
        Expect.Close(garch.Aic!.Value, symmetric.Fit(Returns.MarkPound).Aic, 1e-9);
        Expect.Close(garch.LongRunVariance!.Value, garch.Derive("omega/(1 - alpha1 - beta1)")[0].Estimate, 1e-12);
    }

    [Fact]
    public void Two_steps_are_two_regressions()
    {
        // lm and sandwich::vcovHC in R 4.2.2.
        GarchFit fit = Arch(2, GarchMethod.TwoStep).Fit(Returns.MarkPound);
        Coefficient[] ofVariance = [.. fit.Coefficients.Skip(1)];
        Expect.Close([0.149518529, 0.191414013, 0.132964068], ofVariance.Select(c => c.Estimate), 1e-8);
        Expect.Close([0.0130286790, 0.0558856731, 0.0498848579], ofVariance.Select(c => c.StandardError), 1e-8);
    }

    [Fact]
    public void One_more_step_is_a_step_of_scoring()
    {
        GarchFit twoStep = Arch(2, GarchMethod.TwoStep).Fit(Returns.MarkPound);
        double[] start = twoStep.Estimation.Values;
        double[,] inverseInformation = Matrices.Inverse(twoStep.Likelihood.ExpectedInformation(start))!;
        double[] step = Matrices.Multiply(inverseInformation, twoStep.Likelihood.Gradient(start));

        GarchFit oneStep = Arch(2, GarchMethod.OneStep).Fit(Returns.MarkPound);

        Expect.Close(start.Zip(step, (a, b) => a + b), oneStep.Estimation.Values, 1e-10);
    }

    [Fact]
    public void Two_steps_cut_off_a_negative_alpha()
    {
        GarchFit fit = Arch(6, GarchMethod.TwoStep).Fit(new SeededRandom(1).Normals(300));
        Assert.Contains(fit.Coefficients, c => c is { Estimate: 0, Caveat: "on the boundary" });
    }

    [Fact]
    public void Each_presample_rule_starts_where_it_says()
    {
        static GarchFit Fit(Presample rule) => new GarchModel { Presample = rule }.Fit(Returns.MarkPound);
        double mean = Returns.MarkPound.Average();
        double[] squares = Array.ConvertAll(Returns.MarkPound, value => (value - mean) * (value - mean));
        double weightedSum = squares[..75].Select((square, t) => Math.Pow(0.94, t) * square).Sum();
        double totalWeight = (1 - Math.Pow(0.94, 75)) / 0.06;
        GarchFit unconditional = Fit(Presample.Unconditional);

        Expect.Close(Returns.Benchmark.Residuals.Average(e => e * e), Returns.Benchmark.PresampleVariance, 1e-12);
        Expect.Close(squares.Average(), Fit(Presample.SampleVariance).PresampleVariance, 1e-12);
        Expect.Close(weightedSum / totalWeight, Fit(Presample.Backcast).PresampleVariance, 1e-12);
        Expect.Close(unconditional.LongRunVariance!.Value, unconditional.ConditionalVariances[0], 1e-12);
    }

    private static GarchModel Arch(int order, GarchMethod method) =>
        new()
        {
            Arch = order,
            Garch = 0,
            Method = method,
        };

    /// <summary>The error of an estimate, in its standard errors.</summary>
    private static double ErrorRatio(Coefficient coefficient, double truth) =>
        (coefficient.Estimate - truth) / coefficient.StandardError;
}
