using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using static Backshift.Tests.StateSpace.FitCases;

namespace Backshift.Tests.StateSpace;

public class KalmanWhitenerTests
{
    [Fact]
    public void The_whitened_columns_give_the_likelihood_of_any_regression()
    {
        const double Slope = 0.7;
        InitialState start = InitialState.Known([3, 0], Matrices.Identity(2), diffuseStates: 1);
        double[,] transition =
        {
            { 0.5, 0 },
            { 0, 1 },
        };
        var system = new StateSpaceSystem([1, 1], transition, Matrices.Identity(2), noiseVariance: 0.4, start);
        double[] y = WithMissing(system.Simulate(40, seed: 1), t => t is 7 or 20);
        double[] x = new SeededRandom(2).Normals(y.Length);

        Whitened whitened = KalmanWhitener.Whiten(system.Matrices, system.Start, [y, x], CancellationToken.None)!;

        // Two values are missing, and one identifies the diffuse state.
        double[][] columns = whitened.CountedColumns();
        Assert.Equal(y.Length - 3, columns[0].Length);
        double[] residuals = LinearCombination.Residuals(columns[0], [columns[1]], [Slope]);
        var fit = new GlsFit([Slope], Vectors.Dot(residuals, residuals), whitened.LogDeterminant, residuals.Length);
        Expect.Close(system.LogLikelihood(LinearCombination.Residuals(y, [x], [Slope])), fit.LogLikelihood, 1e-12);
    }

    [Fact]
    public void Many_long_regressors_are_whitened_as_each_would_be_alone()
    {
        InitialState start = InitialState.Known([3, 0, 1], Matrices.Identity(3), diffuseStates: 1);
        double[,] transition =
        {
            { 0.5, 0, -0.2 },
            { 0, 1, 0 },
            { 0, 0, 0 },
        };
        var system = new StateSpaceSystem([1, 2, 0], transition, Matrices.Identity(3), noiseVariance: 0.4, start);
        double[] y = WithMissing(system.Simulate(1000, seed: 1), t => t % 300 < 2);
        double[][] regressors = [.. Enumerable.Range(2, 9).Select(seed => new SeededRandom(seed).Normals(y.Length))];
        regressors[0][300] = double.NaN;
        Whitened Whiten(double[][] columns) =>
            KalmanWhitener.Whiten(system.Matrices, system.Start, columns, CancellationToken.None)!;

        Whitened together = Whiten([y, .. regressors]);

        Assert.Equal(Whiten([y]).Response, together.Response);
        for (int j = 0; j < regressors.Length; j++)
        {
            Expect.Close(Whiten([y, regressors[j]]).Regressors[0], together.Regressors[j], 1e-12, 1e-12);
        }
    }

    [Fact]
    public void An_observation_with_no_variance_cannot_be_whitened()
    {
        var constant = new StateSpaceSystem([1], Scalar(1), Scalar(0), noiseVariance: 0);
        Assert.Null(
            KalmanWhitener.Whiten(
                constant.Matrices,
                constant.Start,
                [
                    [1, 2, 3],
                ],
                CancellationToken.None
            )
        );
    }
}
