using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class KalmanRecursionTests
{
    private const int Period = 12;

    [Fact]
    public void Predictions_equal_dense_conditioning_on_random_systems_with_missing_values()
    {
        const int Length = 14;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            int size = 1 + (seed % 4);
            SystemMatrices system = DenseGaussian.Random(random, size);
            int diffuseCount = random.Index(Math.Min(size, 2) + 1);
            double[] mean = random.Normals(size);
            double[] values = WithMissing(random.Normals(Length), t => t % 5 == seed % 5);
            double[,] covariance = Semidefinite.Expand([random.Normals(size)], size);
            double[,] diffuse = Matrices.Create(size, size, (i, j) => i == j && i < diffuseCount ? 1 : 0);

            var filter = new KalmanRecursion(system, new KalmanState([mean], covariance, Semidefinite.Factor(diffuse)));
            double[] variances = Array.ConvertAll(values, y => filter.Step([y], new double[1]));

            var dense = new DenseGaussian(system, mean, covariance, [.. Enumerable.Range(0, diffuseCount)], Length + 1);
            StateMoments expected = dense.State(Length, values);
            Assert.Equal(diffuseCount, variances.Count(double.IsPositiveInfinity));
            Assert.Empty(filter.State.DiffuseDirections);
            Expect.Close(expected.Mean, filter.State.Means[0], 1e-7, 1e-8);
            Expect.Close(expected.Covariance.Cast<double>(), filter.State.Covariance.Cast<double>(), 1e-7, 1e-8);
        }
    }

    [Fact]
    public void A_seasonal_walk_stays_diffuse_only_for_the_month_not_yet_seen()
    {
        const double ShockVariance = 2;
        SystemMatrices system = SeasonalWalk(ShockVariance);
        double[][] everyDirection = Semidefinite.Factor(Matrices.Identity(Period));
        var start = new KalmanState([new double[Period]], new double[Period, Period], everyDirection);
        var filter = new KalmanRecursion(system, start);

        // The fourth month is first seen in period 27, and period 82 must look back two years.
        double[] y = WithMissing(new SeededRandom(1).Normals(100), t => t is 3 or 15 or 70);
        var innovation = new double[1];
        for (int t = 0; t < y.Length; t++)
        {
            // Saving and loading must keep what is still diffuse.
            if (t == 20)
            {
                filter = new KalmanRecursion(system, KalmanState.Load(filter.State.Save(), Period));
            }

            double variance = filter.Step([y[t]], innovation);
            if (double.IsNaN(y[t]))
            {
                Assert.Equal(double.NaN, variance);
            }
            else if (t is < Period or 27)
            {
                Assert.Equal(double.PositiveInfinity, variance);
            }
            else
            {
                int yearsBack = t == 82 ? 2 : 1;
                Expect.Close(ShockVariance * yearsBack, variance, 1e-13);
                Expect.Close(y[t] - y[t - (yearsBack * Period)], innovation[0], 1e-12);
            }
        }
    }

    [Fact]
    public void A_settled_gain_changes_nothing_and_a_missing_value_unsettles_it()
    {
        const double LevelVariance = 0.3;
        const double NoiseVariance = 2;
        double level = 0;
        double variance = 5;
        var system = new SystemMatrices([1], Scalar(1), Scalar(LevelVariance), NoiseVariance);
        double[] mean = [level];
        var filter = new KalmanRecursion(system, new KalmanState([mean], Scalar(variance), diffuseDirections: []));
        foreach (double y in WithMissing(new SeededRandom(2).Normals(600), t => t % 200 == 150))
        {
            filter.Step([y], new double[1]);

            if (!double.IsNaN(y))
            {
                double gain = variance / (variance + NoiseVariance);
                level += gain * (y - level);
                variance = NoiseVariance * gain;
            }

            variance += LevelVariance;
            Expect.Close(level, filter.PredictedMean(0), 0, 1e-13);
            Expect.Close(variance + NoiseVariance, filter.PredictedVariance, 1e-13);
        }
    }

    /// <summary>y(t) = y(t - 12) + e(t), whose state is the last twelve values, newest first.</summary>
    private static SystemMatrices SeasonalWalk(double shockVariance)
    {
        double[,] rotation = Matrices.Create(Period, Period, (i, j) => j == (i + Period - 1) % Period ? 1 : 0);
        var stateCovariance = new double[Period, Period];
        stateCovariance[0, 0] = shockVariance;
        return new SystemMatrices(StateSpaceSystem.Axis(0, Period), rotation, stateCovariance, NoiseVariance: 0);
    }
}
