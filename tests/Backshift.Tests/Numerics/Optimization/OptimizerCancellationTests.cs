using Backshift.Numerics;

namespace Backshift.Tests.Numerics;

/// <summary>An optimiser stops in the middle of its search, when the function that it is given cancels it.</summary>
public sealed class OptimizerCancellationTests
{
    /// <summary>Enough to finish one line search and one gradient.</summary>
    private const int MostAfterwards = 12;

    private static double[] Start => [-1.2, 1];

    [Fact]
    public void Bfgs_stops() =>
        AssertStopsPartOfTheWay(
            (valley, token) => new Minimizer(size: 2) { Cancellation = token }.Minimize(valley.SumOfSquares, Start)
        );

    [Fact]
    public void Gauss_Newton_stops() =>
        AssertStopsPartOfTheWay((valley, token) => new GaussNewton(valley, bounds: [100, 100], token).Minimize(Start));

    private static void AssertStopsPartOfTheWay(Action<RosenbrockValley, CancellationToken> search)
    {
        const int CancelAt = 3;
        var whole = new RosenbrockValley(_ => { });
        search(whole, CancellationToken.None);
        Assert.True(whole.Evaluations > CancelAt + MostAfterwards, "The search is too short to show anything.");

        using var source = new CancellationTokenSource();
        var cancelling = new RosenbrockValley(evaluations =>
        {
            if (evaluations == CancelAt)
            {
                source.Cancel();
            }
        });
        Assert.Throws<OperationCanceledException>(() => search(cancelling, source.Token));
        Assert.InRange(cancelling.Evaluations, CancelAt, CancelAt + MostAfterwards);
    }

    /// <summary>The residuals 10 (y - x^2) and 1 - x.</summary>
    private sealed class RosenbrockValley(Action<int> afterEvaluation) : IResiduals
    {
        public int Evaluations { get; private set; }

        public double[] At(double[] point)
        {
            Evaluations++;
            afterEvaluation(Evaluations);
            return [10 * (point[1] - (point[0] * point[0])), 1 - point[0]];
        }

        public double[][] Jacobian(double[] point)
        {
            double[] byX = [-20 * point[0], -1];
            double[] byY = [10, 0];
            return [byX, byY];
        }

        public double SumOfSquares(double[] point) => At(point).Sum(residual => residual * residual);
    }
}
