using Backshift.Numerics;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Volatility;

public class LikelihoodTests
{
    [Theory]
    [MemberData(nameof(Returns.Combinations), MemberType = typeof(Returns))]
    public void The_analytic_score_equals_the_numerical_one(VarianceFamily family, Innovations shocks)
    {
        var full = new GarchModel("y ~ x") { Variance = family, Distribution = shocks, Arch = 2, Garch = 2, Ar = 2, Ma = 1, VarianceTerms = "w" };
        GarchModel[] models =
        [
            full, full with { InMean = InMean.Variance }, full with { InMean = InMean.StandardDeviation, Presample = Presample.Backcast },
            full with { VarianceTerms = null, InMean = InMean.Variance, Presample = family == VarianceFamily.Igarch ? null : Presample.Unconditional },
        ];
        foreach (GarchModel model in models)
        {
            var terms = new Specification(family, 2, 2, shocks) { Ar = 2, Ma = 1, InMean = model.InMean };
            GarchLikelihood likelihood = GarchDesign.Build(model, terms, Returns.WithRegressors(200, 1, 50, 51), CancellationToken.None).Likelihood;
            double[] point = Array.ConvertAll(likelihood.Model.Names(), name => name switch { "nu" => shocks == Innovations.Ged ? 1.6 : 6, "beta1" => 0.5, "skew" => -0.2, _ => 0.07 });
            double[] numerical = Derivatives.Gradient(likelihood.Value, point, Vectors.Filled(point.Length, 1e-6));
            Expect.Close(numerical, likelihood.Scores(point).Select(scores => scores.Sum()), 1e-6, 1e-6);
            Assert.All(numerical, slope => Assert.True(Math.Abs(slope) > 1e-4));
        }
    }

    [Theory]
    [InlineData(true, Presample.MeanSquare)]
    [InlineData(false, Presample.MeanSquare)]
    [InlineData(true, Presample.Backcast)]
    public void The_kernel_agrees_with_the_general_loop(bool constant, Presample rule)
    {
        GarchLikelihood tuned = new GarchModel(constant ? "y" : "y ~ 0") { Presample = rule }.Fit(Returns.MarkPound).Likelihood;
        var plain = new GarchLikelihood(tuned.Model, tuned.Sample, tuned.Presample, tuned.Preliminary) { Kernel = null };
        double[] point = constant ? [0.05, 0.02, 0.2, 0.7] : [0.02, 0.2, 0.7], gradient = new double[point.Length];
        var curvature = new double[point.Length, point.Length];
        double[] Score(double[] at) => [.. plain.Scores(at).Select(scores => scores.Sum())];
        Expect.Close(plain.Value(point), tuned.Kernel!.Evaluate(point, gradient, curvature), 1e-13);
        Expect.Close(Score(point), gradient, 1e-10);
        Expect.Close(Derivatives.Jacobian(Score, point, Vectors.Filled(point.Length, 1e-6)).SelectMany(column => column), curvature.Cast<double>().Select(entry => -entry), 1e-6);
        Expect.Close(plain.Scores(point).SelectMany(scores => scores), tuned.Scores(point).SelectMany(scores => scores), 1e-9, 1e-12);
        Expect.Close(plain.ExpectedInformation(point).Cast<double>(), tuned.ExpectedInformation(point).Cast<double>(), 1e-11);
    }

    [Fact]
    public void Egarch_in_mean_with_arma_follows_the_textbook_recursion()
    {
        double[] y = Returns.MarkPound[..300];
        var values = Returns.Values(("const", 0.01), ("ar1", 0.2), ("ma1", -0.1), ("delta", 0.3), ("omega", -0.2), ("alpha1", 0.3), ("gamma1", -0.05), ("beta1", 0.85));
        double h = y.Average(value => Math.Pow(value - y.Average(), 2)), u = y[0] - 0.01 - (0.3 * Math.Sqrt(h)), e = 0, news = 0, sum = 0;
        foreach (double value in y[1..])
        {
            h = Math.Exp(-0.2 + news + (0.85 * Math.Log(h)));
            double next = value - 0.01 - (0.3 * Math.Sqrt(h));
            (e, u) = (next - (0.2 * u) + (0.1 * e), next);
            news = (0.3 * ((Math.Abs(e) / Math.Sqrt(h)) - Math.Sqrt(2 / Math.PI))) - (0.05 * e / Math.Sqrt(h));
            sum -= 0.5 * (Math.Log(2 * Math.PI * h) + (e * e / h));
        }

        Expect.Close(sum, new GarchModel { Variance = VarianceFamily.Egarch, Ar = 1, Ma = 1, InMean = InMean.StandardDeviation, Fixed = values }.Fit(y).LogLikelihood, 1e-11);
    }

    [Theory]
    [InlineData(Innovations.Normal)]
    [InlineData(Innovations.StudentT)]
    [InlineData(Innovations.SkewedT)]
    [InlineData(Innovations.Ged)]
    public void Each_density_is_standardised_and_agrees_with_its_quantiles_and_draws(Innovations shocks)
    {
        IDensity density = new Specification(VarianceFamily.Garch, 0, 0, shocks).Density([0, 1, shocks == Innovations.Ged ? 0.8 : 6, 0.4]);
        var quadrature = new Quadrature(density);
        Expect.Close([1, 0, 1, density.Kurtosis], new[] { 0, 1, 2, 4 }.Select(power => quadrature.Expect(z => Math.Pow(z, power))), 1e-10, 1e-10);
        var random = new SeededRandom(3);
        double[] draws = [.. Enumerable.Range(0, 40_000).Select(_ => density.Draw(random))];
        foreach (double probability in new[] { 0.01, 0.35, 0.9 })
        {
            double cut = density.Quantile(probability);
            Expect.Close(probability, new Quadrature(density, cut).Expect(_ => 1), 1e-9);
            Expect.Close(probability, draws.Count(z => z < cut) / 40_000.0, 0, 4 * Math.Sqrt(probability * (1 - probability) / 40_000));
        }
    }

    [Fact]
    public void The_densities_are_those_of_fGarch_4022()
    {
        var skewed = new SkewedStudentDensity(5, -0.3);
        Expect.Close([-3.079766783, 0.524394694], [skewed.Quantile(0.01), skewed.Quantile(0.7)], 1e-8);
        Expect.Close([0.0447530448, 0.4754802537, 0.2655096096], new[] { -2, 0.1, 1 }.Select(z => Math.Exp(skewed.Log(z, 1).Value)), 1e-8);
        Expect.Close([-2.59070542, 0.0473695284], [new GedDensity(1.3).Quantile(0.01), Math.Exp(new GedDensity(1.3).Log(-2, 1).Value)], 1e-8);
    }

    [Fact]
    public void The_expected_information_matches_the_outer_product_when_the_model_is_true()
    {
        GarchModel process = Returns.Process(VarianceFamily.Gjr, Innovations.SkewedT);
        GarchFit fit = process.Fit(process.Simulate(60_000).Values);
        double[,] expected = fit.Likelihood.ExpectedInformation(fit.Estimation.Values), outer = Matrices.CrossProducts(fit.Likelihood.Scores(fit.Estimation.Values));
        Assert.All(Matrices.Create(7, 7, (i, j) => (outer[i, j] - expected[i, j]) / Math.Sqrt(expected[i, i] * expected[j, j])).Cast<double>(), gap => Assert.InRange(gap, -0.08, 0.08));
    }
}
