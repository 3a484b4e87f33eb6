using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ArmaOptimizerTests
{
    [Fact]
    public void A_larger_model_never_ends_below_one_nested_in_it()
    {
        ArimaModel[] growing = [new(1, 0, 1), new(2, 0, 1), new(2, 0, 2), new(3, 0, 2)];
        for (int seed = 0; seed < 30; seed++)
        {
            double[] noise = Noise(100, seed);

            double[] likelihoods = [.. growing.Select(model => model.Fit(noise).LogLikelihood!.Value)];

            Assert.All(Vectors.Difference(likelihoods), gain => Assert.True(gain > -1e-4));
        }
    }

    [Fact]
    public void Awkward_series_are_fitted_with_no_starting_values()
    {
        double[] noise = Noise(60, seed: 3);
        double[] twiceIntegrated = Samples.Cumulate(Samples.Cumulate(Noise(5000, seed: 4)));

        ArimaFit explosive = new ArimaModel(1, 0, 0).Fit(Explosive(noise));
        ArimaFit alternating = new ArimaModel(1, 0, 1).Fit(Alternating(noise[..50], size: 1e-6));
        ArimaFit overParameterized = new ArimaModel(0, 1, 5).Fit(noise.AsSpan(0, 20));
        ArimaFit twoUnitRoots = new ArimaModel(2, 0, 0).Fit(twiceIntegrated);

        Assert.All([explosive, alternating, overParameterized, twoUnitRoots], AssertFinite);
        Expect.Close([2, -1], Estimates(twoUnitRoots)[..2], 0.01);
    }

    [Fact]
    public void The_iterations_of_a_search_allocate_nothing()
    {
        var structure = new ArmaStructure(orders: [2, 1, 1, 1], periods: [1, 4]);
        double[] y = Samples.Arma(300, seed: 1, ar: [0.5, 0.2], ma: [0.4]);
        var problem = new ArimaProblem(y, [Vectors.Filled(300, 1)], differences: []);
        ConcentratedLikelihood likelihood = problem.Likelihood(structure);
        var objective = new ArmaLocalOptimizer(likelihood, structure, fixedValues: null, tolerance: 1e-9, default);
        var minimizer = new Minimizer(structure.Count) { Curvature = 300 };
        var point = new double[structure.Count];
        Minimum minimum = default;

        Expect.NoAllocation(() =>
        {
            Array.Clear(point);
            minimum = minimizer.Minimize(objective, point);
        });

        Assert.True(minimum.Iterations > 5);
    }

    [Fact]
    public void The_first_guess_at_the_curvature_is_the_textbook_covariance_of_an_ARMA_1_1()
    {
        // Box and Jenkins (1970), section 7.2, with the MA sign turned. The AR coefficient moves as its atanh.
        const int N = 10_000;
        const double Ar = 0.6;
        const double Ma = 0.5;
        double common = (1 + (Ar * Ma)) / ((Ar + Ma) * (Ar + Ma) * N);
        double arVariance = common * (1 + (Ar * Ma)) / (1 - (Ar * Ar));
        double covariance = -common * (1 - (Ma * Ma));
        double maVariance = common * (1 + (Ar * Ma)) * (1 - (Ma * Ma));
        var structure = new ArmaStructure(orders: [1, 1], periods: [1]);
        var mapping = new ArmaParameterMapping(structure, fixedValues: null);
        mapping.MoveTo(mapping.ToPoint([Ar, Ma]));
        var inverse = new double[4];

        Assert.True(new ArmaInformation(structure, N).TryInverse(mapping, inverse));

        Expect.Close([arVariance, covariance, covariance, maVariance], inverse, 0.05);
    }

    [Fact]
    public void A_long_overdifferenced_series_has_its_maximum_on_the_MA_boundary()
    {
        ArimaFit fit = new ArimaModel(0, 1, 1).Fit(Noise(20_000, seed: 1));

        Expect.Close(-1, fit.Coefficients["ma1"].Estimate, 1e-3);
    }

    private static void AssertFinite(ArimaFit fit)
    {
        Assert.True(double.IsFinite(fit.LogLikelihood!.Value));
        Assert.True(double.IsFinite(fit.Forecast(5)[4].Intervals[1].Upper));
    }
}
