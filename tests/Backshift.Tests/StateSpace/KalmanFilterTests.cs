using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class KalmanFilterTests
{
    /// <summary>The states of a quarterly structural model: the level, the slope and three seasonals.</summary>
    private const int States = 5;

    [Fact]
    public void The_online_filter_allocates_nothing_and_stays_a_covariance_over_a_long_run()
    {
        StateSpaceSystem system = Quarterly(level: 1, slope: 1e-10, seasonal: 1e-4, noise: 0);
        double[] values = WithMissing(system.Simulate(100_000, seed: 3), t => t % 97 == 2);

        // The allocation test may run its action several times, and each run needs a filter that was made beforehand.
        Queue<KalmanFilter> unused = new(Enumerable.Range(0, 5).Select(_ => system.CreateFilter()));
        KalmanFilter filter = unused.Peek();
        Expect.NoAllocation(() =>
        {
            filter = unused.Dequeue();
            foreach (double value in values)
            {
                filter.Update(value);
            }
        });

        double[,] covariance = filter.PredictedCovariance();
        double[,] withRidge = Matrices.Create(States, States, (i, j) => covariance[i, j] + (i == j ? 1e-14 : 0));
        Assert.Equal(covariance, Matrices.Transpose(covariance));
        Assert.NotNull(Matrices.Cholesky(withRidge));
        Assert.Equal(Vectors.CountObserved(values) - States, filter.ObservationCount);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void A_restored_filter_goes_on_as_if_it_had_never_stopped(int stop)
    {
        StateSpaceSystem system = Quarterly(level: 1, slope: 0.1, seasonal: 0.2, noise: 0.5);
        double[] values = system.Simulate(50, seed: 1);
        KalmanFilter whole = system.CreateFilter();
        KalmanFilter resumed = system.CreateFilter();
        for (int t = 0; t < values.Length; t++)
        {
            if (t == stop)
            {
                resumed = system.RestoreFilter(resumed.Checkpoint());
            }

            Assert.Equal(whole.Update(values[t]), resumed.Update(values[t]));
        }

        Assert.Equal(whole.LogLikelihood, resumed.LogLikelihood);
        Assert.Equal(whole.Forecast(3), resumed.Forecast(3));
    }

    [Fact]
    public void A_foreign_or_broken_checkpoint_and_an_infinite_value_are_refused()
    {
        StateSpaceSystem system = Quarterly(level: 1, slope: 0.1, seasonal: 0.2, noise: 0.5);
        var smallerSystem = new StateSpaceSystem([1], Scalar(1), Scalar(1), noiseVariance: 1);
        KalmanFilter filter = system.CreateFilter();
        filter.Update(1);

        Expect.Refused(() => smallerSystem.RestoreFilter(filter.Checkpoint()), "damaged");
        Expect.Refused(() => system.RestoreFilter("{"), "damaged");
        Expect.Refused(() => filter.Update(double.PositiveInfinity), "infinite");
    }

    private static StateSpaceSystem Quarterly(double level, double slope, double seasonal, double noise) =>
        StructuralSystems.Create(name: "", slope: true, period: 4).Build([level, slope, seasonal, noise]);
}
