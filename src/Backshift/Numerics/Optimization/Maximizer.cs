namespace Backshift.Numerics;

/// <summary>Maximises a log-likelihood that has no analytic gradient, by the BFGS of <see cref="Minimizer"/>.</summary>
internal static class Maximizer
{
    /// <summary>The step of the second differences, for parameters scaled so that a step of one is large.</summary>
    private const double HessianStep = 1e-4;

    /// <summary>Added to each second derivative, so that a flat direction still gets a bounded step.</summary>
    private const double Ridge = 0.1;

    /// <summary>After preconditioning the unit of each coordinate is about one standard error.</summary>
    private const double LongestPreconditionedStep = 3;

    /// <summary>BFGS from a start, with the same <paramref name="curvature"/> assumed in every direction.</summary>
    public static LocalMaximum Maximize(
        Func<double[], double> function,
        double[] start,
        double curvature,
        double tolerance,
        double longestStep,
        CancellationToken cancellation
    )
    {
        var minimizer = new Minimizer(start.Length)
        {
            Curvature = curvature,
            Tolerance = tolerance,
            MaxStep = longestStep,
            Cancellation = cancellation,
        };
        double[] point = [.. start];
        Minimum minimum = minimizer.Minimize(x => -function(x), point);
        return new LocalMaximum(point, -minimum.Value, minimum.Converged);
    }

    /// <summary>
    /// BFGS in coordinates in which minus the Hessian of <paramref name="guide"/> at the start is the identity. Near a
    /// maximum that takes few steps, and the guide may be a cheap approximation of the function.
    /// </summary>
    public static LocalMaximum MaximizePreconditioned(
        Func<double[], double> function,
        Func<double[], double> guide,
        double[] start,
        double tolerance,
        CancellationToken cancellation
    )
    {
        double[,] axes = Preconditioner(guide, start);
        double[] PointAt(double[] offset)
        {
            double[] point = Matrices.Multiply(axes, offset);
            Vectors.AddScaled(point, start, 1);
            return point;
        }

        LocalMaximum maximum = Maximize(
            offset => function(PointAt(offset)),
            start: new double[start.Length],
            curvature: 1,
            tolerance,
            LongestPreconditionedStep,
            cancellation
        );
        return maximum with { Point = PointAt(maximum.Point) };
    }

    /// <summary>
    /// The Cholesky factor of the inverse of minus the Hessian, with a ridge. Where that matrix is not positive
    /// definite, its diagonal alone serves.
    /// </summary>
    private static double[,] Preconditioner(Func<double[], double> guide, double[] start)
    {
        int size = start.Length;
        double[,] curvature = Derivatives.Hessian(x => -guide(x), start, Vectors.Filled(size, HessianStep));
        var diagonal = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            double magnitude = double.IsFinite(curvature[i, i]) ? Math.Abs(curvature[i, i]) : 0;
            curvature[i, i] = magnitude + Ridge;
            diagonal[i, i] = curvature[i, i];
        }

        return FactorOfInverse(curvature) ?? FactorOfInverse(diagonal)!;
    }

    private static double[,]? FactorOfInverse(double[,] matrix)
    {
        double[,]? inverse = Matrices.Inverse(matrix);
        return inverse is null ? null : Matrices.Cholesky(inverse);
    }
}
