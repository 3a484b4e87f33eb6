using Backshift.Diagnostics;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class StateSpaceSystemTests
{
    private static readonly double[,] One = Scalar(1);
    private static readonly double[,] Identity = Matrices.Identity(2);

    [Fact]
    public void A_stationary_start_gives_the_exact_likelihood_of_an_autoregression()
    {
        const double Phi = 0.9;
        const double Variance = 2;
        double[] y = [1.0, -0.5, 2.0];
        double firstPrecision = 1 - (Phi * Phi);
        double[] shocks = [y[1] - (Phi * y[0]), y[2] - (Phi * y[1])];
        double sumOfSquares = (firstPrecision * y[0] * y[0]) + Vectors.Dot(shocks, shocks);
        double logDeterminant = (y.Length * Math.Log(2 * Math.PI * Variance)) - Math.Log(firstPrecision);

        var system = new StateSpaceSystem(
            [1],
            Scalar(Phi),
            Scalar(Variance),
            noiseVariance: 0,
            InitialState.Stationary
        );

        Expect.Close(-0.5 * (logDeterminant + (sumOfSquares / Variance)), system.LogLikelihood(y), 1e-13);
    }

    [Fact]
    public void Draws_have_the_moments_of_the_system_and_repeat_with_the_seed()
    {
        // The state has the variance 1.28 / (1 - 0.6^2) = 2.
        var system = new StateSpaceSystem([1], Scalar(0.6), Scalar(1.28), noiseVariance: 0.5, InitialState.Stationary);
        var states = new double[100_000];
        double[] values = system.Simulate(states.Length, seed: 7, states);
        IEnumerable<double> noise = values.Zip(states, (y, state) => y - state);
        IEnumerable<double> firstValues = Enumerable.Range(0, 4000).Select(seed => system.Simulate(1, seed)[0]);

        Expect.Close([2.5, 1.2], Autocorrelations.Autocovariances(values, lags: 1), 0.03);
        Expect.Close(0.5, noise.Average(e => e * e), 0.02);
        Expect.Close(2.5, firstValues.Average(y => y * y), 0.08);
        Assert.Equal(values[..20], system.Simulate(20, seed: 7));
    }

    [Fact]
    public void Wrong_matrices_are_refused_by_name()
    {
        Expect.Refused(() => new StateSpaceSystem([1, 0], One, Identity, 1), "transition matrix", "2 by 2");
        Expect.Refused(() => new StateSpaceSystem([1], One, One, -1), "noise variance");
        Expect.Refused(() => new StateSpaceSystem([double.NaN], One, One, 1), "observation vector");
    }

    [Theory]
    [InlineData(1, 2, 2, "negative variance")]
    [InlineData(0, 1, 1, "negative variance")]
    [InlineData(1, 0.5, 0, "symmetric")]
    public void A_state_covariance_must_be_a_covariance(double diagonal, double upper, double lower, string cause)
    {
        double[,] covariance =
        {
            { diagonal, upper },
            { lower, diagonal },
        };
        Expect.Refused(() => new StateSpaceSystem([1, 0], Identity, covariance, 1), "state covariance", cause);
    }

    [Fact]
    public void A_start_that_does_not_suit_the_system_is_refused_by_name()
    {
        static StateSpaceSystem RandomWalk(InitialState start) => new([1], One, One, noiseVariance: 1, start);

        Expect.Refused(() => RandomWalk(InitialState.Known([0, 0], One)), "start mean");
        Expect.Refused(() => RandomWalk(InitialState.Known([0], Scalar(-1))), "start covariance");
        Expect.Refused(() => RandomWalk(InitialState.Stationary), "transition matrix", "unit circle");

        double[,] transition =
        {
            { 0.5, 1 },
            { 0, 1 },
        };
        InitialState secondIsDiffuse = InitialState.PartlyDiffuse(1);
        Expect.Refused(
            () => new StateSpaceSystem([1, 0], transition, Identity, 1, secondIsDiffuse),
            "depend on a diffuse"
        );
    }
}
