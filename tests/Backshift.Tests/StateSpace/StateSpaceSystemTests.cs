using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class StateSpaceSystemTests
{
    private static readonly double[,] One = { { 1 } };

    [Fact]
    public void Filter_smoother_and_likelihood_equal_dense_conditioning_on_random_systems_with_holes()
    {
        const int Length = 12;
        for (int seed = 0; seed < 36; seed++)
        {
            var random = new SeededRandom(100 + seed);
            int size = 1 + (seed % 3);
            SystemMatrices matrices = DenseGaussian.Random(random, size);
            int[] diffuse = [.. Enumerable.Range(0, random.Index(size + 1))];
            double[] mean = random.Normals(size), values = [.. random.Normals(Length).Select((y, t) => t % 5 == seed % 5 ? double.NaN : y)];
            double[,] covariance = Semidefinite.Expand([random.Normals(size)], size);
            var system = new StateSpaceSystem(matrices.Observation, matrices.Transition, matrices.StateCovariance, matrices.NoiseVariance, InitialState.Known(mean, covariance, diffuse));
            var dense = new DenseGaussian(matrices, mean, covariance, diffuse, Length);
            StateEstimates states = system.Smooth(values);
            double[] Through(int t) => [.. values.Select((y, s) => s <= t ? y : double.NaN)];
            double logLikelihood = 0;
            for (int t = 0; t < Length; t++)
            {
                (double[] smoothed, double[,] spread) = dense.State(t, values);
                Expect.Close(smoothed, states.Smoothed(t).ToArray(), 1e-5, 1e-6);
                Expect.Close(smoothed, states.Components.Select(component => component.Estimates[t]), 1e-5, 1e-6);
                Expect.Close(smoothed.Select((_, i) => spread[i, i]), states.Components.Select(component => Math.Pow(component.StandardErrors[t], 2)), 1e-4, 1e-6);
                Expect.Close(double.IsNaN(values[t]) ? Vectors.Dot(matrices.Observation, smoothed) : values[t], states.Filled.Estimates[t], 1e-5, 1e-6);
                Expect.Close(double.IsNaN(values[t]) ? Matrices.Quadratic(spread, matrices.Observation) + matrices.NoiseVariance : 0, Math.Pow(states.Filled.StandardErrors[t], 2), 1e-4);
                if (Vectors.Observed(Through(t - 1)) >= Math.Max(1, diffuse.Length))
                {
                    Expect.Close(dense.State(t, Through(t)).Mean, states.Filtered(t).ToArray(), 1e-5, 1e-6);
                    (double[] predicted, double[,] uncertainty) = dense.State(t, Through(t - 1));
                    logLikelihood += double.IsNaN(values[t]) ? 0 : MathNet.Numerics.Distributions.Normal.PDFLn(
                        Vectors.Dot(matrices.Observation, predicted), Math.Sqrt(Matrices.Quadratic(uncertainty, matrices.Observation) + matrices.NoiseVariance), values[t]);
                }
            }

            double first = diffuse.Length > 0 ? 0 : system.LogLikelihood(values.AsSpan(0, Array.FindIndex(values, double.IsFinite) + 1));
            Expect.Close(first + logLikelihood, system.LogLikelihood(values), 1e-6);
        }
    }

    [Fact]
    public void An_observation_that_misses_the_diffuse_state_counts_and_is_smoothed_exactly()
    {
        // The diffuse level reaches the observation only one period later.
        var matrices = new SystemMatrices([1, 0], new double[,] { { 0.5, 1 }, { 0, 1 } }, new double[,] { { 1, 0.2 }, { 0.2, 0.3 } }, 0.4);
        double[,] covariance = { { 2, 0 }, { 0, 0 } };
        double[] values = new SeededRandom(5).Normals(6);
        StateEstimates states = new StateSpaceSystem(matrices.Observation, matrices.Transition, matrices.StateCovariance, 0.4, InitialState.Known([0, 0], covariance, 1)).Smooth(values);
        (double[] mean, double[,] spread) = new DenseGaussian(matrices, [0, 0], covariance, [1], 6).State(0, values);
        Expect.CloseOrBothNaN([values[0] * 2 / 2.4, double.NaN], states.Filtered(0).ToArray(), 1e-12);
        Expect.Close(mean, states.Smoothed(0).ToArray(), 1e-10);
        Expect.Close([Math.Sqrt(spread[0, 0]), Math.Sqrt(spread[1, 1])], states.Components.Select(component => component.StandardErrors[0]), 1e-10);
    }

    [Fact]
    public void A_stationary_start_gives_the_exact_likelihood_of_an_autoregression()
    {
        double[] y = [1.0, -0.5, 2.0];
        double expected = -0.5 * ((3 * Math.Log(2 * Math.PI * 2)) - Math.Log(1 - 0.81) + (((0.19 * 1) + (1.4 * 1.4) + (2.45 * 2.45)) / 2));
        Expect.Close(expected, new StateSpaceSystem([1], new double[,] { { 0.9 } }, new double[,] { { 2 } }, 0, InitialState.Stationary).LogLikelihood(y), 1e-13);
    }

    [Fact]
    public void The_online_filter_allocates_nothing_and_stays_a_covariance_over_a_long_run()
    {
        StateSpaceSystem system = StructuralSystems.Create("", slope: true, 4).Build([1, 1e-10, 1e-4, 0]);
        double[] values = [.. system.Simulate(100_000, 3).Select((y, t) => t % 97 == 2 ? double.NaN : y)];
        KalmanFilter filter = system.CreateFilter();
        Queue<KalmanFilter> fresh = new(Enumerable.Range(0, 5).Select(_ => system.CreateFilter()));
        Expect.NoAllocation(() =>
        {
            filter = fresh.Dequeue();
            foreach (double value in values)
            {
                filter.Update(value);
            }
        });

        double[,] covariance = filter.PredictedCovariance();
        Assert.Equal(covariance, Matrices.Transpose(covariance));
        Assert.NotNull(Matrices.Cholesky(Matrices.Create(5, 5, (i, j) => covariance[i, j] + (i == j ? 1e-14 : 0))));
        Assert.Equal(Vectors.Observed(values) - 5, filter.ObservationCount);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void A_restored_filter_goes_on_as_if_it_had_never_stopped(int stop)
    {
        StateSpaceSystem system = StructuralSystems.Create("", slope: true, 4).Build([1, 0.1, 0.2, 0.5]);
        double[] values = system.Simulate(50, 1);
        KalmanFilter whole = system.CreateFilter(), resumed = system.CreateFilter();
        for (int t = 0; t < values.Length; t++)
        {
            resumed = t == stop ? system.RestoreFilter(resumed.Checkpoint()) : resumed;
            Assert.Equal(whole.Update(values[t]), resumed.Update(values[t]));
        }

        Assert.Equal(whole.LogLikelihood, resumed.LogLikelihood);
        Assert.Equal(whole.Forecast(3), resumed.Forecast(3));
        Expect.Refused(() => new StateSpaceSystem([1], One, One, 1).RestoreFilter(whole.Checkpoint()), "damaged");
        Expect.Refused(() => system.RestoreFilter("{"), "damaged");
        Expect.Refused(() => whole.Update(double.PositiveInfinity), "infinite");
    }

    [Fact]
    public void Draws_have_the_moments_of_the_system_and_repeat_with_the_seed()
    {
        var system = new StateSpaceSystem([1], new double[,] { { 0.6 } }, new double[,] { { 1.28 } }, 0.5, InitialState.Stationary);
        double[] states = new double[100_000], values = system.Simulate(states.Length, 7, states);
        Expect.Close([2.5, 1.2], Backshift.Diagnostics.Autocorrelations.Autocovariances(values, 1), 0.03);
        Expect.Close(0.5, values.Zip(states, (y, a) => (y - a) * (y - a)).Average(), 0.02);
        Expect.Close(2.5, Enumerable.Range(0, 4000).Average(seed => Math.Pow(system.Simulate(1, seed)[0], 2)), 0.08);
        Assert.Equal(values[..20], system.Simulate(20, 7));
    }

    [Fact]
    public void Wrong_matrices_are_refused_by_name()
    {
        double[,] two = Matrices.Identity(2);
        Expect.Refused(() => new StateSpaceSystem([1, 0], One, two, 1), "transition matrix", "2 by 2");
        Expect.Refused(() => new StateSpaceSystem([1, 0], two, new double[,] { { 1, 2 }, { 2, 1 } }, 1), "state covariance", "negative variance");
        Expect.Refused(() => new StateSpaceSystem([1, 0], two, new double[,] { { 0, 1 }, { 1, 0 } }, 1), "state covariance");
        Expect.Refused(() => new StateSpaceSystem([1, 0], two, new double[,] { { 1, 0.5 }, { 0, 1 } }, 1), "state covariance", "symmetric");
        Expect.Refused(() => new StateSpaceSystem([1], One, One, -1), "noise variance");
        Expect.Refused(() => new StateSpaceSystem([double.NaN], One, One, 1), "observation vector");
        Expect.Refused(() => new StateSpaceSystem([1], One, One, 1, InitialState.Known([0, 0], One)), "start mean");
        Expect.Refused(() => new StateSpaceSystem([1], One, One, 1, InitialState.Known([0], new double[,] { { -1 } })), "start covariance");
        Expect.Refused(() => new StateSpaceSystem([1], One, One, 1, InitialState.Stationary), "transition matrix", "unit circle");
        Expect.Refused(() => new StateSpaceSystem([1, 0], new double[,] { { 0.5, 1 }, { 0, 1 } }, two, 1, InitialState.PartlyDiffuse(1)), "depend on a diffuse");
    }
}
