using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Backshift.Tests.Arima;

public class ExactLikelihoodTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_lane_width_and_the_Kalman_filter_agree_with_dense_Cholesky(int seed)
    {
        (ArmaStructure structure, double[] coefficients) = RandomModel(seed);
        var random = new SeededRandom(seed);

        // Long enough, for the smaller models, for the gain to settle.
        int n = seed % 3 == 0 ? 330 : 45;
        double[] y = random.Normals(n), x = random.Normals(n), ones = Vectors.Filled(n, 1);
        double expected = DenseArma.LogLikelihood(Covariance(structure, coefficients, n), y, ones, x);
        double[][] columns = [ones, x, y];
        ConcentratedLikelihood[] likelihoods =
        [
            new LaneLikelihood<Lanes512>(structure, columns, 0) { Observations = n },
            new LaneLikelihood<Lanes256>(structure, columns, 0) { Observations = n },
            new LaneLikelihood<Lanes128>(structure, columns, 0) { Observations = n },
            new LaneLikelihood<TwinLanes<Lanes256>>(structure, columns, 0) { Observations = n },
            new LaneLikelihood<ScalarLane>(structure, columns, 0) { Observations = n },
            new LaneLikelihood<ExtendedLane>(structure, columns, 0) { Observations = n },
            new FilterLikelihood(structure, [], columns) { Observations = n },
        ];
        foreach (ConcentratedLikelihood likelihood in likelihoods)
        {
            // The other lanes hold another point, which must not leak into the last.
            likelihood.Fill(Vectors.Scaled(coefficients, 0.1));
            likelihood.Set(likelihood.Width - 1, coefficients);
            likelihood.Evaluate(structure);
            Expect.Close(expected, -likelihood.Value(likelihood.Width - 1) - (n * (Math.Log(2 * Math.PI) + 1) / 2), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Holes_in_an_integrated_series_give_the_likelihood_of_the_observed_changes(int seed)
    {
        (ArmaStructure structure, double[] coefficients) = RandomModel(seed);
        const int N = 90;
        var random = new SeededRandom(seed);
        double[] y = Samples.Cumulate(random.Normals(N + 1));
        int[] seen = [.. Enumerable.Range(0, N).Where(t => t == N - 1 || random.Uniform() > (seed % 2 == 0 ? 0.05 : 0.6))];
        double[] holed = [.. y.Select((value, t) => t == 0 || seen.Contains(t - 1) ? value : double.NaN)];
        Matrix<double> covariance = DenseArma.Select(DenseArma.Integrate(Covariance(structure, coefficients, N)), seen, seen);
        double expected = DenseArma.LogLikelihood(covariance, [.. seen.Select(t => y[t + 1] - y[0])], [.. seen.Select(t => t + 1.0)]);

        var problem = new ArimaProblem(holed, [[.. Enumerable.Range(0, N + 1).Select(t => (double)t)]], [1]);
        ConcentratedLikelihood likelihood = problem.Likelihood(structure);
        likelihood.Fill(coefficients);
        likelihood.Evaluate(structure);
        Assert.Equal(seen.Length, problem.Observations);
        Expect.Close(expected, problem.LogLikelihood(likelihood.Value(0), structure), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Forecasts_are_the_conditional_moments_of_the_dense_normal(int seed)
    {
        (ArmaStructure structure, double[] coefficients) = RandomModel(seed);
        const int N = 24, Horizon = 14;
        double[] y = [0, .. Samples.Cumulate(new SeededRandom(seed).Normals(N))];
        y[20] = seed % 2 == 0 ? double.NaN : y[20];
        int[] past = [.. Enumerable.Range(0, N).Where(t => !double.IsNaN(y[t + 1]))], future = [.. Enumerable.Range(N, Horizon)];
        Matrix<double> all = DenseArma.Integrate(Covariance(structure, coefficients, N + Horizon)), across = DenseArma.Select(all, past, future);
        Matrix<double> weights = DenseArma.Select(all, past, past).Cholesky().Solve(across);
        Vector<double> means = weights.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(past.Select(t => y[t + 1])));
        Vector<double> variances = (DenseArma.Select(all, future, future) - across.TransposeThisAndMultiply(weights)).Diagonal();

        var dynamics = new ArimaDynamics(structure, coefficients, [1]);
        foreach (ArimaState state in (ArimaState[])[dynamics.Filter(y)!.Value.State, dynamics.Filter(y[..15])!.Value.State.Append(y[15..18]).Append(y[18..])])
        {
            Expect.Close(means, state.Means(Horizon), 1e-5, 1e-5);
            Expect.Close(variances, state.Variances(Horizon), 1e-5);
        }
    }

    [Fact]
    public void A_point_too_near_the_AR_boundary_for_doubles_is_right_in_extended_precision()
    {
        // Equal AR and MA factors cancel, so the likelihood is that of white noise however near the circle they are.
        var structure = new ArmaStructure([2, 2], [1]);
        const double Root = 0.99999;
        double[] y = new SeededRandom(1).Normals(60), coefficients = [2 * Root, -Root * Root, -2 * Root, Root * Root];
        LaneLikelihood fast = LaneLikelihood.Create(structure, [y], 0, extended: false), exact = LaneLikelihood.Create(structure, [y], 0, extended: true);
        foreach (LaneLikelihood likelihood in (LaneLikelihood[])[fast, exact])
        {
            likelihood.Fill(coefficients);
            likelihood.Evaluate(structure);
        }

        Assert.True(double.IsNaN(fast.Value(0)));
        Expect.Close(30 * Math.Log(y.Sum(value => value * value) / 60), exact.Value(0), 1e-10);
    }

    [Fact]
    public void A_lane_that_is_not_stationary_spoils_only_itself()
    {
        var structure = new ArmaStructure([2, 0], [1]);
        var likelihood = new LaneLikelihood<Lanes128>(structure, [new SeededRandom(1).Normals(40)], 0) { Observations = 40 };
        likelihood.Set(0, [-0.4, 1.2]);
        likelihood.Set(1, [0.5, 0.2]);
        likelihood.Evaluate(structure);
        Assert.True(double.IsNaN(likelihood.Value(0)) && double.IsFinite(likelihood.Value(1)));
    }

    [Fact]
    public void The_iterations_of_a_climb_allocate_nothing()
    {
        var structure = new ArmaStructure([2, 1, 1, 1], [1, 4]);
        var problem = new ArimaProblem(Samples.Arma(300, 1, [0.5, 0.2], [0.4]), [Vectors.Filled(300, 1)], []);
        var climber = new ArmaLocalOptimizer(problem.Likelihood(structure), structure, null, 1e-9, default);
        var minimizer = new Minimizer(structure.Count) { Curvature = 300 };
        var point = new double[structure.Count];
        Minimum minimum = default;
        Expect.NoAllocation(() =>
        {
            Array.Clear(point);
            minimum = minimizer.Minimize(climber, point);
        });
        Assert.True(minimum.Iterations > 5);
    }

    private static Matrix<double> Covariance(ArmaStructure structure, double[] coefficients, int n) =>
        DenseArma.Covariance(structure.Polynomial(coefficients, isAr: true), structure.Polynomial(coefficients, isAr: false), n);

    /// <summary>A model with up to two seasons. Every fourth has a partial autocorrelation of 0.999, and every fifth MA factor a root on the circle.</summary>
    private static (ArmaStructure Structure, double[] Coefficients) RandomModel(int seed)
    {
        var random = new SeededRandom(1000 + seed);
        int[] periods = ((int[])[1, 4, 7])[..(1 + random.Index(3))];
        var structure = new ArmaStructure([1 + random.Index(2), random.Index(3), .. periods.Skip(1).SelectMany(_ => (int[])[random.Index(2), random.Index(2)])], periods);
        double[] coefficients = [.. Enumerable.Range(0, structure.Count).Select(_ => (1.6 * random.Uniform()) - 0.8)];
        coefficients[0] = seed % 4 == 0 ? 0.999 : coefficients[0];
        foreach (ArmaFactor factor in structure.Factors.Where(factor => factor.Order > 0))
        {
            coefficients[factor.Offset] = !factor.IsAr && seed % 5 == 0 && factor.Period == 1 ? -1 : coefficients[factor.Offset];
            Polynomials.FromPartials(coefficients.AsSpan(factor.Range));
            Vectors.Scaled(coefficients.AsSpan(factor.Range), -factor.Sign).CopyTo(coefficients, factor.Offset);
        }

        return (structure, coefficients);
    }
}
