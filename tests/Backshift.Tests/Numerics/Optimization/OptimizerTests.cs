using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Numerics;

public class OptimizerTests
{
    [Fact]
    public void The_minimizer_solves_the_Rosenbrock_valley()
    {
        static double Rosenbrock(double[] x) => (100 * Math.Pow(x[1] - (x[0] * x[0]), 2)) + Math.Pow(1 - x[0], 2);
        double[] point = [-1.2, 1];

        Minimum minimum = new Minimizer(point.Length) { Tolerance = 1e-14 }.Minimize(Rosenbrock, point);

        Assert.True(minimum.Converged);
        Expect.Close([1, 1], point, 1e-5);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_bounded_maximizer_ends_exactly_on_a_bound_that_binds(bool hasHessian)
    {
        var maximizer = new BoundedMaximizer(new Paraboloid(hasHessian));

        BoundedMaximum maximum = maximizer.Maximize([0.2, 5], maxIterations: 100);

        Assert.True(maximum.Converged);
        Assert.Equal(1, maximum.Point[0]);
        Expect.Close(0.5, maximum.Point[1], 1e-5);
    }

    [Fact]
    public void Local_optima_are_ranked_and_a_tie_goes_to_the_earlier()
    {
        static bool IsDistinct(LocalMaximum lower, LocalMaximum higher) => higher.Value - lower.Value > 0.1;
        var optima = new LocalOptima<LocalMaximum>((found, known) => found.Value > known.Value + 0.01);
        foreach (double value in (double[])[1, 3, 3.005, 2])
        {
            optima.Add(new LocalMaximum([], value, Converged: true));
        }

        Assert.Equal(3, optima.Best!.Value);
        Assert.Equal(2, optima.SecondBest(IsDistinct)!.Value);
        Assert.Equal([3, 2, 1], optima.Distinct(IsDistinct).Select(optimum => optimum.Value));
    }

    /// <summary>-(u^2 + u y + y^2) with u = x - 2, whose maximum with x in [0, 1] is at (1, 0.5).</summary>
    private sealed class Paraboloid(bool hasHessian) : IBoundedLikelihood
    {
        public double[] Lower => [0, double.NegativeInfinity];

        public double[] Upper => [1, double.PositiveInfinity];

        public int Observations => 1;

        public bool HasHessian => hasHessian;

        public double Evaluate(double[] point, double[] gradient, double[,] negativeHessian)
        {
            double u = point[0] - 2;
            double y = point[1];
            gradient[0] = -((2 * u) + y);
            gradient[1] = -(u + (2 * y));
            Array.Copy(Matrices.Create(2, 2, (i, j) => i == j ? 2 : 1), negativeHessian, negativeHessian.Length);
            return -((u * u) + (u * y) + (y * y));
        }

        /// <summary>Not the true curvature, so that the updates have something to learn.</summary>
        public void ExpectedInformation(double[] point, double[,] information) =>
            Array.Copy(Matrices.Identity(2), information, information.Length);
    }
}
