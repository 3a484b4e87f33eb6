using Backshift.Arima;
using Backshift.Numerics;
using Backshift.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ExactLikelihoodTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_lane_width_and_the_Kalman_filter_agree_with_dense_Cholesky(int seed)
    {
        var model = RandomArma.Draw(seed);
        var random = new SeededRandom(seed);

        // The longer sample lets the smaller models reach their steady state.
        int n = seed % 3 == 0 ? 330 : 45;
        double[] y = random.Normals(n);
        double[] x = random.Normals(n);
        double[] ones = Vectors.Filled(n, 1);
        double expected = DenseArma.LogLikelihood(model.Covariance(n), y, ones, x);
        double constant = n * (Math.Log(2 * Math.PI) + 1) / 2;

        foreach (ConcentratedLikelihood likelihood in EveryKind(model.Structure, [ones, x, y]))
        {
            // The other lanes hold another point, which must not leak into the last.
            int last = likelihood.Width - 1;
            likelihood.Fill(Vectors.Scaled(model.Coefficients, 0.1));
            likelihood.Set(last, model.Coefficients);

            likelihood.Evaluate(model.Structure);

            Expect.Close(expected, -likelihood.Value(last) - constant, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Missing_values_in_an_integrated_series_give_the_likelihood_of_the_observed_changes(int seed)
    {
        const int N = 90;
        var model = RandomArma.Draw(seed);
        var random = new SeededRandom(seed);
        double[] y = Samples.Cumulate(random.Normals(N + 1));

        // A few missing values get dummies, and many take the general filter. Change t is y(t + 1) - y(0).
        double missingShare = seed % 2 == 0 ? 0.05 : 0.6;
        int[] seen = [.. Enumerable.Range(0, N).Where(t => t == N - 1 || random.Uniform() > missingShare)];
        double[] changes = [.. seen.Select(t => y[t + 1] - y[0])];
        double[] elapsed = [.. seen.Select(t => t + 1.0)];
        Matrix<double> covariance = DenseArma.Select(DenseArma.Integrate(model.Covariance(N)), seen, seen);
        double expected = DenseArma.LogLikelihood(covariance, changes, elapsed);

        double[] observed = [.. y.Select((value, t) => t == 0 || seen.Contains(t - 1) ? value : double.NaN)];
        double[] trend = [.. Enumerable.Range(0, N + 1).Select(t => (double)t)];
        var problem = new ArimaProblem(observed, [trend], differences: [1]);
        double value = ValueAt(problem.Likelihood(model.Structure), model.Structure, model.Coefficients);

        Assert.Equal(seen.Length, problem.Observations);
        Expect.Close(expected, problem.LogLikelihood(value, model.Structure), 1e-6);
    }

    [Fact]
    public void A_point_too_near_the_AR_boundary_for_doubles_is_right_in_extended_precision()
    {
        // Equal AR and MA factors cancel, so the likelihood is that of white noise however near the circle they are.
        const double Root = 0.99999;
        const int N = 60;
        var structure = new ArmaStructure(orders: [2, 2], periods: [1]);
        double[] coefficients = [2 * Root, -Root * Root, -2 * Root, Root * Root];
        double[] y = Noise(N, seed: 1);
        double ofWhiteNoise = 0.5 * N * Math.Log(y.Sum(value => value * value) / N);

        var inDoubles = LaneLikelihood.Create(structure, [y], dummyCount: 0, extended: false);
        var extended = LaneLikelihood.Create(structure, [y], dummyCount: 0, extended: true);

        Assert.True(double.IsNaN(ValueAt(inDoubles, structure, coefficients)));
        Expect.Close(ofWhiteNoise, ValueAt(extended, structure, coefficients), 1e-10);
    }

    [Fact]
    public void A_lane_that_is_not_stationary_spoils_only_itself()
    {
        var structure = new ArmaStructure(orders: [2, 0], periods: [1]);
        ConcentratedLikelihood likelihood = OnLanes<Lanes128>(structure, [Noise(40, seed: 1)]);
        likelihood.Set(lane: 0, [-0.4, 1.2]);
        likelihood.Set(lane: 1, [0.5, 0.2]);

        likelihood.Evaluate(structure);

        Assert.True(double.IsNaN(likelihood.Value(0)));
        Assert.True(double.IsFinite(likelihood.Value(1)));
    }

    private static ConcentratedLikelihood[] EveryKind(ArmaStructure structure, double[][] columns) =>
        [
            OnLanes<Lanes512>(structure, columns),
            OnLanes<Lanes256>(structure, columns),
            OnLanes<Lanes128>(structure, columns),
            OnLanes<TwinLanes<Lanes256>>(structure, columns),
            OnLanes<ScalarLane>(structure, columns),
            OnLanes<ExtendedLane>(structure, columns),
            OnLanes<ExtendedLanes<Lanes256>>(structure, columns),
            OnLanes<ExtendedLanes<Lanes512>>(structure, columns),
            new FilterLikelihood(structure, differences: [], columns) { Observations = columns[0].Length },
            new ColumnwiseLikelihood(structure, columns) { Observations = columns[0].Length },
        ];

    private static LaneLikelihood<T> OnLanes<T>(ArmaStructure structure, double[][] columns)
        where T : unmanaged, ILanes<T> => new(structure, columns, dummyCount: 0) { Observations = columns[0].Length };

    private static double ValueAt(ConcentratedLikelihood likelihood, ArmaStructure structure, double[] coefficients)
    {
        likelihood.Fill(coefficients);
        likelihood.Evaluate(structure);
        return likelihood.Value(0);
    }
}
