using Backshift.Data;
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
        var full = new GarchModel("y ~ x")
        {
            Variance = family,
            Distribution = shocks,
            Arch = 2,
            Garch = 2,
            Ar = 2,
            Ma = 1,
            VarianceTerms = "w",
        };
        Presample? unconditional = family == VarianceFamily.Igarch ? null : Presample.Unconditional;

        CheckScore(full);
        CheckScore(full with { InMean = InMean.Variance });
        CheckScore(full with { InMean = InMean.StandardDeviation, Presample = Presample.Backcast });
        CheckScore(full with { VarianceTerms = null, InMean = InMean.Variance, Presample = unconditional });
    }

    [Fact]
    public void Egarch_in_mean_with_arma_follows_the_textbook_recursion()
    {
        double[] y = Returns.MarkPound[..300];
        var values = new Dictionary<string, double>
        {
            ["const"] = 0.01,
            ["ar1"] = 0.2,
            ["ma1"] = -0.1,
            ["delta"] = 0.3,
            ["omega"] = -0.2,
            ["alpha1"] = 0.3,
            ["gamma1"] = -0.05,
            ["beta1"] = 0.85,
        };
        var model = new GarchModel
        {
            Variance = VarianceFamily.Egarch,
            Ar = 1,
            Ma = 1,
            InMean = InMean.StandardDeviation,
            Fixed = values,
        };

        Expect.Close(TextbookEgarch(y, values), model.Fit(y).LogLikelihood, 1e-11);
    }

    [Fact]
    public void The_expected_information_matches_the_outer_product_when_the_model_is_true()
    {
        GarchModel process = Returns.Process(VarianceFamily.Gjr, Innovations.SkewedT);
        GarchFit fit = process.Fit(process.Simulate(60_000).Values);

        double[,] expected = fit.Likelihood.ExpectedInformation(fit.Estimation.Values);
        double[,] outer = Matrices.CrossProducts(fit.Likelihood.Scores(fit.Estimation.Values));

        double RelativeGap(int i, int j) => (outer[i, j] - expected[i, j]) / Math.Sqrt(expected[i, i] * expected[j, j]);
        Assert.All(Entries(Matrices.Create(7, 7, RelativeGap)), gap => Assert.InRange(gap, -0.08, 0.08));
    }

    private static void CheckScore(GarchModel model)
    {
        var terms = new GarchSpecification(model.Variance, model.Arch, model.Garch, model.Distribution)
        {
            Ar = model.Ar,
            Ma = model.Ma,
            InMean = model.InMean,
        };
        Table data = Returns.WithRegressors(200, missing: [1, 50, 51]);
        GarchLikelihood likelihood = GarchDesign.Build(model, terms, data, CancellationToken.None).Likelihood;
        double ValueOf(string name) =>
            name switch
            {
                "nu" => model.Distribution == Innovations.Ged ? 1.6 : 6,
                "beta1" => 0.5,
                "skew" => -0.2,
                _ => 0.07,
            };
        double[] point = Array.ConvertAll(likelihood.Model.Names(), ValueOf);

        double[] numerical = Derivatives.Gradient(likelihood.Value, point, Vectors.Filled(point.Length, 1e-6));

        Expect.Close(numerical, likelihood.Gradient(point), 1e-6, 1e-6);
        Assert.All(numerical, slope => Assert.True(Math.Abs(slope) > 1e-4));
    }

    /// <summary>The normal log-likelihood given the first value, started from the sample variance.</summary>
    private static double TextbookEgarch(double[] y, Dictionary<string, double> values)
    {
        double mean = y.Average();
        double h = y.Average(value => Math.Pow(value - mean, 2));
        double Disturbance(double response) => response - values["const"] - (values["delta"] * Math.Sqrt(h));
        double u = Disturbance(y[0]);
        double e = 0;
        double news = 0;
        double logLikelihood = 0;
        foreach (double response in y[1..])
        {
            h = Math.Exp(values["omega"] + news + (values["beta1"] * Math.Log(h)));
            e = Disturbance(response) - (values["ar1"] * u) - (values["ma1"] * e);
            u = Disturbance(response);
            double z = e / Math.Sqrt(h);
            news = (values["alpha1"] * (Math.Abs(z) - Math.Sqrt(2 / Math.PI))) + (values["gamma1"] * z);
            logLikelihood -= 0.5 * (Math.Log(2 * Math.PI * h) + (z * z));
        }

        return logLikelihood;
    }

    private static IEnumerable<double> Entries(double[,] matrix) => matrix.Cast<double>();
}
