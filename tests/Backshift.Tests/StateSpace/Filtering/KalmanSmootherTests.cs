using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using MathNet.Numerics.Distributions;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class KalmanSmootherTests
{
    private const int RandomSystems = 36;
    private const int Length = 12;

    [Fact]
    public void Smoothed_states_equal_dense_conditioning()
    {
        foreach (RandomCase sample in RandomCases())
        {
            StateEstimates states = sample.System.Smooth(sample.Values);
            for (int t = 0; t < Length; t++)
            {
                StateMoments expected = sample.Dense.State(t, sample.Values);
                IEnumerable<double> variances = states.Components.Select(part => Math.Pow(part.StandardErrors[t], 2));
                Expect.Close(expected.Mean, states.Smoothed(t).ToArray(), 1e-5, 1e-6);
                Expect.Close(expected.Mean, states.Components.Select(part => part.Estimates[t]), 1e-5, 1e-6);
                Expect.Close(expected.Variances, variances, 1e-4, 1e-6);
            }
        }
    }

    [Fact]
    public void Filled_values_equal_dense_conditioning()
    {
        foreach (RandomCase sample in RandomCases())
        {
            StateComponent filled = sample.System.Smooth(sample.Values).Filled;
            for (int t = 0; t < Length; t++)
            {
                Prediction expected = double.IsNaN(sample.Values[t])
                    ? sample.Dense.Observation(sample.Dense.State(t, sample.Values))
                    : new Prediction(sample.Values[t], Variance: 0);
                Expect.Close(expected.Mean, filled.Estimates[t], 1e-5, 1e-6);
                Expect.Close(expected.Variance, Math.Pow(filled.StandardErrors[t], 2), 1e-4);
            }
        }
    }

    [Fact]
    public void Filtered_states_equal_dense_conditioning()
    {
        foreach (RandomCase sample in RandomCases())
        {
            StateEstimates states = sample.System.Smooth(sample.Values);
            foreach (int t in sample.PredictablePeriods())
            {
                StateMoments expected = sample.Dense.State(t, sample.ValuesThrough(t));
                Expect.Close(expected.Mean, states.Filtered(t).ToArray(), 1e-5, 1e-6);
            }
        }
    }

    [Fact]
    public void The_likelihood_is_the_product_of_dense_predictive_densities()
    {
        foreach (RandomCase sample in RandomCases())
        {
            double[] y = sample.Values;

            // Dense conditioning needs an earlier observation, so the first one's density comes from the filter.
            int first = Array.FindIndex(y, double.IsFinite);
            double expected = sample.System.DiffuseRank > 0 ? 0 : sample.System.LogLikelihood(y.AsSpan(0, first + 1));
            foreach (int t in sample.PredictablePeriods().Where(t => !double.IsNaN(y[t])))
            {
                Prediction prediction = sample.Dense.Observation(sample.Dense.State(t, sample.ValuesThrough(t - 1)));
                expected += Normal.PDFLn(prediction.Mean, Math.Sqrt(prediction.Variance), y[t]);
            }

            Expect.Close(expected, sample.System.LogLikelihood(y), 1e-6);
        }
    }

    [Fact]
    public void An_observation_that_misses_the_diffuse_state_counts_and_is_smoothed_exactly()
    {
        // The diffuse level reaches the observation only one period later.
        double[,] transition =
        {
            { 0.5, 1 },
            { 0, 1 },
        };
        double[,] stateCovariance =
        {
            { 1, 0.2 },
            { 0.2, 0.3 },
        };
        double[,] startCovariance =
        {
            { 2, 0 },
            { 0, 0 },
        };
        var matrices = new SystemMatrices([1, 0], transition, stateCovariance, NoiseVariance: 0.4);
        double[] values = new SeededRandom(5).Normals(6);
        RandomCase sample = RandomCase.Of(matrices, [0, 0], startCovariance, diffuseStates: [1], values);

        StateEstimates states = sample.System.Smooth(values);

        StateMoments expected = sample.Dense.State(0, values);
        Expect.CloseOrBothNaN([values[0] * 2 / 2.4, double.NaN], states.Filtered(0).ToArray(), 1e-12);
        Expect.Close(expected.Mean, states.Smoothed(0).ToArray(), 1e-10);
        Expect.Close(
            expected.Variances.Select(Math.Sqrt),
            states.Components.Select(part => part.StandardErrors[0]),
            1e-10
        );
    }

    /// <summary>
    /// Systems of one to three states, of which any number are diffuse, with every fifth value missing.
    /// </summary>
    private static IEnumerable<RandomCase> RandomCases()
    {
        for (int seed = 0; seed < RandomSystems; seed++)
        {
            var random = new SeededRandom(100 + seed);
            int size = 1 + (seed % 3);
            SystemMatrices matrices = DenseGaussian.Random(random, size);
            int[] diffuseStates = [.. Enumerable.Range(0, random.Index(size + 1))];
            double[] mean = random.Normals(size);
            double[] values = WithMissing(random.Normals(Length), t => t % 5 == seed % 5);
            double[,] covariance = Semidefinite.Expand([random.Normals(size)], size);
            yield return RandomCase.Of(matrices, mean, covariance, diffuseStates, values);
        }
    }

    /// <summary>One system in both forms, with a series.</summary>
    private sealed record RandomCase(StateSpaceSystem System, DenseGaussian Dense, double[] Values)
    {
        public static RandomCase Of(
            SystemMatrices matrices,
            double[] mean,
            double[,] covariance,
            int[] diffuseStates,
            double[] values
        )
        {
            InitialState start = InitialState.Known(mean, covariance, diffuseStates);
            var system = new StateSpaceSystem(
                matrices.Observation,
                matrices.Transition,
                matrices.StateCovariance,
                matrices.NoiseVariance,
                start
            );
            var dense = new DenseGaussian(matrices, mean, covariance, diffuseStates, values.Length);
            return new RandomCase(system, dense, values);
        }

        public double[] ValuesThrough(int period) => WithMissing(Values, t => t > period);

        /// <summary>
        /// The periods that follow at least one observation, and enough to identify the diffuse states.
        /// </summary>
        public IEnumerable<int> PredictablePeriods()
        {
            int needed = Math.Max(1, System.DiffuseRank);
            return Enumerable.Range(0, Values.Length).Where(t => Vectors.CountObserved(Values.AsSpan(0, t)) >= needed);
        }
    }
}
