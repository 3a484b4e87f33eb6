using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.StateSpace;

public class KalmanRecursionTests
{
    [Fact]
    public void Predictions_equal_dense_conditioning_on_random_systems_with_holes()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            int size = 1 + (seed % 4);
            SystemMatrices system = DenseGaussian.Random(random, size);
            int[] diffuse = [.. Enumerable.Range(0, random.Index(Math.Min(size, 2) + 1))];
            double[] mean = random.Normals(size), values = [.. random.Normals(14).Select((y, t) => t % 5 == seed % 5 ? double.NaN : y)];
            double[,] covariance = Semidefinite.Expand([random.Normals(size)], size);
            var filter = new KalmanRecursion(system, new KalmanState([mean], covariance, Matrices.Create(size, size, (i, j) => i == j && diffuse.Contains(i) ? 1 : 0)));
            double[] variances = Array.ConvertAll(values, y => filter.Step([y], new double[1]));

            (double[] Mean, double[,] Covariance) expected = new DenseGaussian(system, mean, covariance, diffuse, 15).State(14, values);
            Assert.Equal(diffuse.Length, variances.Count(double.IsPositiveInfinity));
            Assert.Null(filter.State.Diffuse);
            Expect.Close(expected.Mean, filter.State.Means[0], 1e-7, 1e-8);
            Expect.Close(expected.Covariance.Cast<double>(), filter.State.Covariance.Cast<double>(), 1e-7, 1e-8);
        }
    }

    [Fact]
    public void A_seasonal_walk_stays_diffuse_only_for_the_month_not_yet_seen()
    {
        const int Period = 12;
        var system = new SystemMatrices(
            [.. Enumerable.Range(0, Period).Select(i => i == 0 ? 1.0 : 0)],
            Matrices.Create(Period, Period, (i, j) => j == (i + Period - 1) % Period ? 1 : 0),
            Matrices.Create(Period, Period, (i, j) => i + j == 0 ? 2 : 0),
            0);
        var filter = new KalmanRecursion(system, new KalmanState([new double[Period]], new double[Period, Period], Matrices.Identity(Period)));
        double[] y = new SeededRandom(1).Normals(100), innovation = new double[1];
        (y[3], y[15], y[70]) = (double.NaN, double.NaN, double.NaN);
        for (int t = 0; t < y.Length; t++)
        {
            filter = t == 20 ? new KalmanRecursion(system, KalmanState.Load(filter.State.Save(), Period)) : filter;
            int back = t == 82 ? 2 : 1;
            double expected = double.IsNaN(y[t]) ? double.NaN : t is < Period or 27 ? double.PositiveInfinity : 2 * back;
            Expect.Close(expected, filter.Step([y[t]], innovation), 1e-13);
            if (double.IsFinite(expected))
            {
                Expect.Close(y[t] - y[t - (back * Period)], innovation[0], 1e-12);
            }
        }
    }

    [Fact]
    public void A_settled_gain_changes_nothing_and_a_hole_unsettles_it()
    {
        var filter = new KalmanRecursion(new([1], new double[,] { { 1 } }, new double[,] { { 0.3 } }, 2), new KalmanState([[0]], new double[,] { { 5 } }, null));
        double level = 0, variance = 5;
        foreach (double y in new SeededRandom(2).Normals(600).Select((y, t) => t % 200 == 150 ? double.NaN : y))
        {
            filter.Step([y], new double[1]);
            (level, variance) = double.IsNaN(y) ? (level, variance + 0.3) : (level + (variance / (variance + 2) * (y - level)), (2 * variance / (variance + 2)) + 0.3);
            Expect.Close(level, filter.PredictedMean(0), 0, 1e-13);
            Expect.Close(variance + 2, filter.PredictedVariance, 1e-13);
        }
    }
}
